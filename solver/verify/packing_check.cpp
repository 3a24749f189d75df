#include "solver/verify/packing_check.hpp"

#include <algorithm>

namespace cledit::detail::verify {

// Sets load_ for u, from its uses.
void PackingCheck::gather(Vertex u, std::size_t& next_use, const StatedPacking& packing) {
  for (const Vertex v : loaded_) load_[v] = is_loaded_[v] = 0;
  loaded_.clear();
  for (; next_use < uses_.size() && uses_[next_use].entry.vertex == u; ++next_use) {
    const Conflict& conflict = packing.conflicts[uses_[next_use].conflict];
    const std::int64_t signed_multiplier = conflict.multiplier * uses_[next_use].entry.sign;
    for (std::size_t i = conflict.first; i < conflict.end; ++i) {
      const auto [v, sign] = packing.entries[i];
      if (v <= u) continue;
      load_[v] = plus(load_[v], times(signed_multiplier, sign));
      if (std::exchange(is_loaded_[v], 1) == 0) loaded_.push_back(v);
    }
  }
}

// L = sum (max(0, w) - max(0, w + load)) - sum y slack(b), where a pair without load adds nothing.
Wide PackingCheck::bound(const ProofGraph& graph, const StatedPacking& packing) {
  load_.resize(std::max<std::size_t>(load_.size(), graph.id_count()));
  is_loaded_.resize(load_.size());
  uses_.clear();
  for (std::size_t c = 0; c < packing.conflicts.size(); ++c) {
    for (std::size_t i = packing.conflicts[c].first; i < packing.conflicts[c].end; ++i)
      uses_.push_back({packing.entries[i], c});
  }
  std::stable_sort(uses_.begin(), uses_.end(),
                   [](const Use& a, const Use& b) { return a.entry.vertex < b.entry.vertex; });

  scaled_bound_ = 0;
  for (std::size_t i = 0; i < uses_.size();) {
    const Use first = uses_[i];
    std::int64_t entry = 0;
    for (; i < uses_.size() && uses_[i].entry.vertex == first.entry.vertex &&
           uses_[i].conflict == first.conflict;
         ++i) {
      entry += uses_[i].entry.sign;
    }
    const Weight slack = finite(times(entry, entry - 1) / 2);
    scaled_bound_ = minus(scaled_bound_, times(packing.conflicts[first.conflict].multiplier, slack));
  }
  const std::int64_t one = std::int64_t{1} << packing.shift;
  for (std::size_t next_use = 0; next_use < uses_.size();) {
    const Vertex u = uses_[next_use].entry.vertex;
    gather(u, next_use, packing);
    for (const Vertex v : loaded_) {
      const Weight weight = graph.weight(u, v);
      if (weight == kForbidden) continue;
      const Wide scaled = times(weight, one);
      scaled_bound_ =
          minus(plus(scaled_bound_, positive_part(scaled)), positive_part(plus(scaled, load_[v])));
    }
  }
  // Costs are integers.
  return scaled_bound_ <= 0 ? 0 : (scaled_bound_ - 1) / one + 1;
}

// A solution that goes against the sign of r = w + load costs at least L + |r|.
void PackingCheck::fix(ProofGraph& graph, const StatedPacking& packing, Weight target) {
  const std::int64_t one = std::int64_t{1} << packing.shift;
  const Wide room = minus(times(target - 1, one), scaled_bound_);
  const Group vertices = graph.vertices();
  std::vector<Pair> together;
  std::size_t next_use = 0;
  for (auto u = vertices.begin(); u != vertices.end(); ++u) {
    gather(*u, next_use, packing);
    for (auto v = u + 1; v != vertices.end(); ++v) {
      const Weight weight = graph.weight(*u, *v);
      if (weight == kForbidden) continue;
      const Wide reduced = plus(times(weight, one), load_[*v]);
      if (reduced > 0 && reduced > room) together.push_back({*u, *v});
      if (reduced < 0 && minus(0, reduced) > room) graph.forbid(*u, *v);
    }
  }
  graph.merge_pairs(together);
}

}  // namespace cledit::detail::verify
