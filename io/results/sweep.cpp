#include "io/results/sweep.hpp"

#include <algorithm>
#include <array>
#include <iomanip>
#include <sstream>
#include <vector>

namespace cledit::detail {
namespace {

constexpr double kLeft = 90;
constexpr double kWidth = 520;
constexpr double kHeight = 100;
constexpr double kSpacing = 150;
constexpr double kTop = 35;
constexpr std::size_t kMostTicks = 10;

struct Panel {
  const char* title;
  double (*value)(const SweepRow&);
};

constexpr std::array kPanels{
    Panel{"clusters", [](const SweepRow& row) { return static_cast<double>(row.clusters); }},
    Panel{"largest cluster", [](const SweepRow& row) { return static_cast<double>(row.largest); }},
    Panel{"cost", [](const SweepRow& row) { return row.cost.approximate(); }},
    Panel{"gap in percent", [](const SweepRow& row) { return row.gap; }}};

void label(std::ostream& out, double x, double y, const char* anchor, const auto& text) {
  out << "<text x=\"" << x << "\" y=\"" << y << "\" text-anchor=\"" << anchor << "\">" << text << "</text>\n";
}

// E-values span many powers of ten, so the thresholds stand at equal distances, whatever their values.
void write_panel(std::ostream& out, const Panel& panel, double top, std::span<const SweepRow> rows) {
  double most = 0;
  for (const SweepRow& row : rows) most = std::max(most, panel.value(row));
  most = most > 0 ? most : 1;
  const double bottom = top + kHeight;
  label(out, kLeft, top - 12, "start", panel.title);
  label(out, kLeft - 8, top + 4, "end", most);
  label(out, kLeft - 8, bottom + 4, "end", 0);
  out << R"(<path fill="none" stroke="#999" d="M)" << kLeft << ' ' << top << 'V' << bottom << 'h' << kWidth
      << "\"/>\n";
  std::ostringstream line;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double x = kLeft + kWidth * (static_cast<double>(i) + 0.5) / static_cast<double>(rows.size());
    const double y = bottom - kHeight * panel.value(rows[i]) / most;
    line << x << ',' << y << ' ';
    out << R"(<circle r="3" fill="#0072B2" cx=")" << x << "\" cy=\"" << y << "\"/>\n";
    if (i % (1 + (rows.size() - 1) / kMostTicks) == 0)
      label(out, x, bottom + 17, "middle", rows[i].threshold.short_text());
  }
  out << R"(<polyline fill="none" stroke="#0072B2" points=")" << line.str() << "\"/>\n";
}

}  // namespace

void write_sweep_table(std::ostream& out, std::span<const SweepRow> rows) {
  std::ostringstream table;
  table << std::fixed << std::setprecision(2);
  const auto write_row = [&](const auto&... cells) { ((table << ' ' << std::setw(11) << cells), ...); };
  write_row("threshold", "clusters", "largest", "cost", "gap");
  table << '\n';
  for (const SweepRow& row : rows) {
    write_row(row.threshold.short_text(), row.clusters, row.largest, row.cost.text(), row.gap);
    table << "%\n";
  }
  out << table.str();
}

void write_sweep_plot(std::ostream& out, std::span<const SweepRow> rows) {
  std::vector<SweepRow> sorted(rows.begin(), rows.end());
  std::sort(sorted.begin(), sorted.end(),
            [](const SweepRow& a, const SweepRow& b) { return a.threshold < b.threshold; });
  const double width = kLeft + kWidth + 30;
  const double height = kTop + kSpacing * kPanels.size();
  out << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << width << R"(" height=")" << height
      << R"(" font-family="sans-serif" font-size="13">)" << '\n'
      << R"(<rect width="100%" height="100%" fill="white"/>)" << '\n';
  for (std::size_t i = 0; i < kPanels.size(); ++i)
    write_panel(out, kPanels[i], kTop + kSpacing * static_cast<double>(i), sorted);
  label(out, kLeft + kWidth / 2, height - 12, "middle", "threshold");
  out << "</svg>\n";
}

}  // namespace cledit::detail
