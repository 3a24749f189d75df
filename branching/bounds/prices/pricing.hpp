// One pass of pricing: a search for underpriced sets from each vertex. It can pause within a search.
//
// The searches go from the last vertex to the first, so that each sees the later prices as raised. Prices
// that another thread raises meanwhile are only higher than the search assumes.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "branching/bounds/prices/set_search.hpp"
#include "branching/team.hpp"

namespace cledit::detail {

class Pricing {
 public:
  enum class Care {
    kHeuristic,  // Only among the neighbours of each vertex.
    kSearch,     // As far as the work allows. A vertex whose search does not end is hard.
    kProve,      // The price of a hard vertex is raised until its search ends.
  };
  struct Plan {
    Care care;
    Work most_work;       // For each search.
    Work most_hard_work;  // For all hard vertices.
    Weight surcharge;     // The first rise under kProve.
  };

  // Both outlive the pass.
  Pricing(const OrderedGraph& graph, const Prices& prices) : graph_(graph), prices_(prices) {}

  void start(const Plan& plan, unsigned threads);
  // Goes on for about `quota` on each thread, and returns the work of them all.
  Work advance(Work quota, const Team& team, const Stop& stop);
  // In place of advance(), after a start under kSearch: how many vertices at the end of the order are hard.
  // Nothing if that takes a further call.
  std::optional<Vertex> sample_hard_end(Work quota, Meter& meter);

  bool is_over() const;
  // Once it is over: whether no set is underpriced under the raised prices.
  bool has_proven() const;
  Care care() const { return plan_.care; }
  std::size_t hard() const { return hard_; }
  // By how much kProve has raised the prices of hard vertices.
  Weight surcharges() const { return surcharges_; }
  // Then the pass ends early.
  bool is_mostly_hard() const;
  // Each with the prices as it has raised them, and the sets that it has found.
  template <class Visit>
  void for_each_search(Visit visit) const {
    for (const Lane& lane : lanes_) visit(lane.search);
  }

 private:
  using RaisedPrices = std::vector<std::pair<Vertex, Weight>>;
  // The searches of one thread.
  struct Lane {
    SetSearch search;
    Vertex left = 0;           // The vertex at hand is the one before this.
    Vertex turn_end = 0;       // The last one that it has taken.
    Work spent = 0;            // On its search.
    Vertex begun = kNoVertex;  // The vertex that the next two are of.
    Weight surcharge = 0;      // So far.
    Weight next_rise = 0;
    RaisedPrices raised;    // In this turn.
    std::size_t heard = 0;  // How many of raised_ its search knows.
  };

  std::optional<bool> settle(Lane& lane, Work until, Meter& meter) const;
  void begin_vertex(Lane& lane, Vertex v) const;
  bool has_vertex(Lane& lane);
  void advance_lane(Lane& lane, Work quota, Meter& meter);

  const OrderedGraph& graph_;
  const Prices& prices_;
  Plan plan_{};
  SetList odd_sets_of_;
  std::vector<Lane> lanes_;
  std::mutex mutex_;     // Guards the next two.
  Vertex untaken_ = 0;   // No lane has taken the vertices before this.
  RaisedPrices raised_;  // In the turns that are finished.
  std::size_t most_hard_arcs_ = 0;
  std::atomic<std::size_t> hard_ = 0;
  std::atomic<std::size_t> hard_arcs_ = 0;
  std::atomic<Work> hard_work_ = 0;
  std::atomic<Weight> surcharges_ = 0;
  std::vector<Weight> ended_at_;  // By vertex: its price after the last pass, if it had a surcharge.
  Vertex hard_end_ = 0;           // These two are of sample_hard_end().
  double surplus_ = 0;            // Of hard vertices beyond the hard end, over kHardShareOfEnd.
};

}  // namespace cledit::detail
