#include "solver/schedule/relay.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "branching/tuning.hpp"

namespace cledit::detail {

Work Relay::Leg::run(Work quota, Assignment assignment, const Team& team) {
  if (kind_ != nullptr) {
    assignment.bound = known_bound_;
    if (prover_) assignment.start = std::exchange(prover_, nullptr)->hand_over();
    prover_ = kind_->start(std::move(assignment));
  }
  if (!may_split_) return prover_->advance(quota, team);
  offspring_ = prover_->split();
  return offspring_ ? 0 : prover_->advance(static_cast<Work>(tuning::kShortestSlice), team);
}

Relay::Relay(const Incumbent& incumbent, bool fractional, unsigned threads, MemoryPool& pool)
    : incumbent_(incumbent), fractional_(fractional), threads_(threads), pool_(pool) {}

std::optional<Relay::Leg> Relay::take() {
  std::optional<Leg> leg = is_busy() ? std::nullopt : start_next_kind();
  if (!leg && !waiting_.empty()) {
    leg.emplace().prover_ = std::move(waiting_.front());
    waiting_.pop_front();
    leg->known_bound_ = leg->prover_->bound();
    leg->nodes_before_ = leg->prover_->statistics().nodes;
    // One prover more than there are threads, so that none waits for a split.
    const std::size_t kind = next_kind_ - 1;
    leg->may_split_ =
        prover_kinds()[kind].is_search && threads_ > 1 && provers_ <= threads_ && has_room_for(kind);
    if (leg->may_split_) hold_memory_for(provers_ + 1);
  }
  if (leg) bounds_out_.push_back(leg->known_bound_);
  return leg;
}

// The next kind that suits the graph takes over from one that has stalled, or that only stood in for it.
std::optional<Relay::Leg> Relay::start_next_kind() {
  const std::span<const ProverKind> kinds = prover_kinds();
  const auto suits = [&](std::size_t kind) { return kinds[kind].suits(incumbent_.graph(), fractional_); };
  if (is_searching() || (!waiting_.empty() && suits(next_kind_ - 1))) return std::nullopt;
  std::size_t kind = next_kind_;
  while (kind < kinds.size() && !(suits(kind) && could_fit(kinds[kind]))) ++kind;
  if (!has_room_for(kind)) {
    kind = next_kind_;
    if (!has_room_for(kind) || kinds[kind].is_search || !waiting_.empty()) return std::nullopt;
  }

  Leg leg;
  leg.kind_ = &kinds[kind];
  leg.prover_ = std::move(waiting_.empty() ? stalled_ : waiting_.front());
  leg.known_bound_ = bound_;
  waiting_.clear();
  next_kind_ = kind + 1;
  hold_memory_for(0);
  bytes_each_ = kinds[kind].bytes(incumbent_.graph()).value_or(0);
  hold_memory_for(1);
  return leg;
}

void Relay::give_back(Leg leg) {
  bounds_out_.erase(std::find(bounds_out_.begin(), bounds_out_.end(), leg.known_bound_));
  statistics_.nodes += leg.prover_->statistics().nodes - leg.nodes_before_;
  wants_team_ = !leg.prover_->stalled() && leg.prover_->wants_team();
  if (leg.offspring_) {
    statistics_.nodes += leg.offspring_->statistics().nodes;
    waiting_.push_back(std::move(leg.offspring_));
  } else if (leg.may_split_) {
    hold_memory_for(provers_ - 1);
  }
  waiting_.push_back(std::move(leg.prover_));
  update_bound();
  if (!waiting_.back()->stalled()) return;
  retire(*waiting_.back());
  if (is_searching()) {
    least_left_ = std::min(least_left_, waiting_.back()->bound());
  } else {
    stalled_ = std::move(waiting_.back());
  }
  waiting_.pop_back();
}

void Relay::retire(const Prover& prover) {
  SearchStatistics counted = prover.statistics();
  counted.nodes = 0;
  statistics_ += counted;
  hold_memory_for(provers_ - 1);
}

void Relay::update_bound() {
  Weight least = least_left_;
  for (const Weight bound : bounds_out_) least = std::min(least, bound);
  for (const std::unique_ptr<Prover>& prover : waiting_) least = std::min(least, prover->bound());
  bound_ = std::max(bound_, least);
}

void Relay::finish() {
  for (const std::unique_ptr<Prover>& prover : waiting_) {
    prover->abandon();
    retire(*prover);
  }
  if (!waiting_.empty()) update_bound();
  give_up();
}

void Relay::give_up() {
  waiting_.clear();
  stalled_.reset();
  hold_memory_for(0);
}

bool Relay::is_exhausted() const {
  const auto fits = [&](const ProverKind& kind) { return could_fit(kind); };
  const std::span<const ProverKind> later = prover_kinds().subspan(next_kind_);
  return !is_busy() && waiting_.empty() && (is_searching() || std::none_of(later.begin(), later.end(), fits));
}

bool Relay::could_fit(const ProverKind& kind) const {
  const std::optional<std::size_t> bytes = kind.bytes(incumbent_.graph());
  return bytes && *bytes <= pool_.capacity;
}

bool Relay::has_room_for(std::size_t kind) const {
  if (kind >= prover_kinds().size()) return false;
  const std::optional<std::size_t> bytes = prover_kinds()[kind].bytes(incumbent_.graph());
  return bytes && pool_.used + *bytes <= pool_.capacity;
}

void Relay::hold_memory_for(std::size_t provers) {
  pool_.used = pool_.used - provers_ * bytes_each_ + provers * bytes_each_;
  provers_ = provers;
}

}  // namespace cledit::detail
