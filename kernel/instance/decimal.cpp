#include "kernel/instance/decimal.hpp"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/predicate.hpp>
#include <charconv>
#include <cstdlib>

#include "kernel/support/ascii.hpp"

namespace cledit::detail {
namespace {

constexpr Wide kMantissaLimit = Wide{1} << 62;
constexpr int kInfiniteFrom = 20;
constexpr int kLeastExponent = -400;

constexpr std::array<Wide, 39> kPowersOfTen = [] {
  std::array<Wide, 39> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

// `exponent` is from 0 to 38.
constexpr Wide power_of_ten(int exponent) { return kPowersOfTen[static_cast<std::size_t>(exponent)]; }

bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::optional<int> parse_exponent(std::string_view text) {
  if (text.empty()) return 0;
  if (text[0] != 'e' && text[0] != 'E') return std::nullopt;
  text.remove_prefix(1);
  const bool negative = take_sign(text);
  if (text.empty() || !std::all_of(text.begin(), text.end(), is_digit)) return std::nullopt;
  int exponent = 0;
  for (const char digit : text) exponent = std::min(10 * exponent + (digit - '0'), 100'000'000);
  return negative ? -exponent : exponent;
}

}  // namespace

Decimal Decimal::of(Wide mantissa, int exponent, bool rounded) {
  if (mantissa == 0) return {0, 0, rounded};
  const std::int64_t sign = mantissa < 0 ? -1 : 1;
  Wide wide = sign * mantissa;
  int last_dropped = 0;
  for (; wide >= kMantissaLimit; wide /= 10, ++exponent) {
    last_dropped = static_cast<int>(wide % 10);
    rounded = rounded || last_dropped != 0;
  }
  std::int64_t digits = static_cast<std::int64_t>(wide) + (last_dropped >= 5 ? 1 : 0);
  for (; digits % 10 == 0; digits /= 10) ++exponent;
  if (exponent > 0 && (exponent >= kInfiniteFrom || digits >= power_of_ten(kInfiniteFrom - exponent))) {
    return {sign * kInfiniteMantissa};
  }
  if (exponent < kLeastExponent - 19) return {sign, kLeastExponent, true};
  return {sign * digits, static_cast<std::int16_t>(exponent), rounded};
}

std::optional<Decimal> Decimal::parse(std::string_view text) {
  constexpr Wide kFull = power_of_ten(30);
  if (text.size() > 10'000) return std::nullopt;
  const bool negative = take_sign(text);
  Wide digits = 0;
  int exponent = 0;
  bool any = false;
  bool in_fraction = false;
  bool rounded = false;
  std::size_t at = 0;
  for (; at < text.size() && (is_digit(text[at]) || (text[at] == '.' && !in_fraction)); ++at) {
    if (text[at] == '.') {
      in_fraction = true;
      continue;
    }
    any = true;
    if (in_fraction) --exponent;
    if (digits < kFull) {
      digits = 10 * digits + (text[at] - '0');
    } else {
      ++exponent;
      rounded = rounded || text[at] != '0';
    }
  }
  if (!any) {
    if (!boost::iequals(text, "inf") && !boost::iequals(text, "infinity")) return std::nullopt;
    return negative ? -infinity() : infinity();
  }
  const std::optional<int> power = parse_exponent(text.substr(at));
  if (!power) return std::nullopt;
  return of(negative ? -digits : digits, exponent + *power, rounded);
}

std::optional<Decimal> Decimal::parse_truncated(std::string_view text) {
  if (const std::optional<Decimal> exact = parse(text); !exact || !exact->rounded) return exact;
  std::string cut(text);
  Wide digits = 0;
  for (std::size_t i = 0; i < std::min(cut.find_first_of("eE"), cut.size()); ++i) {
    if (!is_digit(cut[i])) continue;
    if (digits < kMantissaLimit) digits = 10 * digits + (cut[i] - '0');
    if (digits >= kMantissaLimit) cut[i] = '0';
  }
  std::optional<Decimal> result = parse(cut);
  if (result) result->rounded = false;
  return result;
}

std::string Decimal::short_text() const {
  constexpr std::size_t kLongestPlain = 20;
  std::string plain = text();
  return plain.size() <= kLongestPlain || exponent == 0
             ? plain
             : std::to_string(mantissa) + 'e' + std::to_string(exponent);
}

std::string Decimal::text() const {
  const std::string sign = mantissa < 0 ? "-" : "";
  if (is_infinite()) return sign + "inf";
  std::string digits = std::to_string(std::abs(mantissa));
  if (exponent >= 0) return sign + digits + std::string(static_cast<std::size_t>(exponent), '0');
  const auto decimals = static_cast<std::size_t>(-exponent);
  if (digits.size() <= decimals) digits.insert(0, decimals + 1 - digits.size(), '0');
  return sign + digits.insert(digits.size() - decimals, ".");
}

double Decimal::approximate() const {
  const std::string digits = text();
  double value = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

Weight Decimal::floor_units(int decimals) const {
  const int shift = is_infinite() ? 0 : std::clamp(exponent + decimals, -19, 19);
  if (shift == -19) return mantissa < 0 ? -1 : 0;
  const auto divisor = static_cast<std::int64_t>(power_of_ten(std::max(-shift, 0)));
  const Wide units =
      shift >= 0 ? mantissa * power_of_ten(shift) : mantissa / divisor - (mantissa % divisor < 0 ? 1 : 0);
  return static_cast<Weight>(std::clamp<Wide>(units, -kInfinite, kInfinite));
}

// Where the two are more than 19 places apart, the lesser first loses digits that the sum cannot hold.
Decimal Decimal::operator+(const Decimal& other) const {
  if (is_infinite() || other.mantissa == 0) return *this;
  if (other.is_infinite() || mantissa == 0) return other;
  const Decimal& high = exponent >= other.exponent ? *this : other;
  const Decimal& low = exponent >= other.exponent ? other : *this;
  if (const int gap = high.exponent - low.exponent; gap < 18)
    return of(high.mantissa * power_of_ten(gap) + low.mantissa, low.exponent, rounded || other.rounded);
  constexpr Wide kFull = power_of_ten(36);
  Wide scaled = high.mantissa;
  int common = high.exponent;
  for (; common > low.exponent && scaled < kFull && scaled > -kFull; --common) scaled *= 10;
  const Wide rest = low.mantissa / power_of_ten(std::min(common - low.exponent, 19));
  return of(scaled + rest, common, rounded || other.rounded || common > low.exponent);
}

Decimal Decimal::operator/(std::int64_t divisor) const {
  if (is_infinite() || mantissa == 0) return *this;
  constexpr Wide kFull = power_of_ten(36);
  Wide scaled = mantissa;
  int lowered = exponent;
  for (; scaled < kFull && scaled > -kFull; scaled *= 10) --lowered;
  return of(scaled / divisor, lowered, rounded || scaled % divisor != 0);
}

}  // namespace cledit::detail
