#include "branching/bounds/stars/sparse_packing.hpp"

#include <algorithm>
#include <cmath>

#include "branching/bounds/ascent.hpp"
#include "branching/bounds/warm_start.hpp"
#include "branching/structure.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

// Ends that add little to a star are taken too once a window of rounds closes less than this multiple of the
// gap that is left.
constexpr double kSparsePickyAbove = 1.0;
constexpr float kSigmaGrowthPerRound = 1.07F;
// The bound lags behind the cost of the point by some share of the gap. More passes close only that share, so
// a round has this many centres for it, within the limits.
constexpr double kCentresPerLag = 10;
constexpr double kLeastSparseCentres = 2;
constexpr double kMostSparseCentres = 6;
constexpr float kSparseAveraging = 0.3F;
CLEDIT_PARAMETER(double, kSparseStallBelow, 0.12, 0.001, 10,
                 "sparse-stars has stalled when a window of rounds closes this much of its gap");
// An exact evaluation takes a fifth of a round, so it waits until it would close this share of the gap, or
// until the rounds have grown by a quarter.
constexpr double kSparseRecordAbove = 0.2;
CLEDIT_PARAMETER(double, kCoreStallBelow, 0.02, 0.001, 10,
                 "the packing of a core has stalled when a window closes this much of its gap");

// Semidefinite vectors make a round dearer, and gain the more, the wider the gap is. They join once a window
// closes less of the gap than this multiple of its width, but not above the first limit. Below the second,
// they get more vertices.
CLEDIT_PARAMETER(double, kSemidefinitePerWidth, 1.4, 0, 1000,
                 "how soon semidefinite vectors join a packing on lists that has a wide gap");
constexpr double kSemidefiniteBelow = 0.7;
constexpr double kMoreSemidefiniteBelow = 0.2;
constexpr unsigned kRoundsPerSemidefiniteTry = 4;
// A core also seeks general conflicts once a window closes less than this share of its gap.
constexpr double kTabuBelow = 0.3;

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

// Where the ascent cannot hold the conflicts that it starts from, it would not beat them. A core that goes on
// from another keeps its step size.
SparsePacking::SparsePacking(const Assignment& assignment, WarmStart start, const WorkingGraph* core)
    : incumbent_(assignment.incumbent),
      graph_(incumbent_.graph()),
      stop_(assignment.limits.stop),
      random_(assignment.seed),
      proof_(assignment.proof),
      bulletin_(assignment.bulletin),
      ascent_(
          graph_.size(), false,
          [this](Vertex u, Vertex v) {
            return listed_.may_hold(u, v) ? graph_.weight(u, v) : graph_.unlisted_weight(u, v);
          },
          assignment.limits, random_.next()),
      start_(std::move(start)),
      fits_team_(kSeparatorBytesPerArc * graph_.arc_count() < assignment.limits.bytes),
      is_core_(core != nullptr) {
  stars_.push_back(std::make_unique<SparseStars>(graph_.size(), false, is_core_));
  if (is_core_) stars_.push_back(std::make_unique<TabuStars>(*core, true));
  const ConflictList<double>& stars = start_->conflicts;
  std::size_t cells = 0;
  for (std::size_t i = 0; i < stars.size(); ++i)
    cells += stars.terms(i).size() * (stars.terms(i).size() - 1) / 2;
  stalled_ = !ascent_.rows().can_hold(stars.size(), cells,
                                      std::min(cells, std::size_t{graph_.size()} * graph_.size() / 4));
  if (!is_core_ || start_->sigma == 0) start_->sigma = kSparseSigma;
  if (are_weights_alike(graph_)) ascent_.screen();
  graph_.for_each_pair(
      [&](Vertex, Vertex, Weight weight) { edge_weight_ += static_cast<double>(cost_apart(weight)); });
}

// At most half the slots go to edges. The bound holds for any subset of them.
void SparsePacking::load(const WarmStart& start, const Team& team) {
  std::vector<Pair> edges;
  graph_.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (weight > 0 && edges.size() < kMostSlots / 2) edges.push_back({u, v});
  });
  ascent_.load(edges, start, incumbent_.cutoff(), team);
}

