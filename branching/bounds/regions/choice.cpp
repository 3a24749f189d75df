#include "branching/bounds/regions/choice.hpp"

#include <algorithm>
#include <numeric>

#include "branching/bounds/cycles/paths.hpp"
#include "branching/bounds/set_index.hpp"
#include "kernel/model/clustering.hpp"
#include "kernel/model/unions.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

// The gap lies at the pairs whose x differs this much from the incumbent.
constexpr float kFractional = 0.1F;
// A hub has this multiple of the mean degree.
constexpr double kHubDegree = 4.0;
CLEDIT_PARAMETER(double, kLargestRegion, 0.6, 0, 0.9,
                 "the greatest share of the vertices that a region may hold");
// Parts serve as regions only if they hold this share of what the packing puts on pairs.
constexpr double kLeastInnerLoad = 0.85;

constexpr double kLoadUnits = 1e6;

void drop_unfit(const WorkingGraph& graph, std::vector<Region>& regions) {
  const double largest = kLargestRegion() * static_cast<double>(graph.vertices().size());
  std::erase_if(regions, [&](const Region& region) {
    return region.size() < 3 || static_cast<double>(region.size()) > largest;
  });
}

}  // namespace

std::vector<Region> regions_around_gap(const WorkingGraph& graph, const Ascent& ascent,
                                       const Clustering& incumbent, int hops, Meter& meter) {
  const std::vector<float> loads = ascent.loads();
  std::vector<Link> links;
  std::vector<Vertex> seeds;
  for (std::size_t slot = 0; slot < ascent.slot_count(); ++slot) {
    const auto [u, v, x] = ascent.value(slot);
    if (ascent.rows().weight(slot) > 0 || loads[slot] > 0) links.push_back({u, v, 1});
    if (std::abs(x - (incumbent[u] == incumbent[v] ? 1.0F : 0.0F)) > kFractional && loads[slot] > 0)
      seeds.insert(seeds.end(), {u, v});
  }
  Network network;
  network.assign(graph.capacity(), links);
  const double hub_degree =
      kHubDegree * 2 * static_cast<double>(links.size()) / static_cast<double>(graph.vertices().size());
  const auto is_hub = [&](Vertex v) { return static_cast<double>(network.steps(v).size()) > hub_degree; };

  std::vector<int> depth(graph.capacity(), -1);
  std::vector<Vertex> queue;
  const auto reach = [&](Vertex v, int at) {
    if (depth[v] >= 0 || is_hub(v)) return;
    depth[v] = at;
    queue.push_back(v);
  };
  for (const Vertex v : seeds) reach(v, 0);
  Unions unions(graph.capacity());
  for (std::size_t i = 0; i < queue.size() && depth[queue[i]] < hops; ++i) {
    for (const Network::Step step : network.steps(queue[i])) {
      reach(step.to, depth[queue[i]] + 1);
      if (!is_hub(step.to)) unions.join(queue[i], step.to);
    }
  }
  const Clustering set = unions.clustering();
  std::vector<Vertex> number(graph.capacity(), kNoVertex);
  std::vector<Region> regions;
  for (const Vertex v : queue) {
    if (number[set[v]] == kNoVertex) {
      number[set[v]] = static_cast<Vertex>(regions.size());
      regions.emplace_back();
    }
    Region& region = regions[number[set[v]]];
    region.push_back(v);
    for (const Network::Step step : network.steps(v)) {
      if (is_hub(step.to)) region.push_back(step.to);
    }
  }
  for (Region& region : regions) {
    std::sort(region.begin(), region.end());
    region.erase(std::unique(region.begin(), region.end()), region.end());
  }
  drop_unfit(graph, regions);
  meter.count(ascent.rows().cell_count() + 20 * ascent.slot_count() + 5 * std::size_t{graph.capacity()});
  return regions;
}

// Each pair has the mean load taken off, so a part is denser in load than the whole.
Graph load_graph(const WorkingGraph& graph, const Ascent& ascent) {
  const std::vector<float> loads = ascent.loads();
  const auto size = static_cast<double>(graph.vertices().size());
  const double mean = std::accumulate(loads.begin(), loads.end(), 1e-9) / (size * size / 2);
  const double units = std::min(kLoadUnits, 1e15 / (size * size));
  std::vector<WeightedPair> pairs;
  for (std::size_t slot = 0; slot < loads.size(); ++slot) {
    const auto [u, v] = ascent.rows().ends(slot);
    if (loads[slot] > mean) pairs.push_back({u, v, static_cast<Weight>((loads[slot] / mean - 1) * units)});
  }
  return {graph.capacity(), pairs, -static_cast<Weight>(units)};
}

std::vector<Region> regions_from_parts(const WorkingGraph& graph, const Graph& loads,
                                       const Clustering& parts) {
  const Clusters clusters(parts);
  std::vector<Region> regions;
  for (Vertex part = 0; part < clusters.count(); ++part)
    regions.emplace_back(clusters[part].begin(), clusters[part].end());
  drop_unfit(graph, regions);
  const SetIndex index(regions, graph.capacity());
  double inside = 0;
  double all = 0;
  loads.for_each_pair([&](Vertex u, Vertex v, Weight load) {
    all += static_cast<double>(load);
    inside += index.find(u, v) ? static_cast<double>(load) : 0;
  });
  if (inside < kLeastInnerLoad * all) regions.clear();
  return regions;
}

}  // namespace cledit::detail
