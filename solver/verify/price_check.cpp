#include "solver/verify/price_check.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <span>
#include <utility>

namespace cledit::detail::verify {
namespace {

// With these limits no sum below leaves 64 bits.
constexpr Weight kLargestAmount = Weight{1} << 49;
constexpr Weight kBarred = -(Weight{1} << 60);
constexpr Vertex kListed = kNoVertex - 1;
constexpr std::size_t kMostCandidates = 1024;
constexpr std::uint64_t kMostStepsAtAVertex = std::uint64_t{1} << 36;

// If any set is underpriced, a smallest one is. No part of that is underpriced, so taking a part away lowers
// its excess. Sets that cannot meet this for one member, for two, or for all members so far need not be
// looked at.
class PriceSearch {
 public:
  // Vertices are numbered by their place in the order from here on.
  PriceSearch(const ProofGraph& graph, const StatedPrices& stated)
      : graph_(graph),
        stated_(stated),
        rows_(stated.order.size()),
        odd_sets_of_(rows_.size()),
        index_(rows_.size(), kNoVertex),
        members_in_(stated.tolls.size()) {
    std::vector<Vertex> place(graph.id_count(), kNoVertex);
    for (Vertex i = 0; i < rows_.size(); ++i)
      require(std::exchange(place[stated.order[i]], i) == kNoVertex, "a vertex has two prices");
    for (Vertex i = 0; i < rows_.size(); ++i) {
      require(stated.prices[i] <= kLargestAmount, "a price is too large");
      graph.for_each_listed(stated.order[i], [&](Vertex v, Weight weight) {
        rows_[place[v]].push_back({i, scaled(weight)});
        is_local_ = is_local_ && weight <= -graph.unlisted(bulk(i) * graph.bulk(v));
      });
    }
    for (Vertex set = 0; set < stated.tolls.size(); ++set) {
      require(stated.tolls[set] <= kLargestAmount, "a toll is too large");
      for (const Vertex v : stated.odd_sets[set]) odd_sets_of_[place[v]].push_back(set);
    }
  }

  // Of the sets whose first vertex is v.
  void check_from(Vertex v) {
    Wide edges = 0;
    for (const Arc& arc : after(v, v)) edges += positive_part(arc.weight);
    if (edges <= price(v)) return;
    candidates_.assign(1, v);
    if (is_local_) gather_near(v);
    for (Vertex u = v + 1; u < rows_.size() && !is_local_; ++u) candidates_.push_back(u);
    require(candidates_.size() <= kMostCandidates, "the prices leave too many vertices to be searched");
    load_matrix();
    steps_ = 0;
    State state{0, {}, {}, Group(candidates_.size() - 1)};
    std::iota(state.open.begin(), state.open.end(), Vertex{1});
    for (Vertex i = 0; i < candidates_.size(); ++i) {
      state.gain.push_back(-price(candidates_[i]));
      state.edges.push_back(edges_of(i, state.open));
    }
    join(0, std::move(state));
  }

 private:
  Weight price(Vertex v) const { return stated_.prices[v]; }
  Weight bulk(Vertex v) const { return graph_.bulk(stated_.order[v]); }
  Weight unlisted(Vertex u, Vertex v) const { return scaled(graph_.unlisted(bulk(u) * bulk(v))); }

  // A non-edge that is taken as lighter only makes sets worth more.
  Weight scaled(Weight weight) const {
    const Wide amount = times(weight, Weight{1} << stated_.shift);
    require(amount <= kLargestAmount, "an edge is too heavy for prices");
    return static_cast<Weight>(std::max<Wide>(amount, -kLargestAmount));
  }

  std::span<const Arc> after(Vertex v, Vertex last) const {
    return {std::partition_point(rows_[v].begin(), rows_[v].end(),
                                 [last](const Arc& arc) { return arc.to <= last; }),
            rows_[v].end()};
  }

  // Add the conditions of the members u and v, each times the bulk of the other. A third vertex t then adds
  // bulk(v) w_ut + bulk(u) w_vt. No edge outweighs its pair unlisted, so that is positive only if both list
  // t.
  // Between equal bulks, taking both members away counts their own edge only once. A neighbour that fails
  // supports no other, so the neighbours are thinned out first.
  void gather_near(Vertex v) {
    std::vector<Arc> near(after(v, v).begin(), after(v, v).end());
    for (std::size_t before = SIZE_MAX; near.size() < before;) {
      before = near.size();
      std::vector<Wide> support;
      for (const auto [u, weight] : near) {
        index_[u] = static_cast<Vertex>(support.size());
        support.push_back(times(bulk(u) + bulk(v), weight) -
                          (bulk(u) == bulk(v) ? positive_part(times(bulk(u), weight)) : 0));
      }
      for (const auto [u, v_to_u] : near) {
        for (const auto [t, u_to_t] : after(u, u)) {
          if (index_[t] == kNoVertex) continue;
          support[index_[u]] += shared(v, u, u_to_t, near[index_[t]].weight);
          support[index_[t]] += shared(v, t, u_to_t, v_to_u);
        }
      }
      std::erase_if(near, [&](const Arc& arc) {
        return support[std::exchange(index_[arc.to], kNoVertex)] <= needed(v, arc.to);
      });
    }
    for (const Arc& arc : near) candidates_.push_back(arc.to);
    gather_unlisted(v, near);
  }

