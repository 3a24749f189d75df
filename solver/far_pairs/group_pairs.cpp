#include "solver/far_pairs/group_pairs.hpp"

#include <algorithm>
#include <optional>
#include <tuple>
#include <unordered_map>

#include "kernel/model/unions.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(int, kSmallSet, 32, 0, 1000,
                 "in a cluster or component up to this size, all pairs of a group are listed at once");
CLEDIT_PARAMETER(double, kFirstPairsOfAnArc, 4.0, 0, 100,
                 "the pairs of groups that are listed at the start, for each listed pair");
CLEDIT_PARAMETER(double, kFirstPairsOfAll, 2e6, 0, 1e8,
                 "the pairs of groups that are listed at the start on top of those");

Vertex first_reach_in(const Graph& graph) {
  std::vector<double> degrees(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v)
    degrees[v] = static_cast<double>(
        std::ranges::count_if(graph.arcs(v), [](const Arc& arc) { return arc.weight > 0; }));
  const auto pairs_at = [&](Vertex reach) {
    double pairs = 0;
    for (const double degree : degrees) pairs += degree * std::min<double>(degree / 2, reach);
    return pairs;
  };
  const double room = kFirstPairsOfAll() + kFirstPairsOfAnArc() * static_cast<double>(graph.arc_count());
  Vertex reach = 1;
  while (reach < graph.size() && pairs_at(2 * reach) <= room) reach *= 2;
  return reach;
}

// Clusters that grow by unions, none of which brings two of one group together.
class Assembly {
 public:
  explicit Assembly(const SetList& groups_of)
      : groups_of_(groups_of), unions_(static_cast<Vertex>(groups_of.size())) {}

  // Returns two of one group that keep it from joining them, if there are any.
  std::optional<Pair> join(Vertex u, Vertex v, Meter& meter) {
    const Vertex a = unions_.find(u);
    const Vertex b = unions_.find(v);
    if (a == b) return std::nullopt;
    Members* few = &members_of(a);
    Members* many = &members_of(b);
    if (few->size() > many->size()) std::swap(few, many);
    meter.count(10 * few->size());
    for (const auto& [group, member] : *few) {
      if (const auto other = many->find(group); other != many->end())
        return Pair{std::min(member, other->second), std::max(member, other->second)};
    }
    many->merge(*few);
    unions_.join(a, b);
    if (Members& joined = members_[unions_.find(a)]; &joined != many) joined.swap(*many);
    return std::nullopt;
  }
  Unions& unions() { return unions_; }

 private:
  using Members = std::unordered_map<Vertex, Vertex>;  // By group.

  Members& members_of(Vertex root) {
    const auto [place, is_new] = members_.try_emplace(root);
    for (const Vertex group : groups_of_[root].first(is_new ? groups_of_[root].size() : 0))
      place->second[group] = root;
    return place->second;
  }

  const SetList& groups_of_;
  Unions unions_;
  std::unordered_map<Vertex, Members> members_;
};

}  // namespace

GroupPairs::GroupPairs(const Instance& instance, Meter& meter)
    : instance_(instance),
      graph_(*instance.graph),
      groups_of_(instance.groups.transposed(graph_.size())),
      reach_(graph_.size()) {
  if (instance.groups.size() == 0) return;
  first_reach_ = first_reach_in(graph_);
  const Clusters parts(components(graph_));
  for (Vertex part = 0; part < parts.count() && !meter.stopped(); ++part) {
    if (std::ssize(parts[part]) <= kSmallSet()) {
      list_among(parts[part], parts[part].size(), meter);
      continue;
    }
    for (auto v = parts[part].begin(); v != parts[part].end() && !meter.stopped(); ++v)
      list_around(*v, meter);
  }
  settle(0);
}

// Pairs each vertex with the `reach` before it in each of its groups.
void GroupPairs::list_among(std::span<const Vertex> vertices, std::size_t reach, Meter& meter) {
  members_.clear();
  for (Vertex i = 0; i < vertices.size(); ++i) {
    for (const Vertex group : groups_of_[vertices[i]]) members_.emplace_back(group, i);
  }
  std::sort(members_.begin(), members_.end());
  const std::size_t known = pairs_.size();
  for (std::size_t i = 0; i < members_.size(); ++i) {
    for (std::size_t back = 1; back <= std::min(i, reach) && members_[i - back].first == members_[i].first;
         ++back) {
      const auto [u, v] = std::minmax(vertices[members_[i].second], vertices[members_[i - back].second]);
      pairs_.push_back({u, v});
    }
  }
  meter.count(10 * (vertices.size() + pairs_.size() - known));
}

