#include "branching/bounds/large/shapes.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "kernel/model/clustering.hpp"

namespace cledit::detail {
namespace {

constexpr unsigned kLeastLargeConflict = 8;
// A vertex joins a shape if this share of its pairs to it have the right sign.
constexpr double kShapeAgreement = 0.8;

constexpr std::size_t kLargestSide = 2000;
constexpr Work kMostWorkPerArc = 40;

class ShapeFinder {
 public:
  ShapeFinder(const Graph& graph, Meter& meter)
      : graph_(graph), meter_(meter), edges_to_ends_(graph.size()), is_used_(graph.size()) {}

  void try_centre(Vertex centre) {
    if (is_used_[centre] != 0) return;
    gather_ends(centre);
    gather_centres(centre);
    for (const Vertex v : touched_) edges_to_ends_[v] = 0;
    touched_.clear();
    if (centres_.size() > ends_.size()) std::swap(centres_, ends_);
    if (!centres_.empty() && centres_.size() + ends_.size() >= kLeastLargeConflict) propose();
  }

  ConflictList<double> take() { return std::move(shapes_); }

 private:
  static bool is_most(std::size_t part, std::size_t all) {
    return static_cast<double>(part) >= kShapeAgreement * static_cast<double>(all);
  }

  // Neighbours that are hardly adjacent to each other.
  void gather_ends(Vertex centre) {
    ends_.clear();
    for (const Arc& arc : graph_.arcs(centre)) {
      if (arc.weight <= 0 || ends_.size() == kLargestSide ||
          !is_most(ends_.size() - edges_to_ends_[arc.to], ends_.size()))
        continue;
      ends_.push_back(arc.to);
      for (const Arc& further : graph_.arcs(arc.to)) {
        if (further.weight > 0 && edges_to_ends_[further.to]++ == 0) touched_.push_back(further.to);
      }
      meter_.count(graph_.arcs(arc.to).size());
    }
    meter_.count(graph_.arcs(centre).size());
  }

  void gather_centres(Vertex first) {
    centres_.assign(1, first);
    for (const Vertex v : touched_) {
      if (v == first || ends_.size() < 3 || !is_most(edges_to_ends_[v], ends_.size()) ||
          std::binary_search(ends_.begin(), ends_.end(), v) || centres_.size() == kLargestSide)
        continue;
      const auto is_apart = [&](Vertex other) { return graph_.weight(v, other) <= 0; };
      if (is_most(static_cast<std::size_t>(std::count_if(centres_.begin(), centres_.end(), is_apart)),
                  centres_.size()))
        centres_.push_back(v);
      meter_.count(4 * centres_.size());
    }
  }

  // The median magnitude of the pairs from a vertex to others, for each input pair that they stand for.
  double typical(Vertex from, std::span<const Vertex> others) const {
    std::vector<double> sample;
    for (const Vertex v : others)
      sample.push_back(std::abs(static_cast<double>(graph_.weight(from, v))) / graph_.bulk(from) /
                       graph_.bulk(v));
    std::sort(sample.begin(), sample.end());
    return sample[sample.size() / 2];
  }

  // The entry of the centres is best near the ratio of the edges to the non-edges between the ends.
  void propose() {
    const double edge = typical(centres_[0], ends_);
    const double non_edge = typical(ends_[0], std::span(ends_).subspan(1));
    if (non_edge == 0) return;
    const std::size_t ends_per_centre = ends_.size() / centres_.size();
    const double ratio = std::clamp(edge / non_edge, 1.0, static_cast<double>(ends_per_centre));
    for (const Vertex v : centres_) is_used_[v] = 1;
    for (const Vertex v : ends_)
      is_used_[v] |= static_cast<char>(graph_.arcs(v).size() <= 2 * centres_.size());
    for (auto entry = static_cast<std::int32_t>(ratio); entry < ratio + 1; ++entry) {
      terms_.clear();
      for (const Vertex v : centres_)
        terms_.push_back({v, -entry * static_cast<std::int32_t>(graph_.bulk(v))});
      for (const Vertex v : ends_) terms_.push_back({v, static_cast<std::int32_t>(graph_.bulk(v))});
      // Between two whole ratios, a mix of both uses up the edges.
      if (fits_a_proof(terms_)) shapes_.add(terms_, std::min(edge, non_edge) * (1 - std::abs(entry - ratio)));
      meter_.count(pair_count(terms_));
    }
  }

  const Graph& graph_;
  Meter& meter_;
  std::vector<Vertex> edges_to_ends_;
  std::vector<Vertex> touched_;
  std::vector<char> is_used_;
  std::vector<Vertex> centres_;
  std::vector<Vertex> ends_;
  std::vector<Term> terms_;
  ConflictList<double> shapes_;
};

}  // namespace

ConflictList<double> find_large_shapes(const Graph& graph, Meter& meter) {
  std::vector<Vertex> order = singletons(graph.size());
  std::stable_sort(order.begin(), order.end(),
                   [&](Vertex u, Vertex v) { return graph.arcs(u).size() > graph.arcs(v).size(); });
  const Work most_work = meter.work() + kMostWorkPerArc * graph.arc_count();
  ShapeFinder finder(graph, meter);
  for (std::size_t i = 0; i < order.size() && meter.work() < most_work && !meter.stopped(); ++i)
    finder.try_centre(order[i]);
  return finder.take();
}

}  // namespace cledit::detail
