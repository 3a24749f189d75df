#include "branching/incumbent/greedy_contraction.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <queue>
#include <tuple>

#include "kernel/model/clustering.hpp"
#include "kernel/model/unions.hpp"
#include "kernel/support/pair_index.hpp"

namespace cledit::detail {
namespace {

// An offer whose priority has fallen below this share waits again.
constexpr double kLeastPriorityKept = 0.7;

// A cluster is named by one of its vertices. The one with fewer links gives them to the other.
//
// Links are merged by `priority(link, weight, size, other_size)`, which may not rise with the sizes.
template <class Priority>
class Contractor {
 public:
  Contractor(const Graph& graph, Priority priority, Meter& meter)
      : largest_(graph.cluster_limits().largest),
        priority_(priority),
        meter_(meter),
        unions_(graph.size()),
        rows_(graph.size()),
        index_(graph.size(), false) {
    links_.reserve(graph.arc_count() / 2);
    index_.reserve(graph.arc_count() * 3 / 4);
    for (Vertex u = 0; u < graph.size() && !meter.stopped(); ++u) {
      rows_[u].members = graph.members(u);
      for (const Arc& arc : graph.arcs(u)) index_.prefetch(u, arc.to);
      for (const auto [v, weight] : graph.arcs(u)) {
        if (v < u) continue;
        const auto link = index_.at(u, v) = static_cast<std::uint32_t>(links_.size());
        links_.push_back({{u, v}, {}, weight});
        attach(link, 0);
        attach(link, 1);
        if (weight > 0) given_.push_back(offer_of(link));
      }
      meter.count(1 + kWorkPerLink * graph.arcs(u).size());
    }
    if (!meter.stopped()) std::sort(given_.begin(), given_.end());
  }

  Clustering run() {
    while (!(given_.empty() && changed_.empty()) && !meter_.stopped()) {
      const bool is_given = changed_.empty() || (!given_.empty() && changed_.top() < given_.back());
      const Offer offer = is_given ? given_.back() : changed_.top();
      is_given ? given_.pop_back() : changed_.pop();
      meter_.count(kWorkPerLink);
      const auto& [ends, next, weight] = links_[offer.link];
      if (weight != offer.weight || rows_[ends[0]].members + rows_[ends[1]].members > largest_) continue;
      const Offer now = offer_of(offer.link);
      if (now.priority >= kLeastPriorityKept * offer.priority) {
        merge(links_[offer.link]);
      } else {
        changed_.push(now);
      }
    }
    return unions_.clustering();
  }

 private:
  static constexpr Work kWorkPerLink = 55;
  static constexpr std::uint32_t kEnd = PairIndex::kAbsent;
  static constexpr Weight kGone = kInfinite;

  struct Link {
    std::array<Vertex, 2> ends;
    std::array<std::uint32_t, 2> next;  // In the row of each end.
    Weight weight;
  };
  struct Row {
    std::uint32_t first = kEnd;
    std::uint32_t length = 0;
    float size = 1;  // Of the cluster.
    Vertex members = 1;
  };
  struct Offer {
    float priority;
    std::uint32_t link;
    Weight weight;  // The offer is stale if its link has another by now.

    bool operator<(const Offer& other) const {
      return std::tie(priority, weight, link) < std::tie(other.priority, other.weight, other.link);
    }
  };

  Offer offer_of(std::uint32_t link) const {
    const auto& [ends, next, weight] = links_[link];
    return {priority_(link, static_cast<float>(weight), rows_[ends[0]].size, rows_[ends[1]].size), link,
            weight};
  }

  void attach(std::uint32_t link, std::size_t side) {
    Row& row = rows_[links_[link].ends[side]];
    links_[link].next[side] = std::exchange(row.first, link);
    ++row.length;
  }

  void merge(Link& merged) {
    auto [giver, taker] = merged.ends;
    if (rows_[giver].length > rows_[taker].length) std::swap(giver, taker);
    merged.weight = kGone;
    rows_[taker].size += rows_[giver].size;
    rows_[taker].members += rows_[giver].members;
    unions_.join(giver, taker);
    meter_.count(kWorkPerLink * rows_[giver].length);
    for (std::uint32_t next = rows_[giver].first; next != kEnd;) {
      const std::size_t side = links_[next].ends[0] == giver ? 0 : 1;
      const std::uint32_t link = std::exchange(next, links_[next].next[side]);
      if (links_[link].weight != kGone) hand_over(link, side, taker);
    }
  }

  void hand_over(std::uint32_t link, std::size_t side, Vertex taker) {
    std::uint32_t& known = index_.at(taker, links_[link].ends[1 - side]);
    if (known == PairIndex::kAbsent) {
      known = link;
      links_[link].ends[side] = taker;
      return attach(link, side);
    }
    Weight& sum = links_[known].weight;
    sum = add_weights(sum, std::exchange(links_[link].weight, kGone));
    if (sum > 0) changed_.push(offer_of(known));
  }

  std::size_t largest_;
  Priority priority_;
  Meter& meter_;
  Unions unions_;
  std::vector<Link> links_;
  std::vector<Row> rows_;
  PairIndex index_;
  std::vector<Offer> given_;  // In ascending order.
  std::priority_queue<Offer> changed_;
};

}  // namespace

Clustering contract_greedily(const Graph& graph, Meter& meter) {
  const auto priority = [](std::uint32_t, float weight, float, float) { return weight; };
  return Contractor(graph, priority, meter).run();
}

Clustering contract_in_balance(const Graph& graph, std::uint64_t seed, Meter& meter) {
  const auto priority = [seed](std::uint32_t link, float weight, float size, float other_size) {
    const float noise = static_cast<float>(mix(seed + link) >> 40) * 0x1p-25F;
    return (1 + noise) * weight / std::sqrt(seed % 2 == 0 ? size + other_size : size * other_size);
  };
  return Contractor(graph, priority, meter).run();
}

}  // namespace cledit::detail
