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

void require_steps(std::span<const Entry> entries) {
  require(entries.size() > 2, "a cycle has fewer than three vertices");
  Vertex before = entries.back().vertex;
  for (const Entry& entry : entries)
    require(std::exchange(before, entry.vertex) != entry.vertex, "a cycle stays at a vertex");
}

// The least sum of t (t - 1) / 2 over so many integers t that add up to `total`.
Exact most_even_split(Exact total, Exact count) {
  const Exact low = total / count;
  const Exact higher = total - low * count;
  return (higher * (low + 1) * low + (count - higher) * low * (low - 1)) >> 1;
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
  if (conflict.kind == Conflict::kOdd) return right_side_of_odd(entries);
  if (conflict.kind == Conflict::kRoom) return right_side_of_room(entries);
  if (conflict.kind == Conflict::kCycle) {
    require_steps(entries);
    return std::ssize(entries) - 2;
  }
  Exact sum;
  for_each_right_side(conflict, [&](Vertex, Exact right_side) { sum += right_side; });
  if (limits_.most == kNoLimit) return sum;
  Exact total;
  for (const Entry& entry : entries) total += entry.sign;
  return sum - most_even_split(total, limits_.most);
}

Exact PackingCheck::right_side_of_odd(std::span<const Entry> entries) const {
  require(limits_.most <= 2, "an odd cycle needs a limit of two clusters");
  require_steps(entries);
  const auto crossings = std::ranges::count(entries, -1, &Entry::sign);
  require(crossings % 2 == 1, "the cycle is not odd");
  return std::ssize(entries) - crossings - 1;
}

Exact PackingCheck::right_side_of_room(std::span<const Entry> entries) const {
  require(limits_.has_size() && !entries.empty(), "a room needs a vertex, and a limit on size");
  for (std::size_t i = 1; i < entries.size(); ++i) {
    require(entries[i].vertex != entries[0].vertex && (i == 1 || entries[i - 1].vertex < entries[i].vertex),
            "the partners do not ascend, or one is the vertex itself");
  }
  return Exact(limits_.largest) - entries[0].members;
}

// The squares of the sums over K clusters add up to at least the square of the whole sum, over K.
Exact PackingCheck::semidefinite_gain() const {
  if (limits_.most == kNoLimit || stated.semidefinite.empty()) return 0;
  std::vector<Exact> totals(stated.semidefinite.begin()->second.size());
  for (const auto& [v, entries] : stated.semidefinite) {
    for (std::size_t i = 0; i < totals.size(); ++i) totals[i] += Exact(entries[i]);
  }
  Exact gain;
  for (const Exact total : totals) gain += total * total / limits_.most;
  return gain;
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
    const auto [y, kind, first, end] = stated.conflicts[use->conflict];
    const std::size_t own = use->entry;
    if (kind == Conflict::kCycle) {
      own == first ? add(end - 1, y) : add(own - 1, -y);
      own == end - 1 ? add(first, y) : add(own + 1, -y);
    } else if (kind == Conflict::kOdd) {
      const std::size_t before = own == first ? end - 1 : own - 1;
      add(before, stated.entries[before].sign < 0 ? y : -y);
      add(own == end - 1 ? first : own + 1, stated.entries[own].sign < 0 ? y : -y);
    } else if (kind == Conflict::kRoom) {
      if (own != first) add_to(stated.entries[first].vertex, -Exact(y) * stated.entries[own].members);
      for (std::size_t i = first + 1; own == first && i < end; ++i)
        add_to(stated.entries[i].vertex, -Exact(y) * stated.entries[i].members);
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
  limits_ = stated.is_limited ? graph.limits() : ClusterLimits();
  scaled_bound_ = semidefinite_gain();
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
    require(conflict.kind == Conflict::kVector, "a cycle cannot vouch for prices");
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
  reduced.lift_limits();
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