Work SparsePacking::advance(Work quota, const Team& team) {
  if (fits_team_) team.ask_for_help();
  Work work = 0;
  if (std::exchange(is_evaluation_due_, false)) {
    evaluate(team);
    if (stalled_ && bulletin_ != nullptr) bulletin_->start = ascent_.save();
  } else if (!round_ && !stalled_) {
    prepare_round(team);
  }
  if (round_) {
    if (const std::optional<double> estimate = round_->advance(ascent_, quota, team, random_, stop_, work))
      judge(*estimate);
  }
  return work + ascent_.take_work();
}

// Dropped conflicts leave their slots behind, so now and then the packing is loaded anew.
void SparsePacking::prepare_round(const Team& team) {
  if (start_) {
    load(*std::exchange(start_, std::nullopt), team);
  } else if (ascent_.has_backlog()) {
    ascent_.add_backlog(team);
  } else if (rounds() > 1 && ascent_.slot_count() > 3 * slots_in_use_) {
    start_ = ascent_.save();
  } else {
    ascent_.drop_idle();
    const auto pace = [centres = centres_](Work) {
      return Ascent::Pace{centres, std::pow(kSigmaGrowthPerRound, 1 / static_cast<float>(centres)),
                          kSparseAveraging, kLastSigma()};
    };
    round_.emplace(Round::Plan{stars_, true, !is_picky_, pace}, team.size);
    return;
  }
  slots_in_use_ = ascent_.slot_count();
}

bool SparsePacking::is_slow(double share) const {
  return history_.is_slow(kRootWindow(), share, static_cast<double>(incumbent_.cutoff()));
}

// The width of the gap is its share of the cost, or of the weight that the solution keeps if that is less.
bool SparsePacking::brings_in_more(double gap) {
  const auto cost = static_cast<double>(incumbent_.cutoff());
  const double width = gap / std::max(std::min(cost, edge_weight_ - cost), 1.0);
  const double limit = ascent_.has_semidefinite() ? kMoreSemidefiniteBelow : kSemidefiniteBelow;
  return (rounds_ % kRoundsPerSemidefiniteTry == 0 &&
          is_slow(std::min(kSemidefinitePerWidth() * width, limit)) && ascent_.add_semidefinite()) ||
         (is_slow(kTabuBelow) && stars_.back()->escalate());
}

void SparsePacking::judge(double estimate) {
  round_.reset();
  if (rounds_++ <= 1) slots_in_use_ = ascent_.slot_count();
  history_.add(estimate);
  const auto target = static_cast<double>(incumbent_.cutoff());
  const double lag = (ascent_.point_cost() - estimate) / std::max(target - estimate, 1.0);
  centres_ =
      static_cast<int>(std::min(kMostSparseCentres, std::max(kLeastSparseCentres, kCentresPerLag * lag)));
  if (brings_in_more(target - estimate)) {
    history_.clear();
    history_.add(estimate);
    slots_in_use_ = ascent_.slot_count();
  }
  stalled_ = !is_picky_ && is_slow(is_core_ ? kCoreStallBelow() : kSparseStallBelow());
  is_picky_ = is_picky_ && !is_slow(kSparsePickyAbove);
  const auto proven = static_cast<double>(bound_);
  is_evaluation_due_ =
      !is_core_ &&
      (stalled_ || estimate > std::min(target - 1, proven + kSparseRecordAbove * (target - proven)) ||
       4 * rounds() > 5 * evaluated_at_ + 8);
}

// Without the memory for this, the bound so far still holds.
void SparsePacking::flush() try {
  if (rounds_ > 0 && history_.best() > static_cast<double>(bound_)) evaluate({});
} catch (const std::bad_alloc&) {
  stalled_ = true;
}

void SparsePacking::evaluate(const Team& team) {
  evaluated_at_ = rounds_;
  ExactBound exact;
  ascent_.evaluate(exact, team);
  if (exact.rounded() <= bound_) return;
  proof_.bound(exact.packing);
  bound_ = exact.rounded();
}

// A star uses no more of its edges than its non-edges weigh.
std::unique_ptr<Subsolver> start_sparse_packing(const Assignment& assignment) {
  const Graph& graph = assignment.incumbent.graph();
  if (!assignment.wants_bound(is_large(graph) && !has_light_non_edges(graph))) return nullptr;
  return std::make_unique<SparsePacking>(assignment, std::exchange(assignment.bulletin->start, {}));
}

}  // namespace cledit::detail
