// The adjacency matrix ordered by cluster, as SVG.
#include <algorithm>
#include <array>
#include <cmath>

#include "io/results/drawings.hpp"
#include "io/text/text.hpp"
#include "io/text/xml.hpp"
#include "kernel/model/edits.hpp"

namespace cledit::detail {
namespace {

// Beyond this many vertices a cell stands for several, which bounds the size of the file.
constexpr std::size_t kMostCells = 150;
constexpr std::size_t kMostLabels = 60;
constexpr std::size_t kLongestLabel = 18;
constexpr int kShades = 5;
constexpr double kSide = 600;
constexpr double kMargin = 20;
constexpr double kHead = 76;

struct Layer {
  const char* name;
  const char* colour;  // From the palette of Okabe and Ito, made for colour-blind readers.
  std::vector<std::uint64_t> cells{};
  std::uint64_t total = 0;
};

// By characters, not bytes.
std::string shortened(const std::string& name) {
  std::size_t characters = 0;
  const auto is_past_end = [&](char c) { return (c & 0xC0) != 0x80 && ++characters > kLongestLabel; };
  const auto end = std::find_if(name.begin(), name.end(), is_past_end);
  return std::string(name.begin(), end) + (end == name.end() ? "" : "…");
}

class Plot {
 public:
  Plot(std::ostream& out, const Solved& solved)
      : out_(out),
        solved_(solved),
        size_(solved.graph.size()),
        per_cell_(std::max<std::size_t>(1, (size_ + kMostCells - 1) / kMostCells)),
        cells_(std::max<std::size_t>(1, (size_ + per_cell_ - 1) / per_cell_)),
        clusters_(singletons(solved.clusters.count())),
        rank_(size_) {
    std::stable_sort(clusters_.begin(), clusters_.end(), [&](Vertex a, Vertex b) {
      return solved.clusters[a].size() > solved.clusters[b].size();
    });
    Vertex next = 0;
    for (const Vertex cluster : clusters_) {
      for (const Vertex v : solved.clusters[cluster]) rank_[v] = next++;
    }
    for (Layer& layer : layers_) layer.cells.resize(cells_ * cells_);
    const Clustering& labels = solved.clusters.labels();
    solved.graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
      if (weight > 0 && labels[u] == labels[v]) count(layers_[0], u, v);
    });
    for_each_edit(solved.graph, solved.clusters, solved.free_edits,
                  [&](Vertex u, Vertex v, bool is_insertion) { count(layers_[is_insertion ? 1 : 2], u, v); });
  }

