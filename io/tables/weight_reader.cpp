#include "io/tables/weight_reader.hpp"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/predicate.hpp>

namespace cledit::detail {
namespace {

// Whether `separator` parts the digits into thousands.
bool is_grouped(std::string_view digits, char separator) {
  if (digits.starts_with('-') || digits.starts_with('+')) digits.remove_prefix(1);
  if (digits.size() < 5 || digits.size() % 4 == 0 || digits.front() == '0') return false;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if ((digits.size() - i) % 4 == 0 ? digits[i] != separator : !is_digit(digits[i])) return false;
  }
  return true;
}

std::optional<Decimal> parse_with(std::string_view field, char mark) {
  constexpr std::string_view kMinusSign = "\u2212";
  std::string plain =
      field.starts_with(kMinusSign) ? '-' + std::string(field.substr(kMinusSign.size())) : std::string(field);
  const char separator = mark == '.' ? ',' : '.';
  if (const std::size_t last = plain.rfind(separator); last != std::string::npos) {
    const std::size_t fraction = plain.find(mark);
    if (last > fraction || !is_grouped(std::string_view(plain).substr(0, fraction), separator))
      return std::nullopt;
    std::erase(plain, separator);
  }
  std::replace(plain.begin(), plain.end(), ',', '.');
  return Decimal::parse(plain);
}

}  // namespace

bool is_empty_weight(std::string_view field) {
  constexpr std::array kSpellings{"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "?"};
  return std::any_of(kSpellings.begin(), kSpellings.end(),
                     [&](const char* spelling) { return boost::iequals(field, spelling); });
}

std::optional<Decimal> number_in(std::string_view field) {
  std::optional<Decimal> number = Decimal::parse(field);
  if (!number) number = parse_with(field, '.');
  return number ? number : parse_with(field, ',');
}

bool is_zero(std::string_view field) {
  return parse_with(field, '.') == Decimal() || parse_with(field, ',') == Decimal();
}

std::optional<Decimal> WeightReader::read(std::string_view field, std::size_t line) {
  std::optional<Decimal> with_point = options_.decimal_mark == ',' ? std::nullopt : Decimal::parse(field);
  if (with_point && (options_.decimal_mark == '.' || !is_grouped(field, '.'))) {
    point_.is_decimal = point_.is_decimal || with_point->exponent < 0;
    return with_point;
  }
  if (options_.decimal_mark != ',') with_point = parse_with(field, '.');
  const std::optional<Decimal> with_comma =
      options_.decimal_mark == '.' ? std::nullopt : parse_with(field, ',');
  if (with_point && with_comma && *with_point != *with_comma) {
    const bool has_comma = field.find(',') != std::string_view::npos;
    Use& use = has_comma ? comma_ : point_;
    if (use.doubtful_line == 0) use = {use.is_decimal, line, std::string(field)};
    return has_comma ? with_comma : with_point;
  }
  if (with_point || with_comma) {
    if (!with_point || !with_comma) (with_point ? point_ : comma_).is_decimal = true;
    return with_point ? with_point : with_comma;
  }
  if (!is_empty_weight(field)) text_.fail(line, "the weight " + shown(field) + " is not a number");
  if (options_.skip_empty_weights || options_.empty_weight) return options_.empty_weight;
  text_.fail(line,
             (field.empty() ? "the weight is empty" : "the weight " + shown(field) + " is not a number") +
                 "; --empty-weight W gives it a value, and --empty-weight skip leaves the pair unlisted");
}

// Only in a network does its value count, and so have a say in what the marks mean.
void WeightReader::list_self_pair(Listing& listing, Vertex v, std::string_view field, std::size_t line) {
  std::optional<Decimal> weight = Decimal::parse(field);
  if (options_.is_network && !is_empty_weight(field) && options_.counts_loops != false) {
    weight = read(field, line);
  } else if (!weight) {
    weight = parse_with(field, ',');
  }
  if (weight) listing.pairs.push_back({v, v, *weight, line});
}

void WeightReader::finish(Notes& notes) const {
  const auto refuse = [&](const Use& use) {
    text_.fail(use.doubtful_line,
               "the mark in " + shown(use.doubtful_field) +
                   " may be a decimal mark or part thousands; choose with --decimal-mark point or comma");
  };
  if (comma_.doubtful_line > 0 && (!comma_.is_decimal || point_.is_decimal)) refuse(comma_);
  if (point_.doubtful_line > 0 && comma_.is_decimal) refuse(point_);
  if (comma_.is_decimal && options_.decimal_mark == 0) notes.add("commas in weights are decimal marks");
}

}  // namespace cledit::detail
