#include "branching/bounds/stars/sparse_packing.hpp"

#include "branching/bounds/ascent.hpp"
#include "branching/bounds/warm_start.hpp"
#include "branching/structure.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

// Ends that add little to a star are taken too once a window of rounds closes less than this multiple of the
// gap that is left.
constexpr double kSparsePickyAbove = 1.0;
constexpr float kSparseSigmaGrowth = 1.025F;
constexpr int kSparseCentres = 3;
constexpr float kSparseAveraging = 0.3F;
CLEDIT_PARAMETER(double, kSparseStallBelow, 0.12, 0.001, 10,
                 "sparse-stars has stalled when a window of rounds closes this much of its gap");
// An exact evaluation takes a fifth of a round, so it waits until it would close this share of the gap.
constexpr double kSparseRecordAbove = 0.1;
CLEDIT_PARAMETER(double, kCoreStallBelow, 0.02, 0.001, 10,
                 "the packing of a core has stalled when a window closes this much of its gap");

// Slots lie far apart in memory here, so a visit to one takes longer than a unit of Work.
constexpr Work kCacheMissFactor = 2;
// A team holds the point once for each thread.
constexpr std::size_t kSeparatorBytesPerArc = 400;

// Twins make a few pairs heavier, even in a graph without weights.
bool are_weights_alike(const Graph& graph) {
  std::size_t others = 0;
  graph.for_each_pair(
      [&](Vertex, Vertex, Weight weight) { others += std::abs(weight) == -graph.missing() ? 0U : 1U; });
  return 4 * others <= graph.arc_count() / 2;
}

}  // namespace

// Where the ascent cannot hold the conflicts that it starts from, it would not beat them.
SparsePacking::SparsePacking(Assignment assignment, Role role)
    : incumbent_(assignment.incumbent),
      graph_(incumbent_.graph()),
      stop_(assignment.limits.stop),
      random_(assignment.seed),
      proof_(std::move(assignment.proof)),
      ascent_(
          graph_.size(), false, [this](Vertex u, Vertex v) { return graph_.weight(u, v); }, assignment.limits,
          random_.next()),
      stars_(graph_.size(), false),
      bound_(assignment.bound),
      start_(std::move(assignment.start)),
      fits_team_(kSeparatorBytesPerArc * graph_.arc_count() < assignment.limits.bytes),
      is_core_(role == Role::kCore),
      is_picky_(role != Role::kCore) {
  const ConflictList<double>& stars = start_->conflicts;
  std::size_t cells = 0;
  for (std::size_t i = 0; i < stars.size(); ++i)
    cells += stars.terms(i).size() * (stars.terms(i).size() - 1) / 2;
  stalled_ = !ascent_.rows().can_hold(stars.size(), cells, cells);
  start_->sigma = kSparseSigma;
  if (is_core_ && are_weights_alike(graph_)) ascent_.screen();
}

// At most half the slots go to edges. The bound holds for any subset of them.
void SparsePacking::load(const WarmStart& start, Weight target, const Team& team) {
  std::vector<Pair> edges;
  graph_.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (weight > 0 && edges.size() < kMostSlots / 2) edges.push_back({u, v});
  });
  ascent_.load(edges, start, target, team);
}

Work SparsePacking::advance(Work /*quota*/, const Team& team) {
  if (stalled_) return 0;
  const Weight target = incumbent_.cutoff();
  if (start_) load(*std::exchange(start_, std::nullopt), target, team);
  ascent_.drop_idle();
  // Dropped conflicts leave their slots behind.
  if (history_.rounds() > 1 && ascent_.slot_count() > 3 * slots_in_use_) {
    load(ascent_.save(), target, team);
    slots_in_use_ = ascent_.slot_count();
  }
  const Work work = stars_.separate(ascent_, {true, !is_picky_, team, random_.next(), stop_});
  if (history_.rounds() <= 1) slots_in_use_ = ascent_.slot_count();
  const double estimate =
      ascent_.climb({kSparseCentres, kSparseSigmaGrowth, kSparseAveraging, kLastSigma()}, team);
  if (stop_.reached()) return work;

  history_.add(estimate);
  const auto is_slow = [&](double share) {
    return history_.is_slow(kRootWindow(), share, static_cast<double>(target));
  };
  stalled_ = !is_picky_ && is_slow(is_core_ ? kCoreStallBelow() : kSparseStallBelow());
  is_picky_ = is_picky_ && !is_slow(kSparsePickyAbove);
  const auto proven = static_cast<double>(bound_);
  const bool is_due = estimate - proven > kSparseRecordAbove * (static_cast<double>(target) - proven);
  if (!is_core_ && (is_due || stalled_ || estimate > static_cast<double>(target - 1))) evaluate(team);
  return kCacheMissFactor * (work + ascent_.take_work());
}

// Without the memory for this, the bound so far still holds.
void SparsePacking::record_bound() try {
  if (history_.rounds() > 0 && history_.best() > static_cast<double>(bound_)) evaluate({});
} catch (const std::bad_alloc&) {
  stalled_ = true;
}

void SparsePacking::evaluate(const Team& team) {
  ExactBound exact;
  ascent_.evaluate(exact, team);
  if (exact.rounded() <= bound_) return;
  proof_.bound(exact.packing);
  bound_ = exact.rounded();
}

// A star uses no more of its edges than its non-edges weigh.
ProverKind sparse_packing_kind() {
  return {[](const Graph& graph) { return is_large(graph) && !has_light_non_edges(graph); },
          start_prover<SparsePacking>};
}

}  // namespace cledit::detail
