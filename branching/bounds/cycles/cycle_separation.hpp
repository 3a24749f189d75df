// Separation of cycle inequalities (Chopra and Rao 1993).
//
// Finds conflict cycles that a fractional point violates. Give each edge the length 1 - x. Then a cycle is
// violated if its path is shorter than 1 - x of the non-edge that closes it.
#pragma once

#include <array>
#include <vector>

#include "branching/bounds/cycles/paths.hpp"
#include "branching/bounds/separation.hpp"
#include "branching/incumbent/incumbent.hpp"
#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

// For graphs with few non-edges that weigh anything: a search between the ends of each. Where there are too
// many of those for one round, the edges that the incumbent deletes and the point keeps are searched from
// too.
//
// A cycle may also be closed by an edge that the point cuts, though it keeps a way around: a detour. No
// optimum needs those. But one detour reroutes all cycles through that edge, and is found in a few steps.
//
// With two clusters, a path may also cross non-edges, each of the length x, if it crosses an even number. So
// the network then has two copies of each vertex, and a non-edge leads from one copy to the other.
class CyclesByPair : public Separation {
 public:
  CyclesByPair(const WorkingGraph& graph, const Incumbent& incumbent)
      : graph_(graph), incumbent_(incumbent) {}

  void reload() override;
  bool try_harder() override;
  Technique technique() const override { return Technique::kCycles; }
  Work separate(Ascent& ascent, const Search& search) override;

 private:
  struct Candidate {
    Pair ends;
    float limit;     // A shorter path is violated.
    float shortest;  // No path is shorter.
  };
  enum Kind { kDetour, kNonEdge, kDeletedEdge, kKinds };
  struct Searcher {
    PathFinder finder;
    std::vector<Term> walk;
    std::size_t given_up = 0;  // Searches of this round.
    ConflictList<float> cycles;

    const ConflictList<float>& found() const { return cycles; }
  };

  bool has_two_sides() const { return graph_.cluster_limits().most <= 2; }
  Vertex network_size() const { return (has_two_sides() ? 2 : 1) * graph_.capacity(); }
  void add_second_side();
  void keep_cycle(Searcher& searcher) const;
  Work prepare(const Ascent& ascent, const Search& search);
  void read_point(const Ascent& ascent, const Team& team);
  void find_candidates(const Ascent& ascent, Meter& meter);
  void find_detours(const Ascent& ascent, const Clustering& group);
  void find_deleted_edges(const Ascent& ascent);
  Work search_share(Share share, Work most_work, Searcher& searcher, const Stop& stop) const;
  bool find_cycle(const Candidate& candidate, Kind kind, PathFinder& finder, Meter& meter) const;

  const WorkingGraph& graph_;
  const Incumbent& incumbent_;
  std::vector<Link> non_edges_;  // Each with x as its length.
  std::vector<Link> links_;
  Network network_;
  Network coarse_;
  Network closers_;
  bool has_ever_been_short_ = false;  // Of work, in any round.
  bool is_behind_ = false;            // In the last round.
  Work effort_ = 1;                   // At a root, a factor on the work of a round.
  float least_violation_ = 0;
  Work most_work_ = 0;  // This and the work so far are of all searches of the round.
  Work searching_ = 0;
  Work most_detour_work_ = 0;  // For one search.
  Work most_search_work_ = 0;
  std::array<std::vector<Candidate>, kKinds> candidates_;
  std::vector<Searcher> searchers_{1};
};

// For graphs in which nearly every non-edge weighs something: a search outwards from each vertex. It finds
// detours too.
class CyclesBySource : public Separation {
 public:
  // `graph` began as `whole`.
  CyclesBySource(const WorkingGraph& graph, const Graph& whole);

  void reload() override;

  Technique technique() const override { return Technique::kCycles; }
  Work separate(Ascent& ascent, const Search& search) override;

 private:
  struct Searcher {
    Ball ball;
    std::vector<std::pair<float, Vertex>> ends;  // Each with what its cycle could gain.
    std::vector<Vertex> path;
    ConflictList<float> cycles;

    const ConflictList<float>& found() const { return cycles; }
  };

  Work search_from(Vertex source, const Ascent& ascent, double most_cycles, Work most_work,
                   Searcher& searcher) const;

  const WorkingGraph& graph_;
  const Graph& whole_;
  float hop_;
  double most_work_ = 0;  // This and the counts of cycles are of the round at hand.
  double sought_ = 0;
  double found_ = 0;
  std::vector<double> shares_;  // Of the bulk, by vertex.
  Network network_;
  std::vector<Searcher> searchers_;
};

}  // namespace cledit::detail
