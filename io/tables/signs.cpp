#include "io/tables/signs.hpp"

#include <algorithm>

#include "io/tables/weight_reader.hpp"

namespace cledit::detail {

std::optional<int> sign_in(std::string_view field) {
  if (field == "+" || field == "-") return field == "+" ? 1 : -1;
  const std::optional<Decimal> number = Decimal::parse(field);
  const bool is_sign = number == kOne || number == -kOne || number == Decimal();
  return is_sign ? std::optional(static_cast<int>(number->mantissa)) : std::nullopt;
}

void apply_sign(std::string_view field, Listing& listing, const Text& text) {
  ListedPair& pair = listing.pairs.back();
  const std::optional<int> sign = sign_in(field);
  if (!sign && pair.u == pair.v) return;
  if (!sign) text.fail(pair.origin, "the sign " + shown(field) + " is none of 1, -1, 0, + and -");
  pair.weight = *sign == 0 ? Decimal() : *sign < 0 ? -pair.weight : pair.weight;
}

void SignWatch::look(std::string_view field) {
  if (is_ruled_out()) return;
  const std::optional<int> sign =
      takes_bare_signs_ || (field != "+" && field != "-") ? sign_in(field) : std::nullopt;
  if (sign) {
    negatives_ += *sign < 0 ? 1 : 0;
  } else if (!is_empty_weight(field)) {
    negatives_ = -1;
  }
}

void SignWatch::finish(const Listing& listing, Notes& notes) const {
  const auto is_negative = [](const ListedPair& pair) { return pair.weight.mantissa < 0; };
  if (has_signs() && negatives_ != std::ranges::count_if(listing.pairs, is_negative))
    notes.warn(warning_of_signs(name_));
}

std::string warning_of_signs(const std::string& name) {
  return "the signs in " + shown(name) + " were not read; for sign times weight give --sign " + shown(name) +
         ", and else --sign none";
}

}  // namespace cledit::detail
