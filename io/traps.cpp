#include "io/traps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernel/model/clustering.hpp"
#include "kernel/model/unions.hpp"

namespace cledit::detail {
namespace {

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

// Whether edges connect a group in which no listed pair repels and most pairs are listed, and yet some member
// gains by leaving it, since each unlisted pair outweighs several of its edges.
bool unlisted_pairs_split_a_group(const Listing& listing, double cost_of_unlisted) {
  const Vertex size = listing.names.size();
  Unions unions(size);
  for (const ListedPair& pair : listing.pairs) {
    if (pair.weight.mantissa > 0) unions.join(pair.u, pair.v);
  }
  const Clustering group = unions.clustering();
  struct Tally {
    double degree = 0;
    double edges = 0;
    double members = 0;  // These are of the group that the vertex names.
    double pairs = 0;
  };
  std::vector<Tally> tallies(size);
  for (Vertex v = 0; v < size; ++v) ++tallies[group[v]].members;
  for (const auto& [u, v, weight, origin] : listing.pairs) {
    if (group[u] == group[v]) tallies[group[u]].pairs += weight.mantissa > 0 ? 1 : -HUGE_VAL;
  }
  // Two vertices that must be apart split it anyway.
  std::vector<std::size_t> last_met(size, SIZE_MAX);
  for (std::size_t i = 0; i < listing.groups.size(); ++i) {
    for (const Vertex v : listing.groups[i]) {
      if (std::exchange(last_met[group[v]], i) == i) tallies[group[v]].pairs = -HUGE_VAL;
    }
  }
  const auto is_dense = [&](Vertex v) {
    const Tally& own = tallies[group[v]];
    return 4 * own.pairs > own.members * (own.members - 1);
  };
  for (const auto& [u, v, weight, origin] : listing.pairs) {
    if (group[u] != group[v] || !is_dense(u)) continue;
    for (const Vertex end : {u, v}) {
      ++tallies[end].degree;
      tallies[end].edges += weight.approximate();
    }
  }
  for (Vertex v = 0; v < size; ++v) {
    const double unlisted = tallies[group[v]].members - 1 - tallies[v].degree;
    if (is_dense(v) && cost_of_unlisted * std::min(unlisted, tallies[v].degree / 2) > tallies[v].edges)
      return true;
  }
  return false;
}

}  // namespace

// A lone vertex is often declared by a self-pair of 0, and an adjacency matrix has such a diagonal.
std::string_view distance_hint(const Listing& listing, const std::vector<ListedPair>& self_pairs,
                               const ReadOptions& options) {
  if (options.values || !listing.distance_hint.empty()) return options.values ? "" : listing.distance_hint;
  const auto is_zero = [](const ListedPair& pair) { return pair.weight.mantissa == 0; };
  if (!options.threshold || self_pairs.empty() || !std::all_of(self_pairs.begin(), self_pairs.end(), is_zero))
    return "";
  std::vector<char> has_zero(listing.names.size());
  for (const ListedPair& pair : self_pairs) has_zero[pair.u] = 1;
  const auto meets_zero = [&](const ListedPair& pair) {
    return has_zero[pair.u] != 0 || has_zero[pair.v] != 0;
  };
  if (std::none_of(listing.pairs.begin(), listing.pairs.end(), meets_zero) ||
      !zeros_join_alike_vertices(listing))
    return "";
  return listing.is_matrix ? "the matrix has a zero diagonal"
                           : "the table pairs vertices with themselves at 0";
}

void doubt_unlisted_pairs(const Listing& listing, const Decimal& missing, const ReadOptions& options,
                          Notes& notes) {
  if (missing.mantissa > 0) {
    notes.warn("under this threshold every unlisted pair attracts, with the weight " + missing.text() +
               "; --missing W gives them another, such as 0 or -1");
  } else if (options.values.value_or(Values::kSimilarity) == Values::kSimilarity && listing.has_values &&
             unlisted_pairs_split_a_group(listing, -missing.approximate())) {
    notes.warn("unlisted pairs weigh " + missing.text() +
               ", and alone split a group whose listed pairs all attract; if they were only never scored, "
               "give --missing 0 or a small negative weight");
  }
}

}  // namespace cledit::detail
