// Ejection chains (Glover 1996), guided by the master problem of column generation.
//
// Under valid prices, the gap is the sum of what each cluster is worth less than its members' prices: its
// slack. So only clusters with slack need to change. A chain puts one of their vertices into a set that the
// prices know, which moves the slack to the clusters that lose members, and goes on from there. Where two
// amounts of slack meet, they can cancel.
#include <cmath>
#include <optional>
#include <utility>

#include "branching/incumbent/crossover.hpp"
#include "branching/incumbent/priced_clustering.hpp"
#include "branching/subsolver.hpp"
#include "kernel/support/random.hpp"

namespace cledit::detail {
namespace {

// These two count in the median edge weight.
CLEDIT_PARAMETER(double, kChainTemperature, 0.35, 0.01, 10,
                 "the temperature at which a chain takes a step for the worse, in median edge weights");
constexpr double kLeastSlack = 0.1;
constexpr unsigned kStepsOfChain = 1000;
// A chain ends where it was last no worse, after this many steps below that.
constexpr unsigned kStepsBelow = 60;
// This share of the steps takes a known set. The others move one vertex to a neighbour.
constexpr double kKnownSetShare = 0.7;
// A set with a smaller share is drawn again once.
constexpr double kLeastChainShare = 0.01;
// A batch is this long, so that copying the incumbent is a small part of the work.
constexpr Work kBatchWorkPerArc = 100;
// The appetite halves after so many batches without a gain.
constexpr double kChainAppetite = 2;
constexpr double kFruitlessBatches = 8;

class Chains : public Subsolver {
 public:
  explicit Chains(const Assignment& assignment) : assignment_(assignment), random_(assignment.seed) {}

  bool has_task() const override { return assignment_.bulletin->prices.read() != nullptr; }
  double appetite() const override { return kChainAppetite / (1 + fruitless_ / kFruitlessBatches); }

  Work advance(Work quota, const Team& /*team*/) override {
    Meter meter(assignment_.limits.stop);
    if (!at_) start_batch(meter);
    const Work until = meter.work() + quota;
    while (meter.work() < until && !meter.stopped()) {
      const Vertex v = random_.below(graph_.size());
      const auto size = static_cast<double>(at_->members(at_->labels()[v]).size());
      meter.count(20);
      if (has_slack(v) && random_.unit() * unit_ * size < at_->slack_at(v)) run_chain(v, until, meter);
    }
    batch_work_ += quota;
    if (batch_work_ < kBatchWorkPerArc * graph_.arc_count()) return meter.work();
    flush();
    at_.reset();
    return meter.work() + 10 * graph_.arc_count();
  }

  void flush() override {
    if (!at_) return;
    Incumbent& incumbent = assignment_.incumbent;
    incumbent.offer(incumbent.cost() < cost_ ? best_of_both(graph_, incumbent.clustering(), at_->labels())
                                             : at_->labels());
  }

 private:
  void start_batch(Meter& meter) {
    if (std::shared_ptr<const PublishedPrices> latest = assignment_.bulletin->prices.read();
        latest != prices_) {
      prices_ = std::move(latest);
      sets_of_ = prices_->start.sets.transposed(graph_.size());
      unit_ = typical_weight(graph_);
      is_hot_.resize(graph_.size());
      meter.count(5 * (sets_of_.member_count() + graph_.arc_count()));
    }
    cost_ = assignment_.incumbent.cost();
    at_.emplace(graph_, assignment_.incumbent.clustering(), prices_->start.prices, meter);
    batch_work_ = 0;
    ++fruitless_;
  }

  bool has_slack(Vertex v) const { return at_->slack_at(v) > kLeastSlack * unit_; }

  void heat(Vertex label) {
    for (const Vertex v : at_->members(label)) {
      if (has_slack(v) && std::exchange(is_hot_[v], 1) == 0) hot_.push_back(v);
    }
  }

