#include "solver/verify/underpriced_set.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>

namespace cledit::detail::verify {
namespace {

constexpr std::uint64_t kMostStepsAtAVertex = std::uint64_t{1} << 36;
// With more open vertices than this for each member that fits, the dear tests drop next to none.
constexpr std::size_t kOpenPerRoom = 4;

template <class Number>
class UnderpricedSetSearch {
 public:
  // A forbidden pair gets a weight that outweighs all edges of either end. A set with such a pair is then
  // worth less than without one of those ends, so the underpriced sets of fewest members are the same as
  // before.
  explicit UnderpricedSetSearch(const Candidates& given)
      : size_(given.prices.size()),
        sizes_(given.members),
        tolls_(size_),
        heaviest_(size_),
        is_limited_(given.largest != kNoLimit) {
    State& state = start_;
    state.room = given.largest;
    Number most_edges;
    std::map<std::size_t, std::size_t> own_number;
    for (Vertex u = 0; u < size_; ++u) {
      prices_.emplace_back(given.prices[u]);
      for (const auto& [set, amount] : given.tolls[u])
        tolls_[u].push_back({own_number.try_emplace(set, own_number.size()).first->second, Number(amount)});
      Amount edges;
      for (Vertex t = 1; t < size_; ++t) edges += positive_part(given.weights[u * size_ + t]);
      state.gain.push_back(-prices_[u]);
      state.edges.emplace_back(edges.finite());
      most_edges = std::max(most_edges, Number((edges + positive_part(given.weights[u * size_])).finite()));
      if (u > 0) state.open.push_back(u);
    }
    members_in_.resize(own_number.size());
    matrix_.reserve(given.weights.size());
    for (const Amount& weight : given.weights)
      matrix_.push_back(weight.is_finite() ? Number(weight.finite()) : -(most_edges + 1));
    for (std::size_t at = 0; at < matrix_.size() && is_limited_; ++at)
      heaviest_[at / size_] = std::max(heaviest_[at / size_], matrix_[at]);
  }

  void run() { join(0, std::move(start_)); }

 private:
  struct Toll {
    std::size_t set;
    Number amount;
  };
  // By candidate: its weight to the members less its price, and at least its edges to the open ones.
  struct State {
    Number excess;  // Of the members' value over their charge.
    std::vector<Number> gain;
    std::vector<Number> edges;
    Group open;
    std::size_t room = 0;  // For further members.
  };

  Number weight(Vertex u, Vertex v) const { return matrix_[u * size_ + v]; }

  void count_steps(std::size_t steps) {
    require((steps_ += steps) < kMostStepsAtAVertex, "the search under these prices takes too long");
  }

  // The most that the open vertices but u add, if each adds its `amount`.
  template <class AmountOf>
  Number reach(Vertex u, const Group& open, AmountOf amount) {
    count_steps(open.size() + 1);
    Number sum;
    for (const Vertex t : open) sum += t == u ? Number() : positive_part(amount(t));
    return sum;
  }

  Number edges_of(Vertex u, const Group& open) {
    return reach(u, open, [&](Vertex t) { return weight(u, t); });
  }

  // No more open vertices can join than there is room, and each has an edge to the others at best. Drops
  // those with which even the best of the others do not suffice.
  void drop_for_lack_of_room(State& state) {
    std::erase_if(state.open, [&](Vertex u) { return sizes_[u] > state.room; });
    if (state.open.size() <= state.room) return;
    const auto promise = [&](Vertex u) { return 2 * state.gain[u] + state.edges[u]; };
    std::vector<Number> promises;
    for (const Vertex u : state.open) {
      state.edges[u] = std::min(state.edges[u], heaviest_[u] * (state.room - 1));
      promises.push_back(positive_part(promise(u)));
    }
    const auto others = promises.begin() + static_cast<std::ptrdiff_t>(state.room - 1);
    std::nth_element(promises.begin(), others, promises.end(), std::greater());
    const Number twice_rest = std::accumulate(promises.begin(), others, 2 * state.excess);
    std::erase_if(state.open, [&](Vertex u) { return twice_rest + std::min(promise(u), *others) <= 0; });
    count_steps(promises.size());
  }

