// The best solution known for one graph. Threads share it.
#pragma once

#include <algorithm>
#include <atomic>
#include <mutex>

#include <cassert>
#include "kernel/model/clustering.hpp"
#include "kernel/techniques/ledger.hpp"

namespace cledit::detail {

class Incumbent {
 public:
  // `graph` has no infinite edges, so the singletons are a solution. If it allows fewer clusters, the cost is
  // kInfinite at first.
  explicit Incumbent(const Graph& graph)
      : graph_(graph), best_(singletons(graph.size())), cost_(cost_of_solution(graph, best_)) {
    assert(cost_ < kInfinite || graph.cluster_limits().has_count());
  }

  const Graph& graph() const { return graph_; }
  Weight cost() const { return cost_; }
  // The technique that was at work when the cost last fell.
  Technique lowered_by() const { return lowered_by_; }
  // Only solutions cheaper than this are of interest.
  Weight cutoff() const { return std::min(cost() - tolerance_, ceiling_); }
  // How much dearer than the optimum a solution may be, and still count as proven.
  Weight tolerance() const { return tolerance_; }
  // Before any search starts.
  void set_ceiling(Weight ceiling) { ceiling_ = ceiling; }
  void set_tolerance(Weight tolerance) { tolerance_ = tolerance; }

  Clustering clustering() const {
    const std::scoped_lock lock(mutex_);
    return best_;
  }
  // An equally good solution replaces the present one, which lets the local search drift.
  void offer(const Clustering& clustering) {
    const Weight cost = cost_of_solution(graph_, clustering);
    const std::scoped_lock lock(mutex_);
    if (cost > cost_ || cost == kInfinite) return;
    if (cost < cost_) lowered_by_ = Spending::technique_or(Technique::kRanks);
    best_ = clustering;
    cost_ = cost;
  }

 private:
  const Graph& graph_;
  mutable std::mutex mutex_;
  Clustering best_;
  std::atomic<Weight> cost_;
  std::atomic<Technique> lowered_by_ = Technique::kDescent;
  Weight ceiling_ = kInfinite;
  Weight tolerance_ = 0;
};

}  // namespace cledit::detail
