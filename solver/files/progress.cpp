#include "solver/files/progress.hpp"

#include <array>
#include <cmath>
#include <iomanip>
#include <sstream>

#include "io/text/text.hpp"

namespace cledit::detail {

std::string fixed(double value, int decimals) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(decimals) << value;
  return text.str();
}

std::string describe_upper_bound(double bound) { return fixed(std::ceil(1e6 * bound) / 1e6, 6); }

// A gap of 7 in 100 is a little more than 0.07 in floating point.
double in_percent(double gap) { return std::ceil(10'000 * gap * (1 - 1e-15)) / 100; }

std::string describe_gap(const Number& cost, const Number& bound, double gap) {
  if (cost == Number::infinity()) return "no solution yet, lower bound " + bound.to_string();
  return "cost " + cost.to_string() + ", lower bound " + bound.to_string() + ", gap " +
         fixed(in_percent(gap), 2) + '%';
}

std::string describe_modularity(std::pair<double, double> modularity) {
  const auto [found, bound] = modularity;
  return "modularity " + fixed(found, 6) + ", upper bound " +
         (bound > found ? describe_upper_bound(bound) : fixed(found, 6));
}

std::string describe_time_left(double seconds) {
  constexpr std::array<std::pair<double, const char*>, 4> kUnits{
      {{365.25 * 86'400, "years"}, {86'400, "days"}, {3600, "h"}, {60, "min"}}};
  for (const auto& [length, name] : kUnits) {
    if (seconds >= 2 * length) return "about " + fixed(seconds / length, 0) + ' ' + name + " left";
  }
  return "about " + fixed(std::ceil(seconds), 0) + " s left";
}

std::string describe_update(const Update& update) {
  const bool is_move = !update.technique.empty();
  return (is_move ? std::string(update.technique) + ": " : "") +
         (update.modularity
              ? describe_modularity(*update.modularity) + ", gap " + fixed(in_percent(update.gap), 2) + '%'
              : describe_gap(update.cost, update.lower_bound, update.gap)) +
         ", " + counted(update.nodes, "node") + ", " + fixed(update.seconds, is_move ? 3 : 1) + " s" +
         (update.seconds_left ? ", " + describe_time_left(*update.seconds_left) : "");
}

std::string describe_accounts(const std::vector<Account>& accounts) {
  std::ostringstream table;
  const auto write_row = [&](const auto& name, const auto&... cells) {
    table << std::left << std::setw(16) << name << std::right;
    ((table << ' ' << std::setw(14) << cells), ...) << '\n';
  };
  write_row("technique", "seconds", "work", "cost gain", "bound gain");
  for (const Account& own : accounts)
    write_row(own.name, fixed(own.seconds, 3), own.work, own.cost_gain, own.bound_gain);
  return table.str();
}

}  // namespace cledit::detail
