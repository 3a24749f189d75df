#include "solver/verify/packing_check.hpp"

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>

namespace cledit::detail::verify {
namespace {

// Each product of two entries fits in 64 bits.
Exact product(const std::vector<Checked<Weight>>& one, const std::vector<Checked<Weight>>& other) {
  Exact sum;
  for (std::size_t i = 0; i < one.size(); ++i) sum += Exact(one[i] * other[i]);
  return sum;
}

}  // namespace

// Visits the vertices of a vector with b (b - 1) / 2, and with 0 where they occur again.
template <class Visit>
void PackingCheck::for_each_right_side(const Conflict& conflict, Visit visit) {
  const auto entries = std::span(stated.entries).subspan(conflict.first, conflict.end - conflict.first);
  for (const Entry& entry : entries) entry_sums_[entry.vertex] += entry.sign;
  for (const Entry& entry : entries) {
    const Exact b = std::exchange(entry_sums_[entry.vertex], 0);
    visit(entry.vertex, b * (b - 1) >> 1);
  }
}

Exact PackingCheck::right_side(const Conflict& conflict) {
  const auto entries = std::span(stated.entries).subspan(conflict.first, conflict.end - conflict.first);
  if (conflict.is_cycle) {
    require(entries.size() > 2, "a cycle has fewer than three vertices");
    Vertex before = entries.back().vertex;
    for (const Entry& entry : entries)
      require(std::exchange(before, entry.vertex) != entry.vertex, "a cycle stays at a vertex");
    return std::ssize(entries) - 2;
  }
  Exact sum;
  for_each_right_side(conflict, [&](Vertex, Exact right_side) { sum += right_side; });
  return sum;
}

// Sets load_ for u, from its uses.
void PackingCheck::gather(Vertex u) {
  if (std::exchange(gathered_, u) == u) return;
  for (const Vertex v : loaded_) {
    load_[v] = 0;
    is_loaded_[v] = 0;
  }
  loaded_.clear();
  const auto add_to = [&](Vertex v, Exact amount) {
    if (v <= u) return;
    load_[v] += amount;
    if (std::exchange(is_loaded_[v], 1) == 0) loaded_.push_back(v);
  };
  const auto add = [&](std::size_t entry, Checked<Weight> amount) {
    add_to(stated.entries[entry].vertex, Exact(amount));
  };
  if (const auto own = stated.semidefinite.find(u); own != stated.semidefinite.end()) {
    for (auto other = std::next(own); other != stated.semidefinite.end(); ++other)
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
      for (std::size_t i = first; i < end; ++i)
        add(i, stated.entries[own].sign == stated.entries[i].sign ? y : -y);
    }
  }
}

// L = sum (max(0, w) - max(0, w + load)) - sum y right_side, where a pair without load adds nothing.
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
    scaled_bound_ -= Exact(conflict.multiplier) * right_side(conflict);
    for (std::size_t i = conflict.first; i < conflict.end; ++i)
      uses_.push_back({stated.entries[i].vertex, i, c});
  }
  std::stable_sort(uses_.begin(), uses_.end(),
                   [](const Use& a, const Use& b) { return a.vertex < b.vertex; });
  Group used;
  for (const Use& use : uses_) {
    if ((used.empty() || used.back() != use.vertex) && !stated.semidefinite.contains(use.vertex))
      used.push_back(use.vertex);
  }
  for (const auto& [u, entries] : stated.semidefinite) {
    scaled_bound_ -= product(entries, entries);
    used.push_back(u);
  }
  for (const Vertex u : used) {
    gather(u);
    for (const Vertex v : loaded_) {
      const Amount weight = graph.weight(u, v);
      if (!weight.is_finite()) continue;
      const Exact scaled = weight.finite() * one();
      scaled_bound_ += positive_part(scaled) - positive_part(scaled + load_[v]);
    }
  }
}

// Costs are integers, so it rounds up.
Exact PackingCheck::bound() const { return positive_part(-(-scaled_bound_ >> stated.shift)); }

// The value of a set is the sum of its r, less y b_u b_v for each pair and conflict. With t the sum of b over
// the set, -sum b_u b_v = (sum b^2 - t^2) / 2 <= sum b (b - 1) / 2. For a semidefinite vector, twice that is
// at most sum b^2.
std::vector<Exact> PackingCheck::charges(const ProofGraph& graph, const Group& core) {
  std::vector<std::size_t> place(graph.id_count(), core.size());
  for (std::size_t i = 0; i < core.size(); ++i) place[core[i]] = i;
  std::vector<Exact> owed(core.size() + 1);  // The last takes what lies outside.

  for (const Conflict& conflict : stated.conflicts) {
    require(!conflict.is_cycle, "a cycle cannot vouch for prices");
    for_each_right_side(conflict, [&](Vertex v, Exact right_side) {
      owed[place[v]] += Exact(conflict.multiplier) * right_side;
    });
  }
  for (const auto& [v, entries] : stated.semidefinite) owed[place[v]] += product(entries, entries);
  for (const Vertex u : core) {
    gather(u);
    const auto owe_reduced = [&](Vertex v, Amount weight) {
      owed[std::max(place[u], place[v])] += positive_part(weight.times(one()) + load_[v]).finite();
    };
    for (const Vertex v : loaded_) owe_reduced(v, graph.weight(u, v));
    graph.for_each_listed(u, [&](Vertex v, Amount weight) {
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
      if (j < region.size() && region[j] == v) reduced.set_weight(i, j, reduced.weight(i, j) + load_[v]);
    }
    if (!regions_of_.contains(region[i])) continue;
    for (const Vertex j : shared) {
      if (is_spent(region[i], region[j]) && reduced.weight(i, j).is_finite()) reduced.set_weight(i, j, 0);
    }
    shared.push_back(i);
  }
  for (const Vertex v : region) regions_of_[v].push_back(regions_);
  ++regions_;
  return reduced;
}

// A solution that goes against the sign of r = w + load costs at least the bound plus |r|.
bool PackingCheck::fix(ProofGraph& graph, Pair pair, Exact target, std::vector<Pair>& together) {
  const Amount weight = graph.weight(pair.u, pair.v);
  if (!weight.is_finite() || is_spent(pair.u, pair.v)) return false;
  gather(pair.u);
  const Exact reduced = weight.finite() * one() + load_[pair.v];
  const Exact room = positive_part((target - 1) * one() - scaled_bound_);
  if (reduced > room) together.push_back(pair);
  if (reduced < -room) graph.forbid(pair.u, pair.v);
  return reduced > room || reduced < -room;
}

void PackingCheck::fix_all(ProofGraph& graph, Exact target) {
  const Group vertices = graph.vertices();
  std::vector<Pair> together;
  for (auto u = vertices.begin(); u != vertices.end(); ++u) {
    for (auto v = u + 1; v != vertices.end(); ++v) fix(graph, {*u, *v}, target, together);
  }
  graph.merge_pairs(together);
}

void PackingCheck::fix_pairs(ProofGraph& graph, Exact target, const std::vector<Pair>& pairs) {
  std::vector<Pair> together;
  for (const Pair& pair : pairs)
    require(pair.u < pair.v && fix(graph, pair, target, together), "the bound does not fix the pair");
  graph.merge_pairs(together);
}

}  // namespace cledit::detail::verify
