#include "solver/schedule/improvers.hpp"

#include <algorithm>
#include <cassert>

namespace cledit::detail {
namespace {

// The one that gains most gets this multiple of its appetite on top.
constexpr double kBestImproverShare = 8.0;
constexpr double kImproverMemory = 0.6;

}  // namespace

Work Improvers::Slice::run(Incumbent& incumbent, Work quota, std::uint64_t seed, const Stop& stop) {
  return spend(named_.technique, [&] {
    const Weight before = incumbent.cost();
    if (!improver_) improver_ = named_.start(incumbent, seed);
    const Work work = improver_ ? improver_->advance(quota, stop) : 0;
    gain_ = before - incumbent.cost();
    return work;
  });
}

Improvers::Improvers() {
  for (const NamedImprover& named : improvers_in_use()) kinds_.push_back({named});
}

bool Improvers::are_open() const {
  return std::any_of(kinds_.begin(), kinds_.end(), [](const Kind& kind) { return kind.appetite > 0; });
}

Improvers::Slice Improvers::take() {
  assert(are_open());
  const auto turn = [](const Kind& kind) { return std::pair(kind.appetite == 0, kind.charged); };
  const auto kind = std::min_element(kinds_.begin(), kinds_.end(),
                                     [&](const Kind& a, const Kind& b) { return turn(a) < turn(b); });
  Slice slice;
  slice.kind_ = static_cast<std::size_t>(kind - kinds_.begin());
  slice.named_ = kind->named;
  if (!kind->waiting.empty()) {
    slice.improver_ = std::move(kind->waiting.back());
    kind->waiting.pop_back();
  }
  // Further threads free as many as they make, so that their memory does not add up over the kinds.
  for (Kind& other : kinds_) {
    if (!slice.improver_ && other.waiting.size() > 1) other.waiting.pop_back();
  }
  ++slices_out_;
  return slice;
}

void Improvers::give_back(Slice slice, Work work) {
  --slices_out_;
  Kind& own = kinds_[slice.kind_];
  own.appetite = slice.improver_ ? slice.improver_->appetite() : 0;
  own.gain = kImproverMemory * own.gain + static_cast<double>(slice.gain_);
  own.work = kImproverMemory * own.work + static_cast<double>(work + 1);
  if (own.appetite == 0) {
    own.gain = 0;
    own.waiting.clear();
    return;
  }
  double best_rate = 0;
  for (const Kind& kind : kinds_) best_rate = std::max(best_rate, kind.rate());
  const double lead = best_rate > 0 ? own.rate() / best_rate : 0;
  own.charged += static_cast<double>(work) / (own.appetite * (1 + kBestImproverShare * lead));
  own.waiting.push_back(std::move(slice.improver_));
}

void Improvers::clear() {
  for (Kind& kind : kinds_) kind.waiting.clear();
}

}  // namespace cledit::detail
