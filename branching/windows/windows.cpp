// Large neighbourhood search.
//
// Improves an incumbent by solving windows of it with the exact search. They grow while most are solved in
// time.
#include <algorithm>

#include "branching/incumbent/annealer.hpp"
#include "branching/incumbent/crossover.hpp"
#include "branching/incumbent/improver.hpp"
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
// Taking over the incumbent and giving it back is to be a small part of the work.
constexpr Work kLeastWorkPerArc = 50;

class Windows : public Improver {
 public:
  Windows(Incumbent& incumbent, std::uint64_t seed)
      : incumbent_(incumbent), graph_(incumbent.graph()), random_(seed) {}

  Work advance(Work quota, const Stop& stop) override {
    if (appetite() == 0) return 0;
    if (!patchwork_) patchwork_.emplace(graph_);
    Meter meter(stop);
    const Weight cost = incumbent_.cost();
    patchwork_->assign(incumbent_.clustering());
    while (meter.work() < std::max(quota, kLeastWorkPerArc * graph_.arc_count()) && appetite() > 0 &&
           !meter.stopped()) {
      if (seeds_.empty()) start_sweep(meter);
      const Vertex seed = seeds_.back();
      seeds_.pop_back();
      if (is_covered_[seed] == 0) solve(ball_around(seed, meter), stop, meter);
      if (seeds_.empty()) end_sweep();
    }
    const Clustering& found = patchwork_->clustering();
    incumbent_.offer(incumbent_.cost() < cost ? graft(graph_, incumbent_.clustering(), found) : found);
    return meter.work() + 5 * graph_.arc_count();
  }

  double appetite() const override {
    return arcs_ > kLargestWindowShare() * static_cast<double>(graph_.arc_count()) ? 0 : 1 / (1 + fruitless_);
  }

 private:
  void start_sweep(Meter& meter) {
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

  void end_sweep() {
    if (2 * solved_ > windows_) arcs_ *= kWindowGrowth;
    windows_ = solved_ = 0;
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

  void solve(std::span<const Vertex> free, const Stop& stop, Meter& meter) {
    ++windows_;
    fruitless_ += static_cast<double>(free.size()) / graph_.size();
    std::optional<Patchwork::Window> window = patchwork_->cut(free, meter);
    if (!window) return;
    const Weight cost = cost_of(window->graph, window->start);
    const auto allowance = static_cast<Work>(kWindowWorkPerArc() * arcs_);
    const auto tolerance = static_cast<Weight>(kWindowGap * static_cast<double>(cost));
    const ProofLog no_proof;
    Subproblem problem(
        std::move(window->graph), window->start, tolerance, {},
        {{kWindowBytes, stop}, true, Form::kLists, true, random_, no_proof, Search::start_inner});
    meter.count(problem.advance(allowance, {}));
    solved_ += problem.is_solved() ? 1U : 0U;
    if (problem.incumbent().cost() <= cost) patchwork_->paste(problem.incumbent().clustering());
    if (problem.incumbent().cost() < cost) fruitless_ = 0;
  }

  Incumbent& incumbent_;
  const Graph& graph_;
  Random random_;
  std::optional<Patchwork> patchwork_;
  double arcs_ = kFirstWindowArcs();  // Of the free vertices of a window.
  double fruitless_ = 0;              // The windows since the last gain, as a share of the graph.

  // The sweep at hand, in which each vertex is free at least once, or gives way to looser ones of its layer.
  std::vector<Vertex> seeds_;
  std::vector<double> margins_;
  std::vector<char> is_covered_;
  std::vector<char> is_reached_;
  unsigned windows_ = 0;
  unsigned solved_ = 0;
};

}  // namespace

std::unique_ptr<Improver> start_windows(Incumbent& incumbent, std::uint64_t seed) {
  return std::make_unique<Windows>(incumbent, seed);
}

}  // namespace cledit::detail
