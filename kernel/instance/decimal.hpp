// Decimal numbers as they were written, so that 0.1 is a tenth.
#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "kernel/model/weight.hpp"

namespace cledit::detail {

// mantissa * 10^exponent, with no trailing zero in the mantissa, which holds at least 18 digits.
// Magnitudes from 1e20 on are infinite, and those far below 1e-400 are raised to that.
struct Decimal {
  static constexpr std::int64_t kInfiniteMantissa = std::numeric_limits<std::int64_t>::max();

  std::int64_t mantissa = 0;
  std::int16_t exponent = 0;
  bool rounded = false;  // Digits were lost on the way here.

  static Decimal of(Wide mantissa, int exponent = 0, bool rounded = false);
  static constexpr Decimal infinity() { return {kInfiniteMantissa}; }
  // Reads [sign] digits [. digits] [e [sign] digits], inf or infinity.
  static std::optional<Decimal> parse(std::string_view text);

  // The same, but digits that do not fit are cut off, and the result counts as exact.
  static std::optional<Decimal> parse_truncated(std::string_view text);

  bool is_infinite() const { return mantissa == kInfiniteMantissa || mantissa == -kInfiniteMantissa; }
  // Without an exponent.
  std::string text() const;
  // With an exponent, if that is much shorter.
  std::string short_text() const;
  double approximate() const;
  // The greatest number of units of 10^-decimals that is not above it, clamped to +-kInfinite.
  Weight floor_units(int decimals) const;

  Decimal operator-() const { return {-mantissa, exponent, rounded}; }
  // An infinite left operand prevails.
  Decimal operator+(const Decimal& other) const;
  Decimal operator/(std::int64_t divisor) const;
  bool operator==(const Decimal& other) const {
    return mantissa == other.mantissa && exponent == other.exponent;
  }
  std::strong_ordering operator<=>(const Decimal& other) const {
    return (*this == other ? 0 : (*this + -other).mantissa) <=> 0;
  }
};

}  // namespace cledit::detail