  void gather_unlisted(Vertex v, std::span<const Arc> near) {
    std::vector<std::pair<Vertex, Wide>> support;
    for (const Arc& arc : after(v, v)) index_[arc.to] = kListed;
    for (const auto [t, v_to_t] : near) {
      for (const auto [u, u_to_t] : after(t, v)) {
        if (index_[u] == kNoVertex) {
          index_[u] = static_cast<Vertex>(support.size());
          support.emplace_back(u, times(bulk(u) + bulk(v), unlisted(u, v)));
        }
        if (index_[u] != kListed) support[index_[u]].second += shared(v, u, u_to_t, v_to_t);
      }
    }
    for (const Arc& arc : after(v, v)) index_[arc.to] = kNoVertex;
    for (const auto& [u, amount] : support) {
      index_[u] = kNoVertex;
      if (amount > needed(v, u)) candidates_.push_back(u);
    }
  }

  Wide shared(Vertex v, Vertex u, Weight u_to_t, Weight v_to_t) const {
    return positive_part(times(bulk(v), u_to_t) + times(bulk(u), v_to_t));
  }
  Wide needed(Vertex v, Vertex u) const { return times(bulk(v), price(u)) + times(bulk(u), price(v)); }

  void load_matrix() {
    const std::size_t size = candidates_.size();
    matrix_.resize(size * size);
    for (Vertex i = 0; i < size; ++i) {
      index_[candidates_[i]] = i;
      for (Vertex j = 0; j < size; ++j)
        matrix_[i * size + j] = i == j ? 0 : unlisted(candidates_[i], candidates_[j]);
    }
    for (Vertex i = 0; i < size; ++i) {
      for (const auto [u, weight] : after(candidates_[i], candidates_[i])) {
        if (index_[u] != kNoVertex) matrix_[i * size + index_[u]] = matrix_[index_[u] * size + i] = weight;
      }
    }
    for (const Vertex u : candidates_) index_[u] = kNoVertex;
  }

  // From here on, vertices are indices of candidates_.
  Weight weight(Vertex u, Vertex v) const { return matrix_[u * candidates_.size() + v]; }

  // The most that the open vertices but u add, if each adds its `amount`.
  template <class Amount>
  Weight reach(Vertex u, const Group& open, Amount amount) {
    require((steps_ += open.size() + 1) < kMostStepsAtAVertex,
            "the search under these prices takes too long");
    Weight sum = 0;
    for (const Vertex t : open) sum += t == u ? 0 : std::max<Weight>(0, amount(t));
    return sum;
  }

  Weight edges_of(Vertex u, const Group& open) {
    return reach(u, open, [&](Vertex t) { return weight(u, t); });
  }

  // By candidate: its weight to the members less its price, and at least its edges to the open ones.
  struct State {
    Weight excess;  // Of the members' value over their charge.
    std::vector<Weight> gain;
    std::vector<Weight> edges;
    Group open;
  };

  // Drops the open vertices that cannot be in a smallest underpriced set with the members, and returns
  // whether there still can be one. Each adds at most its gain and half of its edges. The dear tests are
  // repeated only once an eighth of the vertices have gone.
  bool narrow(State& state, std::size_t& open_when_tested) {
    auto& [excess, gain, edges, open] = state;
    const auto keep_if = [&state](auto test) {
      Group kept;
      std::copy_if(state.open.begin(), state.open.end(), std::back_inserter(kept), test);
      state.open = std::move(kept);
    };
    const auto pull = [&](Vertex t) { return state.gain[t] + price(candidates_[t]); };
    const auto has_edges = [&](Vertex u) { return state.gain[u] + state.edges[u] > 0; };
    const auto has_exact_edges = [&](Vertex u) {
      return state.gain[u] + (state.edges[u] = edges_of(u, state.open)) > 0;
    };
    const auto suits_members = [&](Vertex u) {
      if (state.excess + state.gain[u] +
              reach(u, state.open, [&](Vertex t) { return pull(t) + weight(u, t); }) <=
          0)
        return false;
      return std::all_of(members_.rbegin(), members_.rend(), [&](Vertex member) {
        const Weight shared =
            reach(u, state.open, [&](Vertex t) { return weight(u, t) + weight(member, t); });
        return state.gain[u] + state.gain[member] + std::min<Weight>(weight(u, member), 0) + shared > 0;
      });
    };
    for (;;) {
      keep_if(has_edges);
      Wide twice_most = 2 * Wide{excess};
      for (const Vertex u : open) twice_most += positive_part(2 * gain[u] + edges[u]);
      const auto can_stay = [&](Vertex member) {
        return state.gain[member] + edges_of(member, state.open) > 0;
      };
      if (open.empty() || twice_most <= 0 || !std::all_of(members_.begin(), members_.end(), can_stay))
        return false;
      if (excess + reach(0, open, pull) <= 0) return false;
      if (8 * open.size() > 7 * open_when_tested) return true;
      keep_if(has_exact_edges);
      open_when_tested = open.size();
      keep_if(suits_members);
      if (open.size() < open_when_tested) keep_if(has_exact_edges);
    }
  }

