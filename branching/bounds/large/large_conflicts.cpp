#include "branching/bounds/large/large_conflicts.hpp"

#include "branching/bounds/large/shapes.hpp"
#include "branching/bounds/separation.hpp"
#include "branching/bounds/warm_start.hpp"
#include "branching/structure.hpp"

namespace cledit::detail {
namespace {

// Stars up to this length are left to the separation, whose shorter ones soon do as well.
constexpr int kLongestPlainStar = 32;
// Shapes that cover less of the cost than this are not worth evaluating, or starting from.
constexpr double kLeastShareOfCost = 0.7;
constexpr Work kWorkPerPair = 20;
constexpr Work kWorkPerCell = 2;

// What they would prove if they used up their pairs exactly.
double promise(const ConflictList<double>& shapes) {
  double sum = 0;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    double centres = 0;
    double ends = 0;
    for (const Term& term : shapes.terms(i)) (term.entry < 0 ? centres : ends) += std::abs(term.entry);
    sum += shapes.multiplier(i) * (centres * ends - static_cast<double>(right_side(shapes.terms(i))));
  }
  return sum;
}

// Where shapes overlap, each is scaled down by the mean overload of its edges.
void share_edges(RowStore& rows, double unit) {
  std::vector<double> load(rows.slot_count());
  for (const Row& row : rows.all()) {
    for (const Cell cell : rows.cells(row)) load[slot_of(cell)] -= unit * row.mean * coefficient_of(cell);
  }
  for (Row& row : rows.all()) {
    double loads = 0;
    double weights = 0;
    for (const Cell cell : rows.cells(row)) {
      if (coefficient_of(cell) > 0 || rows.weight(slot_of(cell)) <= 0) continue;
      loads += load[slot_of(cell)];
      weights += static_cast<double>(rows.weight(slot_of(cell)));
    }
    if (loads > weights) row.mean *= static_cast<float>(weights / loads);
  }
}

// The other separations find these.
bool is_short_star(std::span<const Term> conflict) {
  return right_side(conflict) == 1 && std::ssize(conflict) <= kLongestPlainStar;
}

}  // namespace

Work LargePacking::advance(Work /*quota*/, const Team& /*team*/) {
  const Graph& graph = assignment_.incumbent.graph();
  Meter meter(assignment_.limits.stop);
  const double enough = kLeastShareOfCost * static_cast<double>(assignment_.incumbent.cutoff());
  const double unit = typical_weight(graph);
  if (!rows_) {
    shapes_ = find_large_shapes(graph, meter);
    is_over_ = promise(shapes_) < enough;
    if (!is_over_)
      rows_.emplace(
          graph.size(), false, [&graph](Vertex u, Vertex v) { return graph.weight(u, v); },
          assignment_.limits.bytes);
    return meter.work();
  }
  RowStore& rows = *rows_;
  if (next_ < shapes_.size()) {
    next_ = rows.add(shapes_, next_, 1 / unit, {});
    return rows.take_work();
  }
  is_over_ = true;
  share_edges(rows, unit);
  ExactBound exact;
  meter.count(rows.with_cache_misses(evaluate_exactly(rows, unit, nullptr, exact)));
  if (exact.rounded() <= assignment_.bound) return meter.work();
  bound_ = exact.rounded();
  assignment_.proof.bound(exact.packing);
  if (static_cast<double>(exact.rounded()) < enough) return meter.work();
  WarmStart& start = assignment_.bulletin->start = {{}, {}, kNodeSigma(), unit};
  for (const Row& row : rows.all()) start.conflicts.add(rows.conflict(row), unit * row.mean);
  return meter.work();
}

// The shapes take turns, so that a round spends no longer on them than on a few passes.
Work LargeConflicts::separate(Ascent& ascent, const Search& search) {
  if (waits_ || !search.at_root || !search.thorough || search.part.index > 0) return 0;
  Meter meter(search.stop);
  if (!shapes_) shapes_.emplace().conflicts = find_large_shapes(whole_, meter);
  if (shapes_->conflicts.size() == 0) return meter.work();
  const ConflictList<double> shapes = shapes_->renamed(graph_.images()).conflicts;
  ConflictList<float> found;
  const Work most_work = meter.work() + kWorkPerCell * (ascent.rows().cell_count() + ascent.slot_count());
  for (std::size_t tried = 0; tried < shapes.size() && meter.work() <= most_work && !meter.stopped();
       ++tried) {
    const std::size_t i = turn_++ % shapes.size();
    if (is_short_star(shapes.terms(i))) continue;
    auto violation = static_cast<float>(-right_side(shapes.terms(i)));
    for_each_coefficient(shapes.terms(i), [&](Vertex u, Vertex v, std::int32_t coefficient) {
      violation -= static_cast<float>(coefficient) * ascent.x(u, v);
    });
    if (violation > kLeastViolation * static_cast<float>(shapes.terms(i).size()))
      found.add(shapes.terms(i), violation);
    meter.count(kWorkPerPair * pair_count(shapes.terms(i)));
  }
  ascent.add(found, search.team);
  return meter.work();
}

std::unique_ptr<Subsolver> start_large_packing(const Assignment& assignment) {
  return assignment.wants_bound(has_stars(assignment.incumbent.graph()))
             ? std::make_unique<LargePacking>(assignment)
             : nullptr;
}

}  // namespace cledit::detail
