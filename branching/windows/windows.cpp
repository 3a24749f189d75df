// Large neighbourhood search.
//
// Improves an incumbent by solving windows of it with the exact search. The windows grow while most are
// solved in time.
#include <algorithm>

#include "branching/incumbent/annealer.hpp"
#include "branching/incumbent/crossover.hpp"
#include "branching/subsolver.hpp"
#include "branching/tree/search.hpp"
#include "branching/windows/patchwork.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kFirstWindowArcs, 4000.0, 1, 1e6,
                 "the size of the first windows, in listed pairs counted from both ends");
constexpr double kWindowGrowth = 1.5;
CLEDIT_PARAMETER(double, kLargestWindowShare, 0.2, 0, 1,
                 "windows end when they have grown to this share of the graph");
CLEDIT_PARAMETER(double, kWindowWorkPerArc, 1000.0, 1, 1e5,
                 "the work that the search of a window may take for each of its pairs");
// A window counts as solved at this gap.
constexpr double kWindowGap = 0.002;

constexpr std::size_t kWindowBytes = std::size_t{1} << 26;
// A batch is this long at least, so that copying the incumbent is a small part of the work.
constexpr Work kLeastWorkPerArc = 50;

class Windows : public Subsolver {
 public:
  explicit Windows(const Assignment& assignment)
      : incumbent_(assignment.incumbent),
        graph_(incumbent_.graph()),
        stop_(assignment.limits.stop),
        random_(assignment.seed) {}

  Work advance(Work quota, const Team& /*team*/) override {
    Meter meter(stop_);
    if (!batch_ && !is_open()) return 0;
    if (!batch_) start_batch(quota);
    while (!is_batch_over() && meter.work() < quota && !stop_.reached()) {
      const Work before = meter.work();
      window_ ? advance_window(quota - before, meter) : start_window(meter);
      batch_->work_left -= std::min(batch_->work_left, meter.work() - before);
    }
    if (!is_batch_over()) return meter.work();
    flush();
    batch_.reset();
    return meter.work() + 5 * graph_.arc_count();
  }

  void flush() override {
    if (!batch_) return;
    const Clustering& found = patchwork_->clustering();
    incumbent_.offer(incumbent_.cost() < batch_->cost ? graft(graph_, incumbent_.clustering(), found)
                                                      : found);
  }

  double appetite() const override { return batch_ || is_open() ? 1 / (1 + fruitless_) : 0; }

 private:
  // The windows between taking the incumbent over and giving it back.
  struct Batch {
    Weight cost;  // Of the incumbent at its start.
    Work work_left;
  };

  bool is_open() const { return arcs_ <= kLargestWindowShare() * static_cast<double>(graph_.arc_count()); }
  bool is_batch_over() const { return !window_ && (batch_->work_left == 0 || !is_open()); }

  void start_batch(Work quota) {
    if (!patchwork_) patchwork_.emplace(graph_);
    batch_ = {incumbent_.cost(), std::max(quota, kLeastWorkPerArc * graph_.arc_count())};
    patchwork_->assign(incumbent_.clustering());
  }

  void start_sweep(Meter& meter) {
    if (2 * solved_ > windows_) arcs_ *= kWindowGrowth;
    windows_ = solved_ = 0;
    seeds_ = singletons(graph_.size());
    random_.shuffle(seeds_);
    is_covered_.assign(graph_.size(), 0);
    is_reached_.resize(graph_.size());
    Annealer annealer(graph_, 0);
    annealer.assign(patchwork_->clustering());
    margins_ = annealer.margins();
    for (double& margin : margins_) margin *= 1 + random_.unit();
    meter.count(10 * graph_.arc_count());
  }

  // Breadth first, along the edges. Of the last layer it takes the vertices that are held most loosely.
  std::vector<Vertex> ball_around(Vertex seed, Meter& meter) {
    std::vector<Vertex> ball{seed};
    is_reached_[seed] = 1;
    std::size_t taken = 0;
    for (double arcs = 0; taken < ball.size() && arcs < arcs_;) {
      const std::size_t first = taken;
      std::sort(ball.begin() + static_cast<std::ptrdiff_t>(first), ball.end(),
                [&](Vertex u, Vertex v) { return std::pair(margins_[u], u) < std::pair(margins_[v], v); });
      for (; taken < ball.size() && arcs < arcs_; ++taken)
        arcs += static_cast<double>(std::min(graph_.arcs(ball[taken]).size(), 2 * taken));
      for (std::size_t i = first; i < taken && arcs < arcs_; ++i) {
        for (const auto [to, weight] : graph_.arcs(ball[i])) {
          if (weight > 0 && std::exchange(is_reached_[to], 1) == 0) ball.push_back(to);
        }
        meter.count(graph_.arcs(ball[i]).size());
      }
    }
    for (const Vertex v : ball) is_reached_[v] = 0;
    for (const Vertex v : ball) is_covered_[v] = 1;
    ball.resize(taken);
    return ball;
  }

  void start_window(Meter& meter) {
    if (seeds_.empty()) return start_sweep(meter);
    const Vertex seed = seeds_.back();
    seeds_.pop_back();
    if (is_covered_[seed] != 0) return;
    const std::vector<Vertex> free = ball_around(seed, meter);
    ++windows_;
    fruitless_ += static_cast<double>(free.size()) / graph_.size();
    std::optional<Patchwork::Window> cut = patchwork_->cut(free, meter);
    if (!cut) return;
    window_cost_ = cost_of(cut->graph, cut->start);
    const auto tolerance = static_cast<Weight>(kWindowGap * static_cast<double>(window_cost_));
    const ProofLog no_proof;
    window_.emplace(
        std::move(cut->graph), cut->start, tolerance, WarmStart(),
        Lineage{{kWindowBytes, stop_}, true, Form::kLists, true, random_, no_proof, Search::start_inner});
  }

  void advance_window(Work quota, Meter& meter) {
    const auto allowance = static_cast<Work>(kWindowWorkPerArc() * arcs_);
    meter.count(window_->advance(std::min(quota, allowance), {}));
    if (!window_->search().stalled() && window_->work() < allowance) return;
    solved_ += window_->is_solved() ? 1U : 0U;
    if (window_->incumbent().cost() <= window_cost_) patchwork_->paste(window_->incumbent().clustering());
    if (window_->incumbent().cost() < window_cost_) fruitless_ = 0;
    window_.reset();
  }

  Incumbent& incumbent_;
  const Graph& graph_;
  Stop stop_;
  Random random_;
  std::optional<Patchwork> patchwork_;
  std::optional<Batch> batch_;
  std::optional<Subproblem> window_;
  Weight window_cost_ = 0;            // Before its search.
  double arcs_ = kFirstWindowArcs();  // Of the free vertices of a window.
  double fruitless_ = 0;              // The windows since the last gain, as a share of the graph.

  // The sweep at hand. Each vertex is free in one of its windows, unless looser vertices of its layer were
  // taken.
  std::vector<Vertex> seeds_;
  std::vector<double> margins_;
  std::vector<char> is_covered_;
  std::vector<char> is_reached_;
  unsigned windows_ = 0;
  unsigned solved_ = 0;
};

}  // namespace

std::unique_ptr<Subsolver> start_windows(const Assignment& assignment) {
  if (assignment.incumbent.graph().cluster_limits().has_count()) return nullptr;
  return std::make_unique<Windows>(assignment);
}

}  // namespace cledit::detail
