#include "branching/bounds/prices/pricing.hpp"

#include <algorithm>

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kMostHardShare, 0.15, 0, 1,
                 "prices need a core once the hard vertices have this share of the pairs");
// The hard end of the order is over where this many sampled vertices in a row are easy.
constexpr unsigned kEasyBeyondCore = 8;
constexpr Vertex kVerticesPerTurn = 64;

}  // namespace

void Pricing::start(const Plan& plan, unsigned threads) {
  plan_ = plan;
  odd_sets_of_ = prices_.odd_sets.transposed(graph_.graph.size());
  most_hard_arcs_ =
      static_cast<std::size_t>(kMostHardShare() * static_cast<double>(graph_.graph.arc_count()) / 2);
  hard_ = hard_arcs_ = 0;
  hard_work_ = easy_in_a_row_ = 0;
  hard_end_ = 1;
  lanes_.resize(threads);
  for (Lane& lane : lanes_) {
    lane.search.start(graph_, prices_, odd_sets_of_);
    lane.left = graph_.graph.size() - prices_.core_size;
    lane.surcharge = plan.surcharge;
  }
}

bool Pricing::is_mostly_hard() const {
  return hard_arcs_ > most_hard_arcs_ || hard_work_ > plan_.most_hard_work;
}

bool Pricing::is_over() const {
  return is_mostly_hard() || std::ranges::all_of(lanes_, [](const Lane& lane) { return lane.left == 0; });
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

void Pricing::advance_lane(std::size_t index, Work quota, Meter& meter) {
  Lane& lane = lanes_[index];
  while (lane.left > 0 && meter.work() <= quota && !meter.stopped() && !is_mostly_hard()) {
    const Vertex v = lane.left - 1;
    const std::optional<bool> is_settled =
        v / kVerticesPerTurn % lanes_.size() != index ? true : settle(lane, quota, meter);
    if (!is_settled) continue;
    if (!*is_settled && plan_.care == Care::kProve) {
      lane.search.raise(v, lane.surcharge);
      lane.surcharge += lane.surcharge / 2;
      continue;
    }
    if (!*is_settled && plan_.care == Care::kSearch) {
      ++hard_;
      hard_work_ += lane.spent;
      hard_arcs_ += graph_.later_count[v];
    }
    --lane.left;
    lane.surcharge = plan_.surcharge;
  }
}

// The team may have another size than at the start.
Work Pricing::advance(Work quota, const Team& team, const Stop& stop) {
  std::atomic<Work> work = 0;
  team.run([&](Share share) {
    Meter meter(stop);
    for (std::size_t lane = share.index; lane < lanes_.size(); lane += share.count)
      advance_lane(lane, quota, meter);
    work += meter.work();
  });
  return work;
}

// Vertices grow easier towards the start of the order.
std::optional<Vertex> Pricing::sample_hard_end(Work quota, Meter& meter) {
  Lane& lane = lanes_.front();
  while (lane.left > 0 && (hard_end_ == 1 || easy_in_a_row_ <= kEasyBeyondCore)) {
    if (meter.work() > quota || meter.stopped()) return std::nullopt;
    const std::optional<bool> is_easy = settle(lane, quota, meter);
    if (!is_easy) continue;
    const Vertex place = graph_.graph.size() - lane.left + 1;
    easy_in_a_row_ = *is_easy ? easy_in_a_row_ + 1 : 0;
    if (!*is_easy) hard_end_ = place;
    lane.left -= std::min(lane.left, 1 + place / 128);
  }
  return hard_end_;
}

}  // namespace cledit::detail
