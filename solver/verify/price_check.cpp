#include "solver/verify/price_check.hpp"

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include "solver/verify/underpriced_set.hpp"

namespace cledit::detail::verify {
namespace {

constexpr Vertex kListed = kNoVertex - 1;

// Finds the vertices that can be in an underpriced set of fewest members (underpriced_set.hpp), and has them
// searched. Vertices are numbered by their place in the order from here on.
class PriceSearch {
 public:
  PriceSearch(const ProofGraph& graph, const StatedPrices& stated)
      : graph_(graph),
        stated_(stated),
        rows_(stated.order.size()),
        tolls_of_(rows_.size()),
        heaviest_(rows_.size()),
        index_(rows_.size(), kNoVertex) {
    std::vector<Vertex> place(graph.id_count(), kNoVertex);
    for (Vertex i = 0; i < rows_.size(); ++i)
      require(std::exchange(place[stated.order[i]], i) == kNoVertex, "a vertex has two prices");
    for (Vertex i = 0; i < rows_.size(); ++i) {
      graph.for_each_listed(stated.order[i], [&](Vertex v, Amount weight) {
        rows_[place[v]].push_back({i, weight.stored()});
        heaviest_[i] = std::max(heaviest_[i], weight);
        is_local_ = is_local_ && weight <= -graph.unlisted(bulk(i) * graph.bulk(v));
      });
    }
    for (std::size_t set = 0; set < stated.tolls.size(); ++set) {
      for (const Vertex v : stated.odd_sets[set]) tolls_of_[place[v]].push_back({set, stated.tolls[set]});
    }
  }

  // Of the sets whose first vertex is v.
  void check_from(Vertex v) {
    Amount edges;
    for (const Arc& arc : after(v, v)) edges += positive_part(Amount::of(arc.weight));
    if (scaled(edges) <= price(v) || !has_room_to_gain(v, 1, heaviest_[v])) return;
    candidates_.assign(1, v);
    is_local_ ? gather_near(v) : gather_connected(v);
    std::erase_if(candidates_, [&](Vertex u) { return u != v && !can_be_together(v, u); });
    require(candidates_.size() <= kMostCandidates, "the prices leave too many vertices to be searched");
    refuse_underpriced_sets(among_candidates());
  }

 private:
  Exact price(Vertex v) const { return stated_.prices[v]; }
  Exact bulk(Vertex v) const { return graph_.bulk(stated_.order[v]); }
  Amount unlisted(Vertex u, Vertex v) const { return graph_.unlisted(bulk(u) * bulk(v)); }
  Amount scaled(Amount weight) const { return weight.times(power_of_two(stated_.shift)); }

  bool is_limited() const { return stated_.largest != kNoLimit; }
  Vertex members(Vertex v) const { return graph_.members(stated_.order[v]); }

  // Whether the weight of v to a set can exceed its price, if that to so many `others` of its members is
  // `weight`. Each further one adds the heaviest edge of v at most.
  bool has_room_to_gain(Vertex v, Vertex others, Amount weight) const {
    if (!is_limited()) return true;
    const Exact further = Exact(stated_.largest) - members(v) - others;
    return further >= 0 && scaled(weight + heaviest_[v].times(further)) > price(v);
  }
  bool can_be_together(Vertex v, Vertex u) const {
    if (!is_limited()) return true;
    const Amount weight = graph_.weight(stated_.order[v], stated_.order[u]);
    return has_room_to_gain(v, members(u), weight) && has_room_to_gain(u, members(v), weight);
  }

