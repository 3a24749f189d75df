// What the subsolvers of one component publish for each other, beside the incumbent. Threads share it.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "branching/bounds/warm_start.hpp"
#include "kernel/model/graph.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

// The point of a bound, on what the reductions have left of the component.
struct FractionalSolution {
  Graph graph;
  std::vector<PairValue> pairs;  // The edges of `graph`, and the other pairs whose x is not near 0.
  std::vector<Vertex> names;     // For each vertex of `graph`, its number in the component.
  Clustering followed;  // For each vertex of the component, the one that it has been merged or placed with.

  // A clustering of the component from one of `graph`.
  Clustering lifted(const Clustering& clustering) const {
    Clustering label = followed;
    for (Vertex v = 0; v < names.size(); ++v) label[names[v]] = names[clustering[v]];
    Clustering whole = followed;
    for (Vertex& own : whole) own = label[own];
    return whole;
  }
};

// Where the prices of the component stand.
struct PublishedPrices {
  PriceStart start;
  double estimate;  // The bound that they are heading for.
  bool is_final;    // They have stalled, and their searches all ended.
  Work work;        // That they have had.
};

template <class Value>
class Latest {
 public:
  void publish(Value value) {
    auto shared = std::make_shared<const Value>(std::move(value));
    const std::scoped_lock lock(mutex_);
    value_.swap(shared);
  }
  // Null before the first is published.
  std::shared_ptr<const Value> read() const {
    const std::scoped_lock lock(mutex_);
    return value_;
  }

 private:
  mutable std::mutex mutex_;
  std::shared_ptr<const Value> value_;
};

struct Bulletin {
  WarmStart start;  // What one packing leaves to the next. They never run at the same time.
  Latest<FractionalSolution> point;
  Latest<PublishedPrices> prices;
  std::atomic<double> root_estimate = -1;  // Where the bound of the tree stood when its root branched.
};

}  // namespace cledit::detail
