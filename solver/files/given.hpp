// The values of the options, each checked as it is taken.
#pragma once

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <cmath>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/text.hpp"
#include "kernel/instance/decimal.hpp"

namespace cledit::detail {

class UsageError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

template <class Value>
using Choices = std::vector<std::pair<std::string_view, Value>>;

class Given {
 public:
  explicit Given(std::map<std::string, std::string> values) : values_(std::move(values)) {}

  bool has(const char* name) const { return values_.count(name) > 0; }
  std::optional<std::string> text(const char* name) const {
    return has(name) ? std::optional(values_.at(name)) : std::nullopt;
  }
  [[noreturn]] void refuse(const char* name, const std::string& expected) const {
    throw UsageError(std::string("--") + name + " takes " + expected + ", not " +
                     shown(text(name).value_or("")));
  }

  void refuse_beside(const std::string& option, std::initializer_list<const char*> others) const {
    for (const char* other : others) {
      if (has(other)) throw UsageError("--" + option + " and --" + other + " exclude each other");
    }
  }

  template <class Value>
  std::optional<Value> choice(const char* name, const Choices<Value>& choices) const {
    if (!has(name)) return std::nullopt;
    std::string expected;
    for (const auto& [word, value] : choices) {
      if (word == text(name)) return value;
      expected += (expected.empty() ? "" : ", ") + std::string(word);
    }
    refuse(name, "one of " + expected);
  }

  std::optional<Decimal> decimal(const char* name) const {
    const std::optional<Decimal> value = Decimal::parse(text(name).value_or(""));
    if (has(name) && !value) refuse(name, "a number");
    return value;
  }

  std::optional<Decimal> amount(const char* name) const {
    const std::optional<Decimal> value = decimal(name);
    if (value && value->mantissa < 0) refuse(name, "a number that is not negative");
    return value;
  }

  std::optional<std::uint64_t> count(const char* name, std::uint64_t least = 0,
                                     std::uint64_t most = UINT64_MAX) const {
    const std::optional<std::uint64_t> value = parse_count(text(name).value_or(""));
    if (has(name) && (!value || *value < least || *value > most)) {
      refuse(name, "a whole number from " + std::to_string(least) + " to " + std::to_string(most));
    }
    return value;
  }

  std::optional<std::size_t> bytes(const char* name) const {
    if (!has(name)) return std::nullopt;
    const std::string given = boost::to_upper_copy(text(name).value_or(""));
    const std::size_t unit_at = std::min(given.find_first_of("KMGT"), given.size());
    const std::string unit = unit_at == given.size() ? "M" : given.substr(unit_at);
    const std::optional<Decimal> number = Decimal::parse(given.substr(0, unit_at));
    if (!number || number->mantissa <= 0 ||
        (unit.size() > 1 && unit.substr(1) != "B" && unit.substr(1) != "IB")) {
      refuse(name, "a size such as 500M or 8G");
    }
    const auto power = static_cast<int>(std::string_view(" KMGT").find(unit[0]));
    return static_cast<std::size_t>(std::min(std::ldexp(number->approximate(), 10 * power), 0x1p60));
  }

 private:
  std::map<std::string, std::string> values_;
};

}  // namespace cledit::detail