// Among a vertex and the ends of its edges, heaviest first. Each call reaches twice as far, so a hub costs
// the square of its degree only if that proves necessary.
void GroupPairs::list_around(Vertex v, Meter& meter) {
  std::vector<Arc> edges{{v, kInfinite}};
  std::ranges::copy_if(graph_.arcs(v), std::back_inserter(edges),
                       [](const Arc& arc) { return arc.weight > 0; });
  if (reach_[v] >= edges.size()) return;
  std::stable_sort(edges.begin(), edges.end(),
                   [](const Arc& a, const Arc& b) { return a.weight > b.weight; });
  std::vector<Vertex> ends(edges.size());
  std::ranges::transform(edges, ends.begin(), &Arc::to);
  reach_[v] = std::max(2 * reach_[v], first_reach_);
  list_among(ends, reach_[v], meter);
}

bool GroupPairs::part(Clustering& clustering, Meter& meter) {
  if (instance_.groups.size() == 0) return false;
  const Clusters clusters(clustering);
  std::vector<Pair> last_met(clusters.count(), {kNoVertex, kNoVertex});  // A group, and its member.
  std::vector<bool> is_broken(clusters.count());
  const std::size_t known = pairs_.size();
  for (Vertex group = 0; group < instance_.groups.size(); ++group) {
    for (const Vertex v : instance_.groups[group]) {
      const Vertex cluster = clusters.labels()[v];
      const Pair before = std::exchange(last_met[cluster], {group, v});
      if (before.u != group || is_broken[cluster]) continue;
      is_broken[cluster] = true;
      pairs_.push_back({before.v, v});
      if (std::ssize(clusters[cluster]) <= kSmallSet())
        list_among(clusters[cluster], clusters[cluster].size(), meter);
    }
  }
  meter.count(instance_.groups.member_count());
  if (pairs_.size() == known) return false;
  rebuild(clusters, is_broken, clustering, meter);
  settle(known);
  return true;
}

// As in Kruskal's algorithm, the edges of a broken cluster join it again from the heaviest on. Those that
// cannot show where it went wrong. It gives the solution, so it goes on after a stop.
void GroupPairs::rebuild(const Clusters& clusters, const std::vector<bool>& is_broken, Clustering& clustering,
                         Meter& meter) {
  const Clustering& labels = clusters.labels();
  std::vector<WeightedPair> edges;
  const auto take = [&](Vertex u, Vertex v, Weight weight) {
    if (weight > 0 && labels[u] == labels[v] && is_broken[labels[u]]) edges.push_back({u, v, weight});
  };
  for (const auto [u, v] : instance_.together) take(u, v, kInfinite);
  graph_.for_each_pair(take);
  meter.count(graph_.arc_count());
  std::stable_sort(edges.begin(), edges.end(),
                   [](const WeightedPair& a, const WeightedPair& b) { return a.weight > b.weight; });
  Assembly assembly(groups_of_);
  std::vector<bool> is_at_fault(graph_.size());
  for (const auto [u, v, weight] : edges) {
    const std::optional<Pair> clash = assembly.join(u, v, meter);
    if (!clash) continue;
    pairs_.push_back(*clash);
    is_at_fault[u] = is_at_fault[v] = true;
  }
  for (Vertex v = 0; v < graph_.size(); ++v) {
    if (is_at_fault[v] && !meter.stopped()) list_around(v, meter);
    if (!is_broken[labels[v]]) assembly.unions().join(v, clusters[labels[v]].front());
  }
  clustering = assembly.unions().clustering();
}

void GroupPairs::settle(std::size_t known) {
  const auto ascends = [](const Pair& a, const Pair& b) { return std::tie(a.u, a.v) < std::tie(b.u, b.v); };
  const auto first_new = pairs_.begin() + static_cast<std::ptrdiff_t>(known);
  std::sort(first_new, pairs_.end(), ascends);
  std::inplace_merge(pairs_.begin(), first_new, pairs_.end(), ascends);
  pairs_.erase(std::unique(pairs_.begin(), pairs_.end()), pairs_.end());
}

}  // namespace cledit::detail
