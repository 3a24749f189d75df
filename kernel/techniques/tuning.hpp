// The switches of the techniques, and the parameters that steer them. Both decide the speed of a solve, never
// what it proves.
#pragma once

#include <bitset>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "kernel/techniques/context.hpp"
#include "kernel/techniques/table.hpp"

// Defines the function `name`(), beside the code that it steers. kStallBelow is called stall-below in --tune.
// The further arguments are the default, the least and the greatest value, and a description.
#define CLEDIT_PARAMETER(Type, name, ...)                                                             \
  inline constexpr Parameter name##Parameter{#name, __FILE__, std::is_integral_v<Type>, __VA_ARGS__}; \
  inline const bool name##IsEnrolled = enrol(name##Parameter);                                        \
  inline Type name() {                                                                                \
    return static_cast<Type>(context.tuning == nullptr ? name##Parameter.value                        \
                                                       : context.tuning->of(name##Parameter));        \
  }                                                                                                   \
  static_assert(name##Parameter.least <= name##Parameter.value &&                                     \
                name##Parameter.value <= name##Parameter.most)

namespace cledit::detail {

struct Parameter {
  std::string_view identifier;
  std::string_view file;
  bool is_whole;
  double value;
  double least;
  double most;
  std::string_view description;

  std::string name() const;
};

bool enrol(const Parameter& parameter);
// By file, and in the order of each.
std::vector<const Parameter*> all_parameters();

class Tuning {
 public:
  using Given = std::map<std::string, std::string>;

  Tuning() = default;
  // Ignores the names that it does not know. Throws std::invalid_argument for a value that a name does not
  // take.
  explicit Tuning(Given given);

  const Given& given() const { return given_; }
  bool is_on(Technique technique) const { return !is_off_[index_of(technique)]; }
  double of(const Parameter& parameter) const;

 private:
  Given given_;
  std::bitset<kTechniques.size()> is_off_;
  std::vector<std::pair<const Parameter*, double>> values_;
};

inline bool is_on(Technique technique) {
  return context.tuning == nullptr || context.tuning->is_on(technique);
}

// The shortest text that reads back as that value.
std::string text_of(double value);

}  // namespace cledit::detail
