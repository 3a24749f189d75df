// Signs that values which are read as similarities are distances.
#include <algorithm>
#include <cmath>
#include <span>
#include <tuple>
#include <vector>

#include "io/traps/traps.hpp"
#include "kernel/support/random.hpp"

namespace cledit::detail {
namespace {

// So many pairs are sampled, and up to so many of the least and of the greatest among them are looked at.
constexpr std::size_t kSampledPairs = 2000;
constexpr std::size_t kMostExtremePairs = 16;

// Quicker than Decimal::approximate(), whose last digits do not matter here.
double roughly(const Decimal& value) {
  return static_cast<double>(value.mantissa) * std::pow(10.0, value.exponent);
}

// The values of some vertices to all others.
class Neighbourhoods {
 public:
  struct Entry {
    Vertex other;
    double value;
  };

  Neighbourhoods(const Listing& listing, std::span<const ListedPair> chosen)
      : place_(listing.names.size(), kNone) {
    for (const ListedPair& pair : chosen) {
      for (const Vertex end : {pair.u, pair.v}) {
        if (place_[end] != kNone) continue;
        place_[end] = static_cast<unsigned char>(rows_.size());
        rows_.emplace_back();
      }
    }
    for (const auto& [u, v, weight, origin] : listing.pairs) {
      if (weight.is_infinite()) continue;
      if (place_[u] != kNone) rows_[place_[u]].push_back({v, roughly(weight)});
      if (place_[v] != kNone) rows_[place_[v]].push_back({u, roughly(weight)});
    }
  }

  // Ascending, since the pairs of the listing are.
  const std::vector<Entry>& of(Vertex v) const { return rows_[place_[v]]; }

 private:
  static constexpr unsigned char kNone = 4 * kMostExtremePairs;

  std::vector<unsigned char> place_;
  std::vector<std::vector<Entry>> rows_;
};

// The triples of listed pairs that some pairs are in.
struct Triples {
  double count = 0;
  double lopsided = 0;    // One side is longer than even squared distances allow.
  double difference = 0;  // Between the values of the two ends to the third vertex, in all.

  Triples(std::span<const ListedPair> pairs, const Neighbourhoods& around) {
    for (const ListedPair& pair : pairs) {
      const double own = roughly(pair.weight);
      auto next = around.of(pair.v).begin();
      const auto end = around.of(pair.v).end();
      for (const auto [third, value] : around.of(pair.u)) {
        while (next != end && next->other < third) ++next;
        if (next == end || next->other != third) continue;
        const double longest = std::max({own, value, next->value});
        ++count;
        lopsided += longest > 2.1 * (own + value + next->value - longest) ? 1 : 0;
        difference += std::abs(value - next->value);
      }
    }
  }

