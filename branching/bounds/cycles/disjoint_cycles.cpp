#include "branching/bounds/cycles/disjoint_cycles.hpp"

#include <algorithm>
#include <vector>

#include "branching/bounds/cycles/paths.hpp"

namespace cledit::detail {
namespace {

constexpr int kLongestGreedyCycle = 1000;
constexpr unsigned kGreedyWorkPerArc = 500;

// The pairs of one sign that the solution leaves as they are.
struct Supply {
  std::vector<Link> links;
  std::vector<Weight> unused;
  Network network;

  void use(std::uint32_t link, Weight amount) {
    if ((unused[link] -= amount) == 0) network.set_length(link, {links[link].u, links[link].v}, Ball::kFar);
  }
};

class CyclePacker {
 public:
  CyclePacker(const Graph& graph, const Clustering& solution, Meter& meter)
      : meter_(meter), most_work_(meter.work() + kGreedyWorkPerArc * graph.arc_count()) {
    graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
      if (weight == 0) return;
      if ((weight > 0) != (solution[u] == solution[v])) return edited_.push_back({u, v, weight});
      Supply& supply = weight > 0 ? edges_ : non_edges_;
      supply.links.push_back({u, v, weight > 0 ? 1.0F : 0.0F});
      supply.unused.push_back(std::abs(weight));
    });
    for (Supply* supply : {&edges_, &non_edges_}) supply->network.assign(graph.size(), supply->links);
    meter.count(10 * graph.arc_count());
  }

  DisjointBound pack() {
    for (int steps = 2; !edited_.empty() && steps <= kLongestGreedyCycle && !is_over();
         steps += 1 + steps / 2) {
      for (WeightedPair& pair : edited_) {
        while (pair.weight != 0 && !is_over() && close_cycle(pair, static_cast<float>(steps) + 0.5F))
          continue;
      }
      std::erase_if(edited_, [](const WeightedPair& pair) { return pair.weight == 0; });
    }
    return std::move(packed_);
  }

 private:
  bool is_over() { return meter_.work() > most_work_ || meter_.stopped(); }

  // Takes what it packs off the weight of `pair`.
  bool close_cycle(WeightedPair& pair, float limit) {
    const bool is_edge = pair.weight > 0;
    if (is_edge ? !finder_.find_around(edges_.network, non_edges_.network, {pair.u, pair.v},
                                       {0, limit - 1, limit}, meter_)
                : !finder_.find(edges_.network, {pair.u, pair.v}, {0, limit, limit}, meter_)) {
      return false;
    }
    const std::vector<std::uint32_t>& links = finder_.links();
    const auto supply_of = [&](std::size_t i) -> Supply& {
      return is_edge && i + 1 == links.size() ? non_edges_ : edges_;
    };
    Weight amount = std::abs(pair.weight);
    for (std::size_t i = 0; i < links.size(); ++i) amount = std::min(amount, supply_of(i).unused[links[i]]);
    for (std::size_t i = 0; i < links.size(); ++i) supply_of(i).use(links[i], amount);
    pair.weight -= is_edge ? amount : -amount;
    packed_.bound += amount;
    packed_.packing.conflicts.add_cycle(finder_.vertices(), amount);
    return true;
  }

  Meter& meter_;
  Work most_work_;  // The packing is only a start.
  Supply edges_;
  Supply non_edges_;
  std::vector<WeightedPair> edited_;  // With their unused weights.
  PathFinder finder_;
  DisjointBound packed_;
};

}  // namespace

DisjointBound pack_disjoint_cycles(const Graph& graph, const Clustering& solution, Meter& meter) {
  return CyclePacker(graph, solution, meter).pack();
}

}  // namespace cledit::detail
