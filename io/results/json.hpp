// JSON: solutions and reports (docs/output.md).
#pragma once

#include "io/results/solved.hpp"
#include "io/text/text.hpp"
#include "kernel/rule_counts.hpp"

namespace cledit::detail {

struct ListOfOptima {
  std::uint64_t listed;
  bool is_complete;
  std::string count;
  bool is_count_exact;
  std::vector<std::vector<std::string>> always_together;
};

struct TechniqueReport {
  std::string name;
  double seconds;
  std::uint64_t work;
  Decimal cost_gain;
  Decimal bound_gain;
};

struct StartReport {
  Decimal cost;  // Infinite if it is no solution.
  double gap;
  std::optional<double> modularity;
  std::size_t moved;
  std::size_t added;
};

struct Report {
  std::string_view status;
  Decimal cost;  // Infinite without a solution.
  Decimal bound;
  Decimal rounding_error;
  double seconds = 0;
  std::uint64_t nodes = 0;
  std::size_t vertices = 0;
  std::size_t edges = 0;
  std::size_t kernel_vertices = 0;
  std::size_t kernel_edges = 0;
  RuleCounts root;
  RuleCounts search;
  Notes notes;
  Answers answers{};
  std::optional<ListOfOptima> optima{};
  std::optional<double> seconds_left{};
  std::vector<TechniqueReport> techniques{};
  std::optional<StartReport> start{};
};

void write_json(std::ostream& out, const Solved& solved);
void write_report(std::ostream& out, const Report& report);

}  // namespace cledit::detail
