#include "kernel/techniques/tuning.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <locale>
#include <sstream>
#include <stdexcept>

namespace cledit::detail {
namespace {

std::vector<const Parameter*>& enrolled() {
  static std::vector<const Parameter*> parameters;
  return parameters;
}

double parse_value(const Parameter& parameter, const std::string& text) {
  // std::from_chars for double would need macOS 26.
  std::istringstream in(text);
  in.imbue(std::locale::classic());
  double value = NAN;
  if (in >> std::noskipws >> value && in.eof() && value >= parameter.least && value <= parameter.most &&
      (!parameter.is_whole || value == std::floor(value)))
    return value;
  throw std::invalid_argument(parameter.name() + " takes a " + (parameter.is_whole ? "whole " : "") +
                              "number from " + text_of(parameter.least) + " to " + text_of(parameter.most) +
                              ", not '" + text + "'");
}

}  // namespace

std::string text_of(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

std::string Parameter::name() const {
  std::string name;
  for (const char c : identifier.substr(1)) {
    if (std::isupper(c) != 0 && !name.empty()) name += '-';
    name += static_cast<char>(std::tolower(c));
  }
  return name;
}

bool enrol(const Parameter& parameter) {
  enrolled().push_back(&parameter);
  return true;
}

std::vector<const Parameter*> all_parameters() {
  std::vector<const Parameter*> all = enrolled();
  std::stable_sort(all.begin(), all.end(),
                   [](const Parameter* a, const Parameter* b) { return a->file < b->file; });
  return all;
}

Tuning::Tuning(Given given) : given_(std::move(given)) {
  if (given_.empty()) return;
  for (std::size_t i = 0; i < kTechniques.size(); ++i) {
    const auto own = given_.find(std::string(kTechniques[i].name));
    if (own == given_.end() || own->second == "on") continue;
    if (!kTechniques[i].has_switch) throw std::invalid_argument(own->first + " is always on");
    if (own->second != "off")
      throw std::invalid_argument(own->first + " takes on or off, not '" + own->second + "'");
    is_off_[i] = true;
  }
  for (const Parameter* parameter : enrolled()) {
    if (const auto own = given_.find(parameter->name()); own != given_.end())
      values_.emplace_back(parameter, parse_value(*parameter, own->second));
  }
}

double Tuning::of(const Parameter& parameter) const {
  for (const auto& [known, value] : values_) {
    if (known == &parameter) return value;
  }
  return parameter.value;
}

}  // namespace cledit::detail
