// How the solution changes with the threshold.
#pragma once

#include <ostream>
#include <span>

#include "kernel/instance/decimal.hpp"

namespace cledit::detail {

struct SweepRow {
  Decimal threshold;
  std::size_t clusters = 0;
  std::size_t largest = 0;
  Decimal cost;
  double gap = 0;  // In percent.
};

// The rows are those of the thresholds that were started.
void write_sweep_table(std::ostream& out, std::span<const SweepRow> rows);
// As SVG, with a panel for each column.
void write_sweep_plot(std::ostream& out, std::span<const SweepRow> rows);

}  // namespace cledit::detail