  void write() {
    const double scale = kSide / static_cast<double>(cells_);
    const double font = std::min(12.0, 0.9 * scale);
    std::size_t longest = 0;
    for (Vertex v = 0; v < size_ && size_ <= kMostLabels; ++v)
      longest = std::max(longest, std::min(solved_.names[v].size(), kLongestLabel + 1));
    const double labels = std::ceil(0.68 * font * static_cast<double>(longest));
    const double width = 2 * kMargin + labels + kSide;
    const double height = kHead + labels + kSide + 2 * kMargin;
    out_ << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << width << R"(" height=")" << height
         << R"(" viewBox="0 0 )" << width << ' ' << height << R"(" font-family="sans-serif" font-size="13">)"
         << '\n'
         << R"(<rect width="100%" height="100%" fill="white"/>)" << '\n';
    write_legend();
    out_ << "<g transform=\"translate(" << kMargin + labels << ' ' << kHead + labels << ")\">\n";
    if (longest > 0) write_labels(scale, font);
    out_ << "<g transform=\"scale(" << scale << ")\" shape-rendering=\"crispEdges\">\n";
    for (const Layer& layer : layers_) write_layer(layer);
    write_frames(scale);
    out_ << "</g>\n</g>\n";
    if (per_cell_ > 1) {
      text(kMargin, height - kMargin + 4)
          << ">A cell covers " << per_cell_ << " × " << per_cell_
          << " pairs. The stronger its colour, the more of them are of that kind.</text>\n";
    }
    out_ << "</svg>\n";
  }

 private:
  void count(Layer& layer, Vertex u, Vertex v) {
    ++layer.cells[rank_[u] / per_cell_ * cells_ + rank_[v] / per_cell_];
    ++layer.cells[rank_[v] / per_cell_ * cells_ + rank_[u] / per_cell_];
    ++layer.total;
  }

  std::ostream& text(double x, double y) { return out_ << "<text x=\"" << x << "\" y=\"" << y << '"'; }

  void write_legend() {
    text(kMargin, 28) << R"( font-size="16" font-weight="bold">Cost )" << solved_.cost.text()
                      << (solved_.rounding_error == Decimal()
                              ? ""
                              : " ± " + solved_.rounding_error.short_text() + " from rounding")
                      << (solved_.cost == solved_.bound ? ", optimal" : ", unproven") << ": " << size_
                      << (size_ == 1 ? " vertex in " : " vertices in ")
                      << counted(solved_.clusters.count(), "cluster") << "</text>\n";
    double x = kMargin;
    for (const Layer& layer : layers_) {
      out_ << "<rect x=\"" << x << R"(" y="44" width="14" height="14" fill=")" << layer.colour << "\"/>\n";
      text(x + 20, 56) << '>' << layer.name << " (" << layer.total << ")</text>\n";
      x += kSide / 3;
    }
  }

  void write_labels(double scale, double font) {
    out_ << "<g font-size=\"" << font << "\">\n";
    for (Vertex v = 0; v < size_; ++v) {
      const double middle = (rank_[v] + 0.5) * scale + font / 3;
      const std::string label = xml_escaped(shortened(solved_.names[v]));
      text(-4, middle) << R"( text-anchor="end">)" << label << "</text>\n";
      text(4, middle) << " transform=\"rotate(-90)\">" << label << "</text>\n";
    }
    out_ << "</g>\n";
  }

  // The square root keeps sparse cells apart. Equal neighbours in a row become one rectangle.
  void write_layer(const Layer& layer) {
    const auto shade_at = [&](std::size_t row, std::size_t column) {
      const double share = static_cast<double>(layer.cells[row * cells_ + column]) /
                           static_cast<double>(per_cell_ * per_cell_);
      return static_cast<std::size_t>(std::ceil(std::sqrt(share) * kShades));
    };
    std::array<std::string, kShades + 1> paths;
    for (std::size_t row = 0; row < cells_; ++row) {
      for (std::size_t column = 0, end = 0; column < cells_; column = end) {
        while (end < cells_ && shade_at(row, end) == shade_at(row, column)) ++end;
        paths[shade_at(row, column)] +=
            'M' + std::to_string(column) + ' ' + std::to_string(row) + ".5h" + std::to_string(end - column);
      }
    }
    for (std::size_t shade = 1; shade < paths.size(); ++shade) {
      if (paths[shade].empty()) continue;
      out_ << "<path stroke=\"" << layer.colour << "\" stroke-opacity=\""
           << static_cast<double>(shade) / kShades << "\" d=\"" << paths[shade] << "\"/>\n";
    }
  }

  void write_frames(double scale) {
    out_ << R"(<path fill="none" stroke="#333" stroke-width=")" << 1 / scale << R"(" d="M0 0H)" << cells_
         << 'V' << cells_ << "H0z";
    double corner = 0;
    for (const Vertex cluster : clusters_) {
      const double side =
          static_cast<double>(solved_.clusters[cluster].size()) / static_cast<double>(per_cell_);
      if (side * scale < 6) break;
      out_ << 'M' << corner << ' ' << corner << 'h' << side << 'v' << side << 'h' << -side << 'z';
      corner += side;
    }
    out_ << "\"/>\n";
  }

  std::ostream& out_;
  const Solved& solved_;
  std::size_t size_;
  std::size_t per_cell_;
  std::size_t cells_;
  std::vector<Vertex> clusters_;  // The largest first.
  std::vector<Vertex> rank_;
  std::array<Layer, 3> layers_{
      {{"edges kept", "#BBBBBB"}, {"insertions", "#0072B2"}, {"deletions", "#D55E00"}}};
};

}  // namespace

void write_plot(std::ostream& out, const Solved& solved) { Plot(out, solved).write(); }

}  // namespace cledit::detail
