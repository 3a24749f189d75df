#include "io/traps/distances.hpp"

#include <algorithm>
#include <cmath>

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

}  // namespace cledit::detail
