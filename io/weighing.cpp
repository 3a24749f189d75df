#include "io/weighing.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "io/traps/traps.hpp"

namespace cledit::detail {
namespace {

constexpr double kLeastLogarithm = -200;

double logarithm(const Decimal& value) {
  return value.mantissa == 0
             ? kLeastLogarithm
             : std::max(kLeastLogarithm, std::log10(static_cast<double>(value.mantissa)) + value.exponent);
}

Decimal in_hundredths(double value) { return Decimal::of(std::llround(100 * value), -2); }

// Each returns the weight of an unlisted pair.
Decimal weigh_e_values(const Text& text, Listing& listing, const Decimal& threshold, Notes& notes) {
  const double level = std::log10(static_cast<double>(threshold.mantissa)) + threshold.exponent;
  for (ListedPair& pair : listing.pairs) {
    if (pair.weight.mantissa < 0)
      text.fail(pair.origin, "the e-value " + pair.weight.text() +
                                 " is negative; for logarithms give --values similarity or distance");
    pair.weight =
        pair.weight.is_infinite() ? -Decimal::infinity() : in_hundredths(level - logarithm(pair.weight));
  }
  notes.add("a weight is " + in_hundredths(level).text() + " minus log10 of the e-value");
  return in_hundredths(level);
}

Decimal weigh_distances(Listing& listing, const Decimal& threshold, Notes& notes) {
  for (ListedPair& pair : listing.pairs) pair.weight = -pair.weight + threshold;
  notes.add("a weight is " + threshold.text() + " minus the distance");
  return -threshold;
}

Decimal weigh_similarities(Listing& listing, const Decimal& threshold, Notes& notes) {
  for (ListedPair& pair : listing.pairs) pair.weight = pair.weight + -threshold;
  notes.add("a weight is the similarity minus " + threshold.text());
  return -threshold;
}

// Taken as free pairs, the zeros of an adjacency matrix would make one cluster of everything.
void unlist_zeros(Listing& listing, const ReadOptions& options, Notes& notes) {
  const auto is_zero = [](const ListedPair& pair) { return pair.weight.mantissa == 0; };
  if (std::erase_if(listing.pairs, is_zero) > 0 && !options.missing)
    notes.warn(
        "the matrix has no negative weight, so its zeros were read as non-edges of weight -1; --missing W "
        "gives them another");
}

}  // namespace

Decimal weigh(const Text& text, Listing& listing, const ReadOptions& options, bool notes_missing,
              Notes& notes) {
  const Values values = options.values.value_or(Values::kSimilarity);
  if (values != Values::kSimilarity && !listing.has_values && !listing.pairs.empty())
    text.fail(listing.pairs[0].origin, "the pairs have no values, so there is no use for --values");
  if (options.threshold && !listing.has_values && !listing.pairs.empty() && options.columns.empty() &&
      !options.value_column)
    notes.warn("the pairs have no values for --threshold to part, so each counts as of similarity 1");
  if (!options.values && !listing.distance_hint.empty())
    notes.warn(std::string(listing.distance_hint) +
               ", but its values were read as similarities; for distances give --values distance with "
               "--threshold T, and else --values similarity");

  const bool has_negative = std::any_of(listing.pairs.begin(), listing.pairs.end(),
                                        [](const ListedPair& pair) { return pair.weight.mantissa < 0; });
  Decimal missing = has_negative ? Decimal() : -kOne;
  std::string reason = has_negative ? ", since the list has negative weights" : "";
  if (!options.threshold) {
    if (listing.is_matrix && !has_negative) unlist_zeros(listing, options, notes);
    if (!has_negative && !options.missing && !listing.has_free_zeros) doubt_zeros(listing, notes);
    if (listing.has_unnamed_values && !options.values) doubt_times(text, listing.pairs, notes);
  } else if (values == Values::kSimilarity) {
    missing = weigh_similarities(listing, *options.threshold, notes);
    reason = ", as of similarity 0";
  } else {
    missing = values == Values::kDistance ? weigh_distances(listing, *options.threshold, notes)
                                          : weigh_e_values(text, listing, *options.threshold, notes);
    reason = "";
  }
  if (options.missing) {
    missing = *options.missing;
    reason = "";
  }
  const std::size_t size = listing.names.size();
  if (listing.pairs.size() >= size * (size - 1) / 2) return missing;
  if (notes_missing || options.threshold || options.missing)
    notes.add("unlisted pairs weigh " + missing.text() + reason);
  if (options.threshold && !options.missing) doubt_unlisted_pairs(listing, missing, options, notes);
  return missing;
}

}  // namespace cledit::detail
