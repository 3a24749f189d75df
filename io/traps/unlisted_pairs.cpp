// Warnings that the unlisted pairs weigh something else than the user has in mind.
#include <algorithm>
#include <cmath>
#include <utility>

#include "io/traps/traps.hpp"
#include "kernel/model/clustering.hpp"
#include "kernel/model/unions.hpp"

namespace cledit::detail {
namespace {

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

void doubt_zeros(const Listing& listing, Notes& notes) {
  if (std::ranges::none_of(listing.pairs, [](const ListedPair& pair) { return pair.weight.mantissa == 0; }))
    return;
  notes.warn(
      "the list has no negative weight, and its zeros were read as free pairs, which repel less than an "
      "unlisted pair; for labels of 0 and 1 give --threshold 0.5, and else --missing W, such as -1");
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