  // For a v that can gain with only one member u that it does not list. Each of the other members is near,
  // and adds at most its weights to u and v, and half of its edges to the rest, less its price.
  void drop_unlisted_without_partners(Vertex v, std::span<const Arc> near) {
    const Exact others = Exact(stated_.largest) - members(v) - 1;
    std::vector<Exact> without_pair;
    std::vector<Exact> extra(candidates_.size());
    for (Vertex i = 1 + static_cast<Vertex>(near.size()); i < candidates_.size(); ++i)
      index_[candidates_[i]] = i;
    for (const auto [t, v_to_t] : near) {
      const Amount own =
          scaled(Amount::of(v_to_t).times(2) + heaviest_[t].times(positive_part(others - 1))) - 2 * price(t);
      const auto twice_added = [&](Amount u_to_t) {
        return positive_part(own + scaled(u_to_t.times(2))).finite();
      };
      without_pair.push_back(twice_added(graph_.unlisted(bulk(t))));
      for (const auto [u, u_to_t] : after(t, v)) {
        if (index_[u] != kNoVertex)
          extra[index_[u]] += positive_part(twice_added(Amount::of(u_to_t)) - without_pair.back());
      }
    }
    std::sort(without_pair.begin(), without_pair.end(), std::greater());
    Exact twice_rest = -2 * price(v);
    for (std::size_t i = 0; i < without_pair.size() && others > i; ++i) twice_rest += without_pair[i];
    std::erase_if(candidates_, [&](Vertex u) {
      const Vertex i = std::exchange(index_[u], kNoVertex);
      return i != kNoVertex && scaled(unlisted(u, v).times(2)) + (twice_rest + extra[i] - 2 * price(u)) <= 0;
    });
  }

  // Edges connect the set, so under a limit it reaches only so many steps.
  void gather_connected(Vertex v) {
    std::size_t next = 0;
    for (std::size_t size = members(v); size < stated_.largest && next < candidates_.size(); ++size) {
      for (const std::size_t end = candidates_.size(); next < end; ++next) {
        for (const auto [u, weight] : after(candidates_[next], v)) {
          if (weight > 0 && std::exchange(index_[u], kListed) == kNoVertex) candidates_.push_back(u);
        }
      }
    }
    for (const Vertex u : candidates_) index_[u] = kNoVertex;
  }

  std::span<const Arc> after(Vertex v, Vertex last) const {
    return {std::partition_point(rows_[v].begin(), rows_[v].end(),
                                 [last](const Arc& arc) { return arc.to <= last; }),
            rows_[v].end()};
  }

  // Add the conditions of the members u and v, each times the bulk of the other. A third vertex t then adds
  // bulk(v) w_ut + bulk(u) w_vt. No edge outweighs its pair unlisted, so that is positive only if both list
  // t, and a vertex of bulk 0 has no edge. Between equal bulks, taking both members away counts their own
  // edge only once. A neighbour that fails supports no other, so the neighbours are thinned out first.
  void gather_near(Vertex v) {
    std::vector<Arc> near(after(v, v).begin(), after(v, v).end());
    for (std::size_t before = SIZE_MAX; near.size() < before;) {
      before = near.size();
      std::vector<Amount> support;
      for (const auto [u, stored] : near) {
        const Amount weight = Amount::of(stored);
        index_[u] = static_cast<Vertex>(support.size());
        support.push_back(weight.times(bulk(u) + bulk(v)) -
                          positive_part(weight).times(bulk(u) == bulk(v) ? bulk(u) : 0));
      }
      for (const auto [u, v_to_u] : near) {
        for (const auto [t, u_to_t] : after(u, u)) {
          if (index_[t] == kNoVertex) continue;
          support[index_[u]] += shared(v, u, u_to_t, near[index_[t]].weight);
          support[index_[t]] += shared(v, t, u_to_t, v_to_u);
        }
      }
      std::erase_if(near, [&](const Arc& arc) {
        return !suffices(support[std::exchange(index_[arc.to], kNoVertex)], v, arc.to);
      });
    }
    for (const Arc& arc : near) candidates_.push_back(arc.to);
    const Amount at_best = graph_.unlisted(bulk(v));
    if (!has_room_to_gain(v, 1, at_best)) return;
    gather_unlisted(v, near);
    if (!has_room_to_gain(v, 2, at_best.times(2))) drop_unlisted_without_partners(v, near);
  }

