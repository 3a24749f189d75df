#include "solver/verify/packing_check.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <span>
#include <utility>

namespace cledit::detail::verify {
namespace {

Wide product(const std::vector<Weight>& one, const std::vector<Weight>& other) {
  return std::inner_product(one.begin(), one.end(), other.begin(), Wide{0});
}

}  // namespace

// Visits the vertices of a vector with b (b - 1) / 2, and with 0 where they occur again.
template <class Visit>
void PackingCheck::for_each_slack(const Conflict& conflict, Visit visit) {
  const auto entries = std::span(stated.entries).subspan(conflict.first, conflict.end - conflict.first);
  for (const Entry& entry : entries) entry_sums_[entry.vertex] += entry.sign;
  for (const Entry& entry : entries) {
    const Weight b = std::exchange(entry_sums_[entry.vertex], 0);
    visit(entry.vertex, b * (b - 1) / 2);
  }
}

Weight PackingCheck::slack(const Conflict& conflict) {
  const auto entries = std::span(stated.entries).subspan(conflict.first, conflict.end - conflict.first);
  if (conflict.is_cycle) {
    require(entries.size() > 2, "a cycle has fewer than three vertices");
    Vertex before = entries.back().vertex;
    for (const Entry& entry : entries)
      require(std::exchange(before, entry.vertex) != entry.vertex, "a cycle stays at a vertex");
    return std::ssize(entries) - 2;
  }
  Weight sum = 0;
  for_each_slack(conflict, [&](Vertex, Weight slack) { sum += slack; });
  return sum;
}

// Sets load_ for u, from its uses.
void PackingCheck::gather(Vertex u) {
  if (std::exchange(gathered_, u) == u) return;
  for (const Vertex v : loaded_) load_[v] = is_loaded_[v] = 0;
  loaded_.clear();
  const auto add_to = [&](Vertex v, Wide amount) {
    if (v <= u) return;
    load_[v] = plus(load_[v], amount);
    if (std::exchange(is_loaded_[v], 1) == 0) loaded_.push_back(v);
  };
  const auto add = [&](std::size_t entry, std::int64_t amount) {
    add_to(stated.entries[entry].vertex, amount);
  };
  if (const auto own = stated.reals.find(u); own != stated.reals.end()) {
    for (auto other = std::next(own); other != stated.reals.end(); ++other)
      add_to(other->first, 2 * product(own->second, other->second));
  }
  const auto is_before = [u](const Use& use) { return use.vertex < u; };
  for (auto use = std::partition_point(uses_.begin(), uses_.end(), is_before);
       use != uses_.end() && use->vertex == u; ++use) {
    const auto [y, is_cycle, first, end] = stated.conflicts[use->conflict];
    const std::size_t own = use->entry;
    if (is_cycle) {
      own == first ? add(end - 1, y) : add(own - 1, -y);
      own == end - 1 ? add(first, y) : add(own + 1, -y);
    } else {
      for (std::size_t i = first; i < end; ++i) add(i, y * stated.entries[own].sign * stated.entries[i].sign);
    }
  }
}

// L = sum (max(0, w) - max(0, w + load)) - sum y slack, where a pair without load adds nothing.
void PackingCheck::load(const ProofGraph& graph) {
  load_.resize(std::max<std::size_t>(load_.size(), graph.id_count()));
  is_loaded_.resize(load_.size());
  entry_sums_.resize(load_.size());
  gathered_ = kNoVertex;
  regions_of_.clear();
  uses_.clear();
  scaled_bound_ = 0;
  for (std::size_t c = 0; c < stated.conflicts.size(); ++c) {
    const Conflict& conflict = stated.conflicts[c];
    scaled_bound_ = minus(scaled_bound_, times(conflict.multiplier, slack(conflict)));
    for (std::size_t i = conflict.first; i < conflict.end; ++i)
      uses_.push_back({stated.entries[i].vertex, i, c});
  }
  std::stable_sort(uses_.begin(), uses_.end(),
                   [](const Use& a, const Use& b) { return a.vertex < b.vertex; });
  Group used;
  for (const Use& use : uses_) {
    if ((used.empty() || used.back() != use.vertex) && !stated.reals.contains(use.vertex))
      used.push_back(use.vertex);
  }
  for (const auto& [u, entries] : stated.reals) {
    scaled_bound_ = minus(scaled_bound_, product(entries, entries));
    used.push_back(u);
  }
  for (const Vertex u : used) {
    gather(u);
    for (const Vertex v : loaded_) {
      const Weight weight = graph.weight(u, v);
      if (weight == kForbidden) continue;
      const Wide scaled = times(weight, one());
      scaled_bound_ =
          minus(plus(scaled_bound_, positive_part(scaled)), positive_part(plus(scaled, load_[v])));
    }
  }
}

// Costs are integers.
Wide PackingCheck::bound() const { return scaled_bound_ <= 0 ? 0 : (scaled_bound_ - 1) / one() + 1; }

// The value of a set is the sum of its r, less y b_u b_v for each pair and conflict. With t the sum of b over
// the set, -sum b_u b_v = (sum b^2 - t^2) / 2 <= sum b (b - 1) / 2.
std::vector<Wide> PackingCheck::charges(const ProofGraph& graph, const Group& core) {
  std::vector<std::size_t> place(graph.id_count(), core.size());
  for (std::size_t i = 0; i < core.size(); ++i) place[core[i]] = i;
  std::vector<Wide> owed(core.size() + 1);  // The last takes what lies outside.
  const auto owe = [&](std::size_t at, Wide amount) { owed[at] = plus(owed[at], amount); };
  for (const Conflict& conflict : stated.conflicts) {
    require(!conflict.is_cycle, "a cycle cannot vouch for prices");
    for_each_slack(conflict,
                   [&](Vertex v, Weight slack) { owe(place[v], times(conflict.multiplier, slack)); });
  }
  for (const Vertex u : core) {
    gather(u);
    const auto owe_reduced = [&](Vertex v, Weight weight) {
      if (weight != kForbidden)
        owe(std::max(place[u], place[v]), positive_part(plus(times(weight, one()), load_[v])));
    };
    for (const Vertex v : loaded_) owe_reduced(v, graph.weight(u, v));
    graph.for_each_listed(u, [&](Vertex v, Weight weight) {
      if (v > u && is_loaded_[v] == 0) owe_reduced(v, weight);
    });
  }
  owed.pop_back();
  return owed;
}

bool PackingCheck::is_spent(Vertex u, Vertex v) const {
  const auto of_u = regions_of_.find(u);
  const auto of_v = regions_of_.find(v);
  if (of_u == regions_of_.end() || of_v == regions_of_.end()) return false;
  const auto [few, many] =
      std::minmax(of_u->second, of_v->second, [](auto& a, auto& b) { return a.size() < b.size(); });
  return std::any_of(few.begin(), few.end(), [&many = many](std::size_t region) {
    return std::binary_search(many.begin(), many.end(), region);
  });
}

ProofGraph PackingCheck::open_region(const ProofGraph& graph, const Group& region) {
  ProofGraph reduced(graph, region);
  reduced.scale(one());
  Group shared;
  for (Vertex i = 0; i < region.size(); ++i) {
    gather(region[i]);
    for (const Vertex v : loaded_) {
      const auto j = static_cast<Vertex>(std::lower_bound(region.begin(), region.end(), v) - region.begin());
      if (j < region.size() && region[j] == v && reduced.weight(i, j) != kForbidden)
        reduced.set_weight(i, j, finite(plus(reduced.weight(i, j), load_[v])));
    }
    if (!regions_of_.contains(region[i])) continue;
    for (const Vertex j : shared) {
      if (is_spent(region[i], region[j]) && reduced.weight(i, j) != kForbidden) reduced.set_weight(i, j, 0);
    }
    shared.push_back(i);
  }
  for (const Vertex v : region) regions_of_[v].push_back(regions_);
  ++regions_;
  return reduced;
}

// A solution that goes against the sign of r = w + load costs at least the bound plus |r|.
bool PackingCheck::fix(ProofGraph& graph, Pair pair, Weight target, std::vector<Pair>& together) {
  const Weight weight = graph.weight(pair.u, pair.v);
  if (weight == kForbidden || is_spent(pair.u, pair.v)) return false;
  gather(pair.u);
  const Wide reduced = plus(times(weight, one()), load_[pair.v]);
  const Wide room = positive_part(minus(times(target - 1, one()), scaled_bound_));
  if (reduced > room) together.push_back(pair);
  if (reduced < -room) graph.forbid(pair.u, pair.v);
  return reduced > room || reduced < -room;
}

void PackingCheck::fix_all(ProofGraph& graph, Weight target) {
  const Group vertices = graph.vertices();
  std::vector<Pair> together;
  for (auto u = vertices.begin(); u != vertices.end(); ++u) {
    for (auto v = u + 1; v != vertices.end(); ++v) fix(graph, {*u, *v}, target, together);
  }
  graph.merge_pairs(together);
}

void PackingCheck::fix_pairs(ProofGraph& graph, Weight target, const std::vector<Pair>& pairs) {
  std::vector<Pair> together;
  for (const Pair& pair : pairs)
    require(pair.u < pair.v && fix(graph, pair, target, together), "the bound does not fix the pair");
  graph.merge_pairs(together);
}

}  // namespace cledit::detail::verify
