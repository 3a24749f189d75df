#include "branching/incumbent/counted_search.hpp"

#include <algorithm>
#include <cmath>

#include "branching/incumbent/annealer.hpp"
#include "branching/incumbent/counted_annealer.hpp"
#include "branching/incumbent/crossover.hpp"

namespace cledit::detail {
namespace {

constexpr double kFirstCountedEpochs = 8;
constexpr double kMostCountedEpochs = 500;
constexpr double kCountedRunGrowth = 1.05;

// Every other run starts from the incumbent, and the others from clusters around random vertices.
class CountedSearch : public Subsolver {
 public:
  explicit CountedSearch(const Assignment& assignment)
      : incumbent_(assignment.incumbent),
        graph_(incumbent_.graph()),
        stop_(assignment.limits.stop),
        random_(assignment.seed),
        annealer_(graph_, random_.next()),
        coldest_(kColdest() * typical_weight(graph_)) {}

  Work advance(Work quota, const Team& /*team*/) override {
    Work work = 0;
    while (work < quota && !stop_.reached()) {
      if (epochs_left_ == 0) work += start_run();
      work += annealer_.epoch(temperature_ *= cooling_);
      if (--epochs_left_ == 0) work += finish_run();
    }
    return work;
  }

 private:
  // Few clusters hold their vertices far more firmly than an edge does, so the margins set the temperature.
  Work start_run() {
    const bool is_fresh = runs_++ % 2 == 1;
    const Work work =
        annealer_.assign(is_fresh ? singletons(graph_.size()) : incumbent_.clustering(), random_.unit());
    const double hottest = std::max(annealer_.median_margin(), kHottestRange * coldest_);
    temperature_ = coldest_ * std::pow(hottest / coldest_, (1 + random_.unit()) / 2);
    const double epochs =
        std::min(kFirstCountedEpochs * std::pow(kCountedRunGrowth, runs_), kMostCountedEpochs);
    epochs_left_ = static_cast<unsigned>(epochs);
    cooling_ = std::pow(coldest_ / temperature_, 1 / epochs);
    return 2 * work;
  }

  Work finish_run() {
    const Work work = annealer_.descend(stop_);
    incumbent_.offer(graft(graph_, incumbent_.clustering(), annealer_.clustering()));
    incumbent_.offer(annealer_.clustering());
    return work + 10 * graph_.arc_count() + 100 * Work{graph_.size()};
  }

  Incumbent& incumbent_;
  const Graph& graph_;
  Stop stop_;
  Random random_;
  CountedAnnealer annealer_;
  double coldest_;
  unsigned runs_ = 0;
  unsigned epochs_left_ = 0;
  double temperature_ = 0;
  double cooling_ = 1;
};

}  // namespace

std::unique_ptr<Subsolver> start_counted_search(const Assignment& assignment) {
  return std::make_unique<CountedSearch>(assignment);
}

}  // namespace cledit::detail
