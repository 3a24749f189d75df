#include "io/tables/signs.hpp"

#include "io/tables/weight_reader.hpp"
#include "kernel/support/random.hpp"

namespace cledit::detail {

std::optional<int> sign_in(std::string_view field) {
  if (field == "+" || field == "-") return field == "+" ? 1 : -1;
  const std::optional<Decimal> number = number_in(field);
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

void SignWatch::look(std::string_view field, std::size_t line) {
  if (is_ruled_out()) return;
  const std::optional<int> sign =
      takes_bare_signs_ || (field != "+" && field != "-") ? sign_in(field) : std::nullopt;
  is_ruled_out_ = !sign && !is_empty_weight(field);
  if (sign == -1) negatives_ += mix(line);
}

void SignWatch::finish(const Listing& listing, Notes& notes) const {
  if (!has_signs()) return;
  std::uint64_t of_values = 0;
  for (const ListedPair& pair : listing.pairs) of_values += pair.weight.mantissa < 0 ? mix(pair.origin) : 0;
  if (negatives_ != of_values) notes.warn(warning_of_signs(name_));
}

std::string warning_of_signs(const std::string& name) {
  return "the signs in " + shown(name) + " were not read; for sign times weight give --sign " + shown(name) +
         ", and else --sign none";
}

}  // namespace cledit::detail