  // Drops the open vertices that cannot be in a smallest underpriced set with the members, and returns
  // whether there still can be one. Each adds at most its gain and half of its edges. The dear tests are
  // repeated only once an eighth of the vertices have gone.
  bool narrow(State& state, std::size_t& open_when_tested) {
    auto& [excess, gain, edges, open, room] = state;
    const auto keep_if = [&state](auto test) {
      Group kept;
      std::copy_if(state.open.begin(), state.open.end(), std::back_inserter(kept), test);
      state.open = std::move(kept);
    };
    const auto pull = [&](Vertex t) { return state.gain[t] + prices_[t]; };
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
        const Number shared =
            reach(u, state.open, [&](Vertex t) { return weight(u, t) + weight(member, t); });
        return state.gain[u] + state.gain[member] + std::min<Number>(weight(u, member), 0) + shared > 0;
      });
    };
    for (;;) {
      if (is_limited_) drop_for_lack_of_room(state);
      keep_if(has_edges);
      Number twice_most = 2 * excess;
      for (const Vertex u : open) twice_most += positive_part(2 * gain[u] + edges[u]);
      const auto can_stay = [&](Vertex member) {
        return state.gain[member] + edges_of(member, state.open) > 0;
      };
      if (open.empty() || twice_most <= 0 || !std::all_of(members_.begin(), members_.end(), can_stay))
        return false;
      if (excess + reach(0, open, pull) <= 0) return false;
      if (8 * open.size() > 7 * open_when_tested || kOpenPerRoom * std::min(room, size_) < open.size())
        return true;
      keep_if(has_exact_edges);
      open_when_tested = open.size();
      keep_if(suits_members);
      if (open.size() < open_when_tested) keep_if(has_exact_edges);
    }
  }

  // All sets with u have been looked at. If u in the place of another loses nothing, sets with that need no
  // look.
  void drop_dominated(Vertex u, State& state) {
    Number own = state.gain[u];
    for (const Toll& toll : tolls_[u]) own -= toll.amount;
    const Group open = state.open;
    std::erase_if(state.open, [&](Vertex other) {
      const Number lead = own - state.gain[other];
      return lead >= 0 && (!is_limited_ || (sizes_[u] <= sizes_[other] && state.room > open.size())) &&
             lead >= reach(other, open, [&](Vertex t) { return weight(other, t) - weight(u, t); });
    });
  }

  void join(Vertex u, State state) {
    state.room -= sizes_[u];
    state.excess += state.gain[u];
    for (const Toll& toll : tolls_[u]) state.excess -= ++members_in_[toll.set] % 2 == 0 ? toll.amount : 0;
    require(state.excess <= 0, "a set is worth more than its prices");
    for (Vertex t = 0; t < size_; ++t) state.gain[t] += weight(u, t);
    members_.push_back(u);
    const auto promises_less = [&](Vertex a, Vertex b) {
      // The set needs one that the members pull. Under a limit, that narrows the search most.
      const bool is_pulled = state.gain[b] + prices_[b] > 0;
      if (is_limited_ && is_pulled != (state.gain[a] + prices_[a] > 0)) return is_pulled;
      return 2 * state.gain[a] + state.edges[a] < 2 * state.gain[b] + state.edges[b];
    };
    for (std::size_t open_when_tested = 2 * kMostCandidates; narrow(state, open_when_tested);) {
      const Vertex next = *std::max_element(state.open.begin(), state.open.end(), promises_less);
      std::erase(state.open, next);
      for (const Vertex t : state.open) state.edges[t] -= is_limited_ ? 0 : positive_part(weight(next, t));
      join(next, state);
      drop_dominated(next, state);
    }
    members_.pop_back();
    for (const Toll& toll : tolls_[u]) --members_in_[toll.set];
  }

  std::size_t size_;
  const std::vector<Vertex>& sizes_;
  std::vector<Number> prices_;
  std::vector<std::vector<Toll>> tolls_;
  std::vector<Number> heaviest_;  // The edge of each, under a limit.
  bool is_limited_;
  std::vector<Number> matrix_;
  State start_;
  Group members_;
  std::vector<std::size_t> members_in_;  // By odd set.
  std::uint64_t steps_ = 0;
};

}  // namespace

// 64 bits are quicker, and nearly always enough.
void refuse_underpriced_sets(const Candidates& candidates) try {
  UnderpricedSetSearch<Checked<Weight>>(candidates).run();
} catch (const Overflow&) {
  UnderpricedSetSearch<Exact>(candidates).run();
}

}  // namespace cledit::detail::verify
