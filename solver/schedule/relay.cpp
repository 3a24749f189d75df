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

Relay::Relay(const Graph& graph, bool fractional, unsigned threads, MemoryPool& pool)
    : threads_(threads), pool_(pool) {
  for (const ProverKind& kind : prover_kinds()) {
    const std::optional<std::size_t> bytes = kind.bytes(graph);
    if (bytes && *bytes <= pool.capacity) plans_.push_back({&kind, kind.suits(graph, fractional), *bytes});
  }
}

std::optional<Relay::Leg> Relay::take() {
  std::optional<Leg> leg = is_busy() ? std::nullopt : start_next_kind();
  if (!leg && !waiting_.empty()) {
    leg.emplace().prover_ = std::move(waiting_.front());
    waiting_.pop_front();
    leg->known_bound_ = leg->prover_->bound();
    leg->nodes_before_ = leg->prover_->statistics().nodes;
    // One prover more than there are threads, so that none waits for a split.
    leg->may_split_ = is_searching() && threads_ > 1 && provers_ <= threads_ && has_room_for(next_kind_ - 1);
    if (leg->may_split_) hold_memory_for(provers_ + 1);
  }
  if (leg) bounds_out_.push_back(leg->known_bound_);
  return leg;
}

// The next kind that suits the graph takes over from one that has stalled, or that only stood in for it.
std::optional<Relay::Leg> Relay::start_next_kind() {
  if (is_searching() || (!waiting_.empty() && plans_[next_kind_ - 1].suits)) return std::nullopt;
  std::size_t kind = next_kind_;
  while (kind < plans_.size() && !plans_[kind].suits) ++kind;
  if (!has_room_for(kind)) {
    const bool has_better = kind < plans_.size();
    kind = next_kind_;
    if (!has_room_for(kind) || (has_better && plans_[kind].kind->is_search) || !waiting_.empty())
      return std::nullopt;
  }

  Leg leg;
  leg.kind_ = plans_[kind].kind;
  leg.prover_ = std::move(waiting_.empty() ? stalled_ : waiting_.front());
  leg.known_bound_ = bound_;
  waiting_.clear();
  hold_memory_for(0);
  next_kind_ = kind + 1;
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

void Relay::hold_memory_for(std::size_t provers) {
  const std::size_t each = has_started() ? plans_[next_kind_ - 1].bytes : 0;
  pool_.used = pool_.used - provers_ * each + provers * each;
  provers_ = provers;
}

}  // namespace cledit::detail
