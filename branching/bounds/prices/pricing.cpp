#include "branching/bounds/prices/pricing.hpp"

#include <algorithm>
#include <utility>

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kMostHardShare, 0.15, 0, 1,
                 "prices need a core once the hard vertices have this share of the pairs");
// Hard vertices are sampled from the end of the order, one in each stride. Sampling ends once it has gone
// this many times as far as the hard end reaches, with a head start.
constexpr Vertex kPlacesPerStride = 16;
constexpr Vertex kSampledBeyond = 3;
constexpr Vertex kFirstSamples = 100;
// The hard end takes in a stretch of the order if more than this share of the stretch is hard.
constexpr double kHardShareOfEnd = 0.3;
constexpr Vertex kVerticesPerTurn = 4;

}  // namespace

void Pricing::start(const Plan& plan, unsigned threads) {
  plan_ = plan;
  odd_sets_of_ = prices_.odd_sets.transposed(graph_.graph.size());
  most_hard_arcs_ =
      static_cast<std::size_t>(kMostHardShare() * static_cast<double>(graph_.graph.arc_count()) / 2);
  hard_ = hard_arcs_ = 0;
  hard_work_ = hard_end_ = 0;
  surplus_ = 0;
  surcharges_ = 0;
  ended_at_.resize(graph_.graph.size());
  untaken_ = graph_.graph.size() - prices_.core_size;
  raised_.clear();
  lanes_.resize(threads);
  for (Lane& lane : lanes_) {
    lane.search.start(graph_, prices_, odd_sets_of_);
    lane.left = lane.turn_end = graph_.graph.size() - prices_.core_size;
    lane.begun = kNoVertex;
    lane.raised.clear();
    lane.heard = 0;
  }
}

bool Pricing::is_mostly_hard() const {
  return hard_arcs_ > most_hard_arcs_ || hard_work_ > plan_.most_hard_work;
}

bool Pricing::has_proven() const {
  return plan_.care == Care::kProve ? !is_mostly_hard() : plan_.care == Care::kSearch && hard_ == 0;
}

bool Pricing::is_over() const {
  const auto is_idle = [](const Lane& lane) { return lane.left == lane.turn_end; };
  return is_mostly_hard() || (untaken_ == 0 && std::ranges::all_of(lanes_, is_idle));
}

// Whether the search from the vertex at hand has ended within its limit. Nothing if it pauses at `until`.
std::optional<bool> Pricing::settle(Lane& lane, Work until, Meter& meter) const {
  if (!lane.search.is_running()) {
    lane.spent = 0;
    if (!lane.search.begin(lane.left - 1, plan_.care == Care::kHeuristic, meter)) return false;
  }
  const Work before = meter.work();
  const bool has_ended = lane.search.go_on(std::min(until, before + plan_.most_work - lane.spent), meter);
  lane.spent += meter.work() - before;
  if (!has_ended && lane.spent <= plan_.most_work) return std::nullopt;
  lane.search.end();
  return has_ended;
}

// A vertex that was hard in the last pass starts a little below the price at which its search then ended.
void Pricing::begin_vertex(Lane& lane, Vertex v) const {
  lane.next_rise = plan_.surcharge;
  const Weight below = ended_at_[v] - plan_.surcharge / 4 - lane.search.prices()[v];
  lane.surcharge = plan_.care == Care::kProve ? std::max<Weight>(below, 0) : 0;
  lane.search.raise(v, lane.surcharge);
}

// A lane that has finished its turn exchanges raised prices with the others, and takes the next few vertices.
bool Pricing::has_vertex(Lane& lane) {
  if (lane.left > lane.turn_end) return true;
  const std::scoped_lock lock(mutex_);
  for (const auto& [v, price] : std::span(raised_).subspan(lane.heard))
    lane.search.raise(v, price - lane.search.prices()[v]);
  raised_.insert(raised_.end(), lane.raised.begin(), lane.raised.end());
  lane.raised.clear();
  lane.heard = raised_.size();
  lane.left = untaken_;
  untaken_ -= std::min(untaken_, kVerticesPerTurn);
  lane.turn_end = untaken_;
  return lane.left > 0;
}

void Pricing::advance_lane(Lane& lane, Work quota, Meter& meter) {
  while (has_vertex(lane) && meter.work() <= quota && !meter.stopped() && !is_mostly_hard()) {
    const Vertex v = lane.left - 1;
    if (std::exchange(lane.begun, v) != v) begin_vertex(lane, v);
    const std::optional<bool> is_settled = settle(lane, quota, meter);
    if (!is_settled) continue;
    if (!*is_settled && plan_.care != Care::kHeuristic) hard_work_ += lane.spent;
    if (!*is_settled && plan_.care == Care::kProve) {
      lane.search.raise(v, lane.next_rise);
      lane.surcharge += std::exchange(lane.next_rise, 2 * lane.next_rise);
      continue;
    }
    if (!*is_settled && plan_.care == Care::kSearch) hard_arcs_ += graph_.later_count[v];
    hard_ += lane.surcharge > 0 || (!*is_settled && plan_.care == Care::kSearch) ? 1 : 0;
    surcharges_ += lane.surcharge;
    ended_at_[v] = lane.surcharge > 0 ? lane.search.prices()[v] : 0;
    if (lane.search.prices()[v] > prices_.of_vertices[v])
      lane.raised.emplace_back(v, lane.search.prices()[v]);
    --lane.left;
  }
}

// The team may have another size than at the start.
Work Pricing::advance(Work quota, const Team& team, const Stop& stop) {
  std::atomic<Work> work = 0;
  team.run([&](Share share) {
    Meter meter(stop);
    for (std::size_t lane = share.index; lane < lanes_.size(); lane += share.count)
      advance_lane(lanes_[lane], quota, meter);
    work += meter.work();
  });
  return work;
}

// Vertices grow easier towards the start of the order, so the samples thin out.
std::optional<Vertex> Pricing::sample_hard_end(Work quota, Meter& meter) {
  Lane& lane = lanes_.front();
  while (lane.left > 0 && graph_.graph.size() - lane.left < kSampledBeyond * (hard_end_ + kFirstSamples)) {
    if (meter.work() > quota || meter.stopped()) return std::nullopt;
    const std::optional<bool> is_easy = settle(lane, quota, meter);
    if (!is_easy) continue;
    const Vertex stride = std::min(lane.left, 1 + (graph_.graph.size() - lane.left) / kPlacesPerStride);
    lane.left -= stride;
    surplus_ += stride * ((*is_easy ? 0 : 1) - kHardShareOfEnd);
    if (surplus_ <= 0) continue;
    hard_end_ = graph_.graph.size() - lane.left;
    surplus_ = 0;
  }
  return hard_end_;
}

}  // namespace cledit::detail