  // Mostly one whose cluster has much slack. Nothing if all slack of the chain is gone.
  std::optional<Vertex> draw_hot(Meter& meter) {
    while (!hot_.empty()) {
      meter.count(10);
      Vertex& v = hot_[random_.below(hot_.size())];
      if (!has_slack(v)) {
        is_hot_[v] = 0;
        v = hot_.back();
        hot_.pop_back();
      } else if (random_.unit() * unit_ < at_->slack_at(v)) {
        return v;
      }
    }
    return std::nullopt;
  }

  // Makes a known set of v a cluster, or moves v to a neighbour. If v cannot go there, the neighbour comes.
  void propose(Vertex v, Meter& meter) {
    const std::span<const Vertex> sets = sets_of_[v];
    const std::span<const Arc> arcs = graph_.arcs(v);
    if (!sets.empty() && random_.unit() < kKnownSetShare) {
      Vertex set = sets[random_.below(sets.size())];
      if (prices_->start.shares[set] < kLeastChainShare) set = sets[random_.below(sets.size())];
      at_->isolate(v, meter);
      for (const Vertex u : prices_->start.sets[set]) at_->join(u, v, meter);
    } else if (!arcs.empty()) {
      const Vertex neighbour = arcs[random_.below(arcs.size())].to;
      at_->join(v, neighbour, meter);
      at_->join(neighbour, v, meter);
    }
  }

  // For each move from the `first` on, one vertex that it has left behind goes if it is better off alone.
  void release_after(std::size_t first, Meter& meter) {
    for (std::size_t i = first; i < at_->moves().size() && !meter.stopped(); ++i) {
      for (const Vertex u : at_->members(at_->moves()[i].from)) {
        if (at_->pull(u, at_->labels()[u], meter) >= 0) continue;
        at_->isolate(u, meter);
        break;
      }
    }
  }

  // The Metropolis rule decides whether the moves stay.
  void step_from(Vertex v, Meter& meter) {
    const std::size_t first = at_->moves().size();
    const Weight before = at_->gain();
    propose(v, meter);
    release_after(first, meter);
    if (static_cast<double>(at_->gain() - before) < kChainTemperature() * unit_ * std::log(random_.unit()))
      at_->take_back_to(first);
    for (const PricedClustering::Move& move : at_->moves().subspan(first)) {
      heat(move.from);
      heat(at_->labels()[move.vertex]);
    }
    meter.count(30);
  }

  void run_chain(Vertex seed, Work until, Meter& meter) {
    heat(at_->labels()[seed]);
    for (unsigned steps = 0, below = 0;
         steps < kStepsOfChain && below < kStepsBelow && meter.work() < until && !meter.stopped(); ++steps) {
      const std::optional<Vertex> v = draw_hot(meter);
      if (!v) break;
      step_from(*v, meter);
      if (at_->gain() > 0) fruitless_ = 0;
      below = at_->gain() < 0 ? below + 1 : 0;
      if (below == 0) at_->commit();
    }
    at_->take_back_to(0);
    for (const Vertex v : hot_) is_hot_[v] = 0;
    hot_.clear();
  }

  Assignment assignment_;
  const Graph& graph_ = assignment_.incumbent.graph();
  Random random_;
  double unit_ = 1;
  std::shared_ptr<const PublishedPrices> prices_;
  SetList sets_of_;       // By vertex, among the sets of the prices.
  double fruitless_ = 0;  // The batches since the last gain.

  // A batch is the chains between taking the incumbent over and giving it back.
  std::optional<PricedClustering> at_;
  Weight cost_ = 0;  // Of the incumbent at its start.
  Work batch_work_ = 0;
  std::vector<Vertex> hot_;  // The vertices whose clusters the chain at hand has changed.
  std::vector<char> is_hot_;
};

}  // namespace

std::unique_ptr<Subsolver> start_chains(const Assignment& assignment) {
  return std::make_unique<Chains>(assignment);
}

}  // namespace cledit::detail