  bool keep_triangle_inequality() const { return count >= 4 && 20 * lopsided <= count; }
};

// Two close points have nearly the same distance to each third. Under similarities that goes for the pairs of
// the greatest values, and under distances for those of the least.
bool behave_as_distances(const Listing& listing, const std::optional<Decimal>& threshold) {
  const std::vector<ListedPair>& pairs = listing.pairs;
  if (std::ranges::any_of(pairs, [](const ListedPair& pair) { return pair.weight.mantissa < 0; }))
    return false;
  std::vector<std::tuple<double, std::size_t, std::size_t>> sample;
  const std::size_t size = std::min(pairs.size(), kSampledPairs);
  for (std::size_t i = 0; i < size; ++i) {
    const std::size_t at = size == pairs.size() ? i : mix(i) % pairs.size();
    if (!pairs[at].weight.is_infinite()) sample.emplace_back(roughly(pairs[at].weight), pairs[at].origin, at);
  }
  std::ranges::sort(sample);
  const std::size_t count =
      std::min({kMostExtremePairs, sample.size() / 3, std::size_t{listing.names.size()} / 2});
  if (count < 2 || std::get<0>(sample.front()) == std::get<0>(sample.back())) return false;
  std::vector<ListedPair> extremes;
  // A sample misses the pairs below the threshold if they are few, as near duplicates are.
  if (threshold && std::get<0>(sample[count - 1]) >= roughly(*threshold)) {
    for (auto pair = pairs.begin(); pair != pairs.end() && extremes.size() < count; ++pair) {
      if (pair->weight < *threshold) extremes.push_back(*pair);
    }
  }
  if (extremes.size() < 2) {
    extremes.clear();
    for (const auto& [value, origin, at] : std::span(sample).first(count)) extremes.push_back(pairs[at]);
  }
  const std::size_t low = extremes.size();
  for (const auto& [value, origin, at] : std::span(sample).last(count)) extremes.push_back(pairs[at]);
  const Neighbourhoods around(listing, extremes);
  const Triples least{std::span(extremes).first(low), around};
  const Triples greatest{std::span(extremes).last(count), around};
  // Among few triples, chance makes for more of a difference.
  const double factor = std::min(least.count, greatest.count) < 64 ? 3 : 2;
  return least.keep_triangle_inequality() && greatest.keep_triangle_inequality() &&
         factor * least.difference / least.count < greatest.difference / greatest.count;
}

// Without a threshold, a list that leaves many pairs out is an ordinary network, and so is a matrix of many
// zeros.
bool has_nearly_all_pairs(const Listing& listing) {
  const double size = listing.names.size();
  const auto counts = [&](const ListedPair& pair) { return !listing.is_matrix || pair.weight.mantissa != 0; };
  const double enough = listing.is_matrix ? size * (size - 1) / 3 : 0.45 * size * (size - 1);
  return static_cast<double>(listing.pairs.size()) >= enough &&
         static_cast<double>(std::ranges::count_if(listing.pairs, counts)) >= enough;
}

// Two vertices at distance 0 are alike, and those with a 0 in an adjacency matrix are mostly not.
bool zeros_join_alike_vertices(const Listing& listing) {
  std::vector<double> sums(listing.names.size());
  for (const ListedPair& pair : listing.pairs) {
    if (pair.weight.mantissa < 0) return false;
    for (const Vertex end : {pair.u, pair.v})
      sums[end] += pair.weight.is_infinite() ? 0 : pair.weight.approximate();
  }
  std::ptrdiff_t lead = 0;
  for (const auto& [u, v, weight, origin] : listing.pairs) {
    if (weight.mantissa == 0) lead += std::abs(sums[u] - sums[v]) <= 0.02 * sums[u] ? 1 : -1;
  }
  return lead >= 0;
}

// A lone vertex is often declared by a self-pair of 0, and an adjacency matrix has such a diagonal.
bool has_diagonal_of_distances(const Listing& listing, const std::vector<ListedPair>& self_pairs) {
  const auto is_zero = [](const ListedPair& pair) { return pair.weight.mantissa == 0; };
  if (self_pairs.empty() || !std::all_of(self_pairs.begin(), self_pairs.end(), is_zero)) return false;
  std::vector<char> has_zero(listing.names.size());
  for (const ListedPair& pair : self_pairs) has_zero[pair.u] = 1;
  const auto meets_zero = [&](const ListedPair& pair) {
    return has_zero[pair.u] != 0 || has_zero[pair.v] != 0;
  };
  return std::any_of(listing.pairs.begin(), listing.pairs.end(), meets_zero) &&
         zeros_join_alike_vertices(listing);
}

}  // namespace

std::string_view distance_hint(const Listing& listing, const std::vector<ListedPair>& self_pairs,
                               const ReadOptions& options) {
  if (options.values || !listing.distance_hint.empty()) return options.values ? "" : listing.distance_hint;
  if (options.threshold && has_diagonal_of_distances(listing, self_pairs))
    return listing.is_matrix ? "the matrix has a zero diagonal"
                             : "the table pairs vertices with themselves at 0";
  if (listing.has_values && (options.threshold || has_nearly_all_pairs(listing)) &&
      behave_as_distances(listing, options.threshold))
    return "the input keeps the triangle inequality, and its least values join the most alike vertices";
  return "";
}

}  // namespace cledit::detail