  // All sets with u have been looked at. If u in the place of another loses nothing, sets with that need no
  // look.
  void drop_dominated(Vertex u, State& state) {
    Wide own = state.gain[u];
    for (const Vertex set : odd_sets_of_[candidates_[u]]) own -= stated_.tolls[set];
    const Group open = state.open;
    std::erase_if(state.open, [&](Vertex other) {
      const Wide lead = own - state.gain[other];
      return lead >= 0 &&
             lead >= reach(other, open, [&](Vertex t) { return weight(other, t) - weight(u, t); });
    });
  }

  void join(Vertex u, State state) {
    Wide excess = Wide{state.excess} + state.gain[u];
    for (const Vertex set : odd_sets_of_[candidates_[u]])
      excess -= ++members_in_[set] % 2 == 0 ? stated_.tolls[set] : 0;
    require(excess <= 0, "a set is worth more than its prices");
    state.excess = static_cast<Weight>(std::max<Wide>(excess, kBarred));
    for (Vertex t = 0; t < candidates_.size(); ++t) state.gain[t] += weight(u, t);
    members_.push_back(u);
    const auto promises_less = [&](Vertex a, Vertex b) {
      return 2 * state.gain[a] + state.edges[a] < 2 * state.gain[b] + state.edges[b];
    };
    for (std::size_t open_when_tested = 2 * kMostCandidates; narrow(state, open_when_tested);) {
      const Vertex next = *std::max_element(state.open.begin(), state.open.end(), promises_less);
      std::erase(state.open, next);
      for (const Vertex t : state.open) state.edges[t] -= std::max<Weight>(0, weight(next, t));
      join(next, state);
      drop_dominated(next, state);
    }
    members_.pop_back();
    for (const Vertex set : odd_sets_of_[candidates_[u]]) --members_in_[set];
  }

  const ProofGraph& graph_;
  const StatedPrices& stated_;
  std::vector<std::vector<Arc>> rows_;  // Scaled, and ascending.
  std::vector<Group> odd_sets_of_;
  bool is_local_ = true;

  Group candidates_;
  std::vector<Vertex> index_;
  std::vector<Weight> matrix_;
  Group members_;
  std::vector<std::size_t> members_in_;  // By odd set.
  std::uint64_t steps_ = 0;
};

void check_core(const ProofGraph& graph, const StatedPrices& stated, PackingCheck& packing) {
  const auto size = static_cast<std::ptrdiff_t>(stated.core_size);
  auto price = stated.prices.end() - size;
  for (const Wide charge : packing.charges(graph, Group(stated.order.end() - size, stated.order.end()))) {
    const Wide covered = times(*price++, Weight{1} << packing.stated.shift) >> stated.shift;
    require(charge <= covered, "a vertex of the core is charged more than its price");
  }
}

}  // namespace

Wide check_prices(const ProofGraph& graph, const StatedPrices& stated, PackingCheck& core_packing) {
  PriceSearch search(graph, stated);
  if (stated.core_size > 0) check_core(graph, stated, core_packing);
  Wide twice_edges = 0;
  Wide charges = 0;
  for (Vertex i = 0; i < stated.order.size(); ++i) {
    if (i + stated.core_size < stated.order.size()) search.check_from(i);
    graph.for_each_listed(stated.order[i], [&](Vertex, Weight weight) {
      twice_edges = plus(twice_edges, positive_part(weight));
    });
    charges = plus(charges, stated.prices[i]);
  }
  for (std::size_t set = 0; set < stated.tolls.size(); ++set)
    charges = plus(charges, times(stated.tolls[set], std::ssize(stated.odd_sets[set]) / 2));
  // Values are integers, so the charges round down.
  return positive_part(twice_edges / 2 - (charges >> stated.shift));
}

}  // namespace cledit::detail::verify
