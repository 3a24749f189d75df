#include "kernel/instance/pair_list.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <stdexcept>
#include <tuple>

namespace cledit::detail {
namespace {

void sort_pairs(Vertex size, std::vector<ListedPair>& pairs) {
  const auto precedes = [](const ListedPair& a, const ListedPair& b) {
    return std::tie(a.u, a.v, a.origin) < std::tie(b.u, b.v, b.origin);
  };
  if (std::is_sorted(pairs.begin(), pairs.end(), precedes)) return;
  std::vector<std::size_t> first(std::size_t{size} + 1);
  for (const ListedPair& pair : pairs) ++first[pair.u];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<ListedPair> sorted(pairs.size());
  for (const ListedPair& pair : pairs) sorted[--first[pair.u]] = pair;
  for (Vertex u = 0; u < size; ++u)
    std::sort(sorted.data() + first[u], sorted.data() + first[u + 1], precedes);
  pairs = std::move(sorted);
}

std::optional<Decimal> combined(const Decimal& earlier, const Decimal& later, Duplicates policy) {
  switch (policy) {
    case Duplicates::kRefuse:
      return earlier == later ? std::optional(earlier) : std::nullopt;
    case Duplicates::kRefuseUnlessNear:
      return earlier == later || std::abs(later.approximate() / earlier.approximate() - 1) < 1e-9
                 ? std::optional(earlier)
                 : std::nullopt;
    case Duplicates::kFirst:
      return earlier;
    case Duplicates::kLast:
      return later;
    case Duplicates::kMin:
      return std::min(earlier, later);
    case Duplicates::kMax:
      return std::max(earlier, later);
    default:
      break;
  }
  const Decimal sum = earlier + later;
  const bool overflows = sum.is_infinite() && !earlier.is_infinite() && !later.is_infinite();
  return overflows || (earlier.is_infinite() && earlier == -later) ? std::nullopt : std::optional(sum);
}

// The one or two that have the middle weights. It sorts the pairs.
std::span<ListedPair> middle_of(std::span<ListedPair> pairs) {
  std::ranges::sort(pairs, {}, &ListedPair::weight);
  return pairs.subspan((pairs.size() - 1) / 2, 2 - pairs.size() % 2);
}

// To the nearest unit, but never to zero, which would turn an edge into a non-edge.
Weight scale(const Decimal& weight, int decimals) {
  if (weight.exponent + decimals == 0) return std::clamp(weight.mantissa, kForbidden, kInfinite);
  if (weight.is_infinite() || weight.exponent + decimals >= 0) return weight.floor_units(decimals);
  const Decimal magnitude = weight.mantissa < 0 ? -weight : weight;
  const Weight units = std::max<Weight>(1, (magnitude + Decimal::of(5, -decimals - 1)).floor_units(decimals));
  return weight.mantissa < 0 ? -units : units;
}

// Visits each finite weight with the number of pairs that have it.
template <class Visit>
void for_each_weight(Vertex size, const std::vector<ListedPair>& pairs, const Decimal& missing, Visit visit) {
  for (auto run = pairs.begin(); run != pairs.end();) {
    const Decimal weight = run->weight;
    const auto differs = [&](const ListedPair& pair) {
      return pair.weight != weight || pair.weight.rounded != weight.rounded;
    };
    const auto end = std::find_if(run, pairs.end(), differs);
    if (!weight.is_infinite()) visit(weight, end - run);
    run = end;
  }
  if (!missing.is_infinite()) visit(missing, Weight{size} * (Weight{size} - 1) / 2 - std::ssize(pairs));
}

int choose_decimals(Vertex size, const std::vector<ListedPair>& pairs, const Decimal& missing) {
  int decimals = 0;
  int order = std::numeric_limits<int>::min() / 2;  // Some weight is at least 10^order.
  for_each_weight(size, pairs, missing, [&](const Decimal& weight, Weight) {
    decimals = std::max(decimals, -weight.exponent);
    if (weight.mantissa != 0) order = std::max<int>(order, weight.exponent);
  });
  const auto total_at = [&](int kept) {
    Wide total = 0;
    for_each_weight(size, pairs, missing, [&](const Decimal& weight, Weight count) {
      total += Wide{std::abs(scale(weight, kept))} * std::max<Weight>(count, 1);
    });
    return total;
  };
  for (decimals = std::min(decimals, 18 - order); decimals >= 0;) {
    const Wide total = total_at(decimals);
    if (total <= kMaxTotalWeight) return decimals;
    decimals -= std::max(
        1, static_cast<int>(std::log10(static_cast<double>(total) / static_cast<double>(kMaxTotalWeight))));
  }
  throw std::range_error(
      "the magnitudes of the weights add up to more than 2^60 (1.15e18), so costs would overflow; "
      "scale them down, or write inf and -inf for pairs that must be together or apart");
}

// A matrix often repeats one non-edge weight, which then need not be stored. The vote finds a majority.
Decimal usual_non_edge(const std::vector<ListedPair>& pairs) {
  Decimal leader;
  std::size_t lead = 0;
  for (const ListedPair& pair : pairs) {
    if (pair.weight.mantissa > 0) continue;
    if (lead == 0) leader = pair.weight;
    lead = pair.weight == leader ? lead + 1 : lead - 1;
  }
  return leader;
}

std::vector<ListedPair> completed(Vertex size, const std::vector<ListedPair>& pairs, const Decimal& missing) {
  if (size > kMostVerticesOfPositiveMissing) {
    throw std::range_error("a positive weight for unlisted pairs makes them all edges, which is limited to " +
                           std::to_string(kMostVerticesOfPositiveMissing) + " vertices");
  }
  std::vector<ListedPair> all;
  auto next = pairs.begin();
  for (Vertex u = 0; u < size; ++u) {
    for (Vertex v = u + 1; v < size; ++v) {
      const bool is_listed = next != pairs.end() && next->u == u && next->v == v;
      all.push_back(is_listed ? *next++ : ListedPair{u, v, missing, 0});
    }
  }
  return all;
}

}  // namespace

std::vector<ListedPair> take_self_pairs(std::vector<ListedPair>& pairs) {
  std::vector<ListedPair> taken;
  std::erase_if(pairs, [&](const ListedPair& pair) {
    if (pair.u == pair.v) taken.push_back(pair);
    return pair.u == pair.v;
  });
  return taken;
}

std::vector<Loop> loops_of(Vertex size, std::vector<ListedPair> self_pairs, Duplicates policy) {
  if (std::vector<ListedPair> pairs = self_pairs; !combine_duplicates(size, pairs, policy)) {
    self_pairs = std::move(pairs);
  } else {
    combine_duplicates(size, self_pairs, Duplicates::kFirst);
  }
  std::vector<Loop> loops(self_pairs.size());
  std::ranges::transform(self_pairs, loops.begin(), [](const ListedPair& pair) {
    return Loop{pair.u, pair.weight};
  });
  return loops;
}

std::optional<Clash> combine_duplicates(Vertex size, std::vector<ListedPair>& pairs, Duplicates policy) {
  for (ListedPair& pair : pairs) {
    if (pair.u > pair.v) std::swap(pair.u, pair.v);
  }
  sort_pairs(size, pairs);
  std::size_t kept = 0;
  for (std::size_t next = 0; next < pairs.size();) {
    const std::size_t first = next++;
    while (next < pairs.size() && pairs[next].u == pairs[first].u && pairs[next].v == pairs[first].v) ++next;
    std::span<ListedPair> same = std::span(pairs).subspan(first, next - first);
    if (policy == Duplicates::kMedian) same = middle_of(same);
    ListedPair pair = same[0];
    for (const ListedPair& later : same.subspan(1)) {
      const std::optional<Decimal> weight = combined(pair.weight, later.weight, policy);
      if (!weight) return Clash{pair, later};
      pair.weight = *weight;
    }
    if (same.size() > 1 && (policy == Duplicates::kMean || policy == Duplicates::kMedian))
      pair.weight = pair.weight / std::ssize(same);
    pairs[kept++] = pair;
  }
  pairs.resize(kept);
  return std::nullopt;
}

Instance make_instance(Vertex size, std::vector<ListedPair> pairs, Decimal missing) {
  const std::size_t all_pairs = std::size_t{size} * (std::size_t{size} - 1) / 2;
  if (missing.mantissa > 0 && pairs.size() < all_pairs) pairs = completed(size, pairs, missing);
  if (pairs.size() == all_pairs) missing = usual_non_edge(pairs);

  Instance instance;
  instance.decimals = choose_decimals(size, pairs, missing);
  for_each_weight(size, pairs, missing, [&](const Decimal& weight, Weight count) {
    if (weight.rounded || weight.exponent + instance.decimals < 0) instance.rounding_error += count;
  });
  std::vector<WeightedPair> scaled;
  scaled.reserve(pairs.size());
  for (const ListedPair& pair : pairs)
    scaled.push_back({pair.u, pair.v, scale(pair.weight, instance.decimals)});
  pairs = std::vector<ListedPair>();
  instance.graph = std::make_shared<const Graph>(size, scaled, scale(missing, instance.decimals));
  return instance;
}

}  // namespace cledit::detail