  void gather_unlisted(Vertex v, std::span<const Arc> near) {
    std::vector<std::pair<Vertex, Exact>> support;
    for (const Arc& arc : after(v, v)) index_[arc.to] = kListed;
    for (const auto [t, v_to_t] : near) {
      for (const auto [u, u_to_t] : after(t, v)) {
        if (index_[u] == kNoVertex) {
          index_[u] = static_cast<Vertex>(support.size());
          support.emplace_back(u, 0);
        }
        if (index_[u] != kListed) support[index_[u]].second += shared(v, u, u_to_t, v_to_t);
      }
    }
    for (const Arc& arc : after(v, v)) index_[arc.to] = kNoVertex;
    for (const auto& [u, amount] : support) {
      index_[u] = kNoVertex;
      if (suffices(unlisted(u, v).times(bulk(u) + bulk(v)) + amount, v, u)) candidates_.push_back(u);
    }
  }

  // No set in question holds a forbidden pair.
  Exact shared(Vertex v, Vertex u, Weight u_to_t, Weight v_to_t) const {
    if (u_to_t == kForbidden || v_to_t == kForbidden) return 0;
    return positive_part(bulk(v) * u_to_t + bulk(u) * v_to_t);
  }
  bool suffices(Amount support, Vertex v, Vertex u) const {
    return support > 0 && scaled(support) > bulk(v) * price(u) + bulk(u) * price(v);
  }

  const Candidates& among_candidates() {
    const std::size_t size = candidates_.size();
    auto& [prices, tolls, weights, sizes, largest] = among_;
    largest = stated_.largest;
    sizes.clear();
    prices.clear();
    tolls.clear();
    weights.resize(size * size);
    for (Vertex i = 0; i < size; ++i) {
      index_[candidates_[i]] = i;
      prices.push_back(price(candidates_[i]));
      sizes.push_back(members(candidates_[i]));
      tolls.emplace_back(tolls_of_[candidates_[i]]);
      weights[i * size + i] = 0;
      for (Vertex j = 0; j < i; ++j)
        weights[i * size + j] = weights[j * size + i] = scaled(unlisted(candidates_[i], candidates_[j]));
    }
    for (Vertex i = 0; i < size; ++i) {
      for (const auto [u, weight] : after(candidates_[i], candidates_[i])) {
        if (index_[u] != kNoVertex)
          weights[i * size + index_[u]] = weights[index_[u] * size + i] = scaled(Amount::of(weight));
      }
    }
    for (const Vertex u : candidates_) index_[u] = kNoVertex;
    return among_;
  }

  const ProofGraph& graph_;
  const StatedPrices& stated_;
  std::vector<std::vector<Arc>> rows_;  // They ascend.
  std::vector<std::vector<Candidates::Toll>> tolls_of_;
  std::vector<Amount> heaviest_;  // The edge of each, or 0.
  bool is_local_ = true;

  Group candidates_;
  std::vector<Vertex> index_;
  Candidates among_;
};

void check_core(const ProofGraph& graph, const StatedPrices& stated, PackingCheck& packing) {
  const auto size = static_cast<std::ptrdiff_t>(stated.core_size);
  auto price = stated.prices.end() - size;
  for (const Exact charge : packing.charges(graph, Group(stated.order.end() - size, stated.order.end()))) {
    const Exact covered = *price++ * power_of_two(packing.stated.shift) >> stated.shift;
    require(charge <= covered, "a vertex of the core is charged more than its price");
  }
}

}  // namespace

Exact check_prices(const ProofGraph& graph, const StatedPrices& stated, PackingCheck& core_packing) {
  PriceSearch search(graph, stated);
  if (stated.core_size > 0) check_core(graph, stated, core_packing);
  Amount twice_edges;
  Exact charges;
  for (Vertex i = 0; i < stated.order.size(); ++i) {
    if (i + stated.core_size < stated.order.size()) search.check_from(i);
    graph.for_each_listed(stated.order[i],
                          [&](Vertex, Amount weight) { twice_edges += positive_part(weight); });
    charges += stated.prices[i];
  }
  for (std::size_t set = 0; set < stated.tolls.size(); ++set)
    charges += stated.tolls[set] * (stated.odd_sets[set].size() / 2);
  // Values are integers, so the charges round down.
  return positive_part((twice_edges.finite() >> 1) - (charges >> stated.shift));
}

}  // namespace cledit::detail::verify
