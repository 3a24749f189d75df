// A warning that the weights are points in time.
#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "io/traps/traps.hpp"

namespace cledit::detail {
namespace {

// From 1980 to 2100, in seconds or in a thousandth, millionth or billionth of one.
bool is_unix_time(const Decimal& value) {
  return std::ranges::any_of(std::array{0, -3, -6, -9}, [&](int decimals) {
    const Weight seconds = value.floor_units(decimals);
    return seconds > 315'000'000 && seconds < 4'103'000'000;
  });
}

bool is_year(Weight number) { return number >= 1850 && number <= 2100; }

bool is_whole_year(const Decimal& value) { return value.exponent >= 0 && is_year(value.floor_units(0)); }

// As 20240131, perhaps with the six digits of a time after it.
bool is_date(const Decimal& value) {
  return value.exponent >= 0 && std::ranges::any_of(std::array{0, -6}, [&](int decimals) {
           const Weight date = value.floor_units(decimals);
           const Weight month = date / 100 % 100;
           return is_year(date / 10'000) && month >= 1 && month <= 12 && date % 100 >= 1 && date % 100 <= 31;
         });
}

}  // namespace

void doubt_times(const Text& text, const std::vector<ListedPair>& pairs, Notes& notes) {
  const auto are_all = [&](bool (*test)(const Decimal&)) {
    return std::ranges::all_of(pairs, test, &ListedPair::weight);
  };
  const std::string_view kind = are_all(is_unix_time)    ? "Unix times"
                                : are_all(is_date)       ? "dates"
                                : are_all(is_whole_year) ? "years"
                                                         : "";
  const auto is_other = [&](const ListedPair& pair) { return pair.weight != pairs[0].weight; };
  if (kind.empty() || std::ranges::none_of(pairs, is_other)) return;
  // Only the Python package has such a column without a file.
  const std::string remedy =
      text.file.empty() ? "weight=None" : "--columns with only the two columns of names";
  notes.warn("the weights look like timestamps, as all could be " + std::string(kind) +
             "; to leave them out give " + remedy + ", and else --values similarity");
}

}  // namespace cledit::detail
