// Moves single vertices between clusters, in memory linear in the listed pairs.
#pragma once

#include <vector>

#include "kernel/model/graph.hpp"
#include "kernel/support/random.hpp"
#include "kernel/support/stop.hpp"
#include "kernel/support/work.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {

inline constexpr int kPolishEpochs = 10;
CLEDIT_PARAMETER(double, kColdest, 0.1, 0.01, 0.3,
                 "the temperature at which annealing ends, in median edge weights");
// Each run draws its first temperature from kLeastHottest to kHottestRange times as much. It is mostly near
// the low end, but dense graphs freeze at far higher temperatures than sparse ones.
inline constexpr double kLeastHottest = 0.3;
inline constexpr double kHottestRange = 20.0;

// Works in floating point, so its results are only candidates, to be costed exactly.
class Annealer {
 public:
  // Starts from the singletons. `graph` has no infinite edges.
  Annealer(const Graph& graph, std::uint64_t seed);

  // A vertex for which its cluster has no room is put alone.
  void assign(const Clustering& clustering);
  const Clustering& clustering() const { return label_; }

  // Gives each vertex a cluster with probability proportional to exp(gain / temperature).
  Work epoch(double temperature);
  // Makes improving moves until there are next to none.
  Work descend(const Stop& stop);
  // For each vertex, by how much staying beats its best move.
  std::vector<double> margins();

 private:
  struct Cluster {
    double pull = 0;  // Of the listed pairs, on the vertex at hand.
    Vertex bulk = 0;
    Vertex visitor = kNoVertex;
  };
  struct Choice {
    Vertex cluster;  // kNoVertex for a new one.
    double margin;   // By how much staying beats the best move.
  };

  template <class Noise>
  Choice choose(Vertex v, Noise noise);
  void move(Vertex v, Vertex cluster);
  Work work_at(Vertex v) const;

  std::vector<std::size_t> first_{0};
  std::vector<Vertex> to_;
  std::vector<double> surplus_;  // What a listed pair weighs beyond an unlisted one.
  std::vector<Vertex> bulk_;
  std::vector<Vertex> members_;
  std::size_t largest_;
  double missing_;

  Clustering label_;
  std::vector<Cluster> clusters_;
  std::vector<Vertex> sizes_;  // Of the clusters, in members. A bulk of 0 does not show that one is empty.
  std::vector<Vertex> empty_;
  std::vector<Vertex> nearby_;
  std::vector<std::uint8_t> rest_;
  Random random_;
};

}  // namespace cledit::detail
