// Where a search posts regions for idle threads and ranks to solve.
#pragma once

#include <deque>
#include <future>
#include <mutex>
#include <optional>

#include "branching/tree/subproblem.hpp"

namespace cledit::detail {

// A region as an instance of its own.
struct RegionTask {
  Graph graph;
  Clustering start;
  Weight tolerance = 0;
  WarmStart warm_start;
  Form form = Form::kLists;
  bool is_root = false;
  Work allowance = 0;  // After that much work, it is left with the bound that it has reached.
};

struct SolvedRegion {
  Weight bound = 0;
  Clustering clustering;
  ProofLog proof;
  SearchStatistics statistics;
  Work work = 0;
};

// Ends its proof.
SolvedRegion conclude_region(Subproblem& region);

// `proof` only says whether to record.
SolvedRegion solve_region(RegionTask task, const Limits& limits, std::uint64_t seed, const ProofLog& proof,
                          StartSearch* start_search);

class RegionBoard {
 public:
  struct Notice {
    RegionTask task;
    std::promise<SolvedRegion> result{};
  };

  // So many can wait at once.
  explicit RegionBoard(std::size_t room) : room_(room) {}

  bool has_room() const;
  std::future<SolvedRegion> post(RegionTask task);
  // The oldest one, which the caller then has to answer.
  std::optional<Notice> take();

 private:
  std::size_t room_;
  mutable std::mutex mutex_;
  std::deque<Notice> notices_;
};

}  // namespace cledit::detail
