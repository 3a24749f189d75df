#include "io/networks.hpp"

#include <algorithm>
#include <array>

#include "kernel/support/random.hpp"

namespace cledit::detail {
namespace {

// If each pair is listed as often as any other, such as once each way, repeats change no modularity.
bool has_uneven_repeats(const Listing& listing, bool has_loops) {
  std::vector<ListedPair> counts = listing.pairs;
  for (ListedPair& pair : counts) pair.weight = kOne;
  combine_duplicates(listing.names.size(), counts, Duplicates::kSum);
  const auto differ = [](const ListedPair& a, const ListedPair& b) { return a.weight != b.weight; };
  return counts.size() < listing.pairs.size() &&
         (has_loops || std::adjacent_find(counts.begin(), counts.end(), differ) != counts.end());
}

// A matrix that fills both triangles, but has some pair in only one, is of a directed graph.
bool is_lopsided(const Listing& listing) {
  std::array<std::uint64_t, 2> hashes{};
  for (const ListedPair& pair : listing.pairs) {
    if (pair.u != pair.v)
      hashes[pair.u < pair.v ? 0 : 1] +=
          mix(std::uint64_t{std::min(pair.u, pair.v)} << 32 | std::max(pair.u, pair.v));
  }
  return hashes[0] != 0 && hashes[1] != 0 && hashes[0] != hashes[1];
}

}  // namespace

Duplicates settle_network(const Text& text, Listing& listing, const ReadOptions& options, Notes& notes) {
  const auto is_self_pair = [](const ListedPair& pair) { return pair.u == pair.v; };
  std::erase_if(listing.pairs, [](const ListedPair& pair) { return pair.weight.mantissa == 0; });
  const bool counts_loops = options.counts_loops.value_or(listing.has_true_loops);
  if (!counts_loops && std::erase_if(listing.pairs, is_self_pair) > 0 && !options.counts_loops)
    notes.warn(
        "a pair of a vertex with itself was read as only declaring it; settle it with --loops count or "
        "ignore");
  for (const ListedPair& pair : listing.pairs) {
    if (pair.weight.mantissa < 0 || pair.weight.is_infinite())
      text.fail(pair.origin,
                "modularity takes no negative or infinite weight, such as " + pair.weight.text());
  }
  const bool has_loops = std::any_of(listing.pairs.begin(), listing.pairs.end(), is_self_pair);
  if (has_loops && !options.counts_loops) notes.add("self-loops count (see --loops)");
  if (listing.is_matrix && is_lopsided(listing)) listing.is_directed = listing.has_parallel_edges = true;
  if (listing.is_directed)
    notes.warn("the graph is directed, but this modularity ignores direction" +
               std::string(options.duplicates == Duplicates::kRefuse ? ", and arcs both ways add up" : ""));
  if (listing.has_parallel_edges) return Duplicates::kSum;
  if (options.duplicates == Duplicates::kRefuse && listing.duplicates == Duplicates::kRefuse &&
      !listing.is_matrix && has_uneven_repeats(listing, has_loops))
    notes.warn(
        "pairs that are listed again were read as one edge; give --duplicates sum if they are parallel edges "
        "or arcs, and else --duplicates first");
  return listing.duplicates;
}

}  // namespace cledit::detail
