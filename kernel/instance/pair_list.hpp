// From pairs with decimal weights, in any order and perhaps repeated, to an instance.
#pragma once

#include <optional>
#include <vector>

#include "kernel/instance/instance.hpp"

namespace cledit::detail {

// Unlisted pairs that are edges all have to be stored.
inline constexpr Vertex kMostVerticesOfPositiveMissing = 10'000;

struct ListedPair {
  Vertex u;
  Vertex v;
  Decimal weight;
  std::size_t origin;  // Where it was given, such as a line.
};

// Computed values often differ in their last digits, which is near.
enum class Duplicates { kRefuse, kFirst, kLast, kMin, kMax, kMean, kMedian, kSum, kRefuseUnlessNear };

struct Clash {
  ListedPair first;
  ListedPair second;
};

// Removes the self-pairs, and returns them.
std::vector<ListedPair> take_self_pairs(std::vector<ListedPair>& pairs);
// At most one for each vertex. Where `policy` cannot combine two weights, the first of each counts.
std::vector<Loop> loops_of(Vertex size, std::vector<ListedPair> self_pairs, Duplicates policy);

// Leaves each pair once, ascending, with u <= v. Returns two weights of one pair that `policy` cannot
// combine, if there are any; `pairs` is then of no use.
std::optional<Clash> combine_duplicates(Vertex size, std::vector<ListedPair>& pairs, Duplicates policy);

// Takes combined pairs, without self-pairs. Keeps as many decimals as fit in kMaxTotalWeight, and the sign of
// every weight. Throws std::range_error if not even integers fit, or a positive `missing` makes too many
// edges.
Instance make_instance(Vertex size, std::vector<ListedPair> pairs, Decimal missing);

}  // namespace cledit::detail
