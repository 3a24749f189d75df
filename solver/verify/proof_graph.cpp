#include "solver/verify/proof_graph.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

namespace cledit::detail::verify {

ProofGraph::ProofGraph(const Instance& instance, Weight divisor)
    : rows_(instance.graph->size()),
      bulk_(instance.graph->bulks().begin(), instance.graph->bulks().end()),
      members_(bulk_.size(), 1),
      limits_(instance.cluster_limits),
      missing_(instance.graph->missing() == kForbidden ? -Amount::infinity()
                                                       : instance.graph->missing() / divisor) {
  std::vector<Pair> together = instance.together;
  for (Vertex u = 0; u < id_count(); ++u) {
    rows_[u].reserve(instance.graph->arcs(u).size());
    for (const auto [v, weight] : instance.graph->arcs(u)) {
      if (weight == kInfinite) together.push_back({u, v});
      rows_[u].emplace_hint(rows_[u].end(), v,
                            weight == kInfinite    ? 0
                            : weight == kForbidden ? weight
                                                   : weight / divisor);
    }
  }
  for (const auto [u, v] : instance.apart) {
    if (u == v) {
      pay(Amount::infinity());
    } else {
      forbid(u, v);
    }
  }
  merge_pairs(together);
}

ProofGraph::ProofGraph(const ProofGraph& whole, const Group& part)
    : rows_(part.size()), limits_(whole.limits_), missing_(whole.missing_) {
  for (Vertex i = 0; i < part.size(); ++i) {
    bulk_.push_back(whole.bulk_[part[i]]);
    members_.push_back(whole.members_[part[i]]);
    // A hub can be in many parts, so its row and the part each leap ahead to the other.
    const auto& row = whole.rows_[part[i]];
    auto listed = row.begin();
    for (auto at = part.begin(); at != part.end() && listed != row.end();) {
      if (*at < listed->first) {
        at = std::lower_bound(at, part.end(), listed->first);
      } else if (listed->first < *at) {
        listed = row.lower_bound(*at);
      } else {
        rows_[i].emplace_hint(rows_[i].end(), static_cast<Vertex>(at++ - part.begin()), listed++->second);
      }
    }
  }
}

Group ProofGraph::vertices() const {
  Group all;
  for (Vertex v = 0; v < id_count(); ++v) {
    if (has(v)) all.push_back(v);
  }
  return all;
}

bool ProofGraph::fits_a_cluster(const Group& group) const {
  Exact size;
  for (const Vertex v : group) size += members_[v];
  return size <= limits_.largest;
}

Survey ProofGraph::survey(const Group& group) const {
  Survey result;
  std::map<Vertex, Exact> listed_bulk;  // Of the members that list an outside vertex.
  Exact group_bulk;
  Exact unlisted_inside;
  Exact unlisted_pairs = Exact(group.size()) * (group.size() - 1) >> 1;
  Exact least_bulk = bulk(group[0]);
  for (const Vertex u : group) {
    unlisted_inside += group_bulk * bulk(u);
    group_bulk += bulk(u);
    least_bulk = std::min(least_bulk, bulk(u));
    for_each_listed(u, [&](Vertex v, Amount weight) {
      if (!std::binary_search(group.begin(), group.end(), v)) {
        result.edges_leaving += positive_part(weight);
        result.merged_row[v] += weight;
        listed_bulk[v] += bulk(u);
      } else if (u < v) {
        result.non_edges_inside += positive_part(-weight);
        result.lightest_inside = std::min(result.lightest_inside, magnitude(weight));
        unlisted_inside -= bulk(u) * bulk(v);
        unlisted_pairs -= 1;
      }
    });
  }
  result.non_edges_inside += -unlisted(unlisted_inside);
  if (unlisted_pairs > 0)
    result.lightest_inside = std::min(result.lightest_inside, -unlisted(least_bulk * least_bulk));
  for (auto& [v, sum] : result.merged_row) sum += unlisted((group_bulk - listed_bulk[v]) * bulk(v));
  return result;
}

void ProofGraph::forbid(Vertex u, Vertex v) {
  pay(positive_part(weight(u, v)));
  set_weight(u, v, -Amount::infinity());
}

// With every other vertex apart from it, the group costs the same before and after.
void ProofGraph::merge(const Group& group) {
  if (group.size() == 1) return;
  const Survey found = survey(group);
  Amount cost = found.cost_as_cluster();
  for (const auto& [v, weight] : found.merged_row) {
    cost += -positive_part(weight);
    set_weight(group[0], v, weight);
  }
  pay(fits_a_cluster(group) ? cost : Amount::infinity());
  for (std::size_t i = 1; i < group.size(); ++i) {
    set_bulk(group[0], (bulk(group[0]) + bulk(group[i])).as<Weight>());
    members_[group[0]] += members_[group[i]];
    remove(group[i]);
  }
}

void ProofGraph::merge_pairs(const std::vector<Pair>& pairs) {
  if (pairs.empty()) return;
  boost::disjoint_sets_with_storage<> sets(id_count());
  for (const auto [u, v] : pairs) sets.union_set(std::size_t{u}, std::size_t{v});
  std::vector<Group> groups(id_count());
  for (const Vertex v : vertices()) groups[sets.find_set(std::size_t{v})].push_back(v);
  for (const Group& group : groups) {
    if (!group.empty()) merge(group);
  }
}

void ProofGraph::scale(Exact factor) {
  missing_ = missing_.times(factor);
  for (auto& row : rows_) {
    for (auto& [v, weight] : row) weight = Amount::of(weight).times(factor).stored();
  }
}

void ProofGraph::set_weight(Vertex u, Vertex v, Amount amount) {
  const Weight weight = amount.stored();
  const auto [entry, is_new] = rows_[u].try_emplace(v, weight);
  if (!saved_.empty()) changes_.push_back({u, v, entry->second, !is_new});
  entry->second = rows_[v][u] = weight;
}

void ProofGraph::set_bulk(Vertex v, Weight bulk) {
  if (!saved_.empty()) changes_.push_back({v, v, bulk_[v], false, members_[v]});
  bulk_[v] = bulk;
}

void ProofGraph::save() { saved_.push_back({changes_.size(), paid_, limits_}); }

void ProofGraph::restore() {
  for (; changes_.size() > saved_.back().changes; changes_.pop_back()) {
    const auto [u, v, before, was_listed, members] = changes_.back();
    if (u == v) {
      bulk_[u] = before;
      members_[u] = members;
    } else if (was_listed) {
      rows_[u][v] = rows_[v][u] = before;
    } else {
      rows_[u].erase(v);
      rows_[v].erase(u);
    }
  }
  paid_ = saved_.back().paid;
  limits_ = saved_.back().limits;
  saved_.pop_back();
}

}  // namespace cledit::detail::verify
