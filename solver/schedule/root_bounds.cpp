#include "solver/schedule/root_bounds.hpp"

#include <algorithm>
#include <cassert>

namespace cledit::detail {

Work RootBounds::Slice::run(Work quota, Assignment assignment, const Team& team) {
  return spend(named_.technique, [&] {
    if (starts_) {
      assignment.bound = known_bound_;
      assignment.proof = proof_;
      if (prover_) assignment.start = std::exchange(prover_, nullptr)->hand_over();
      prover_ = named_.kind.start(std::move(assignment));
    }
    return prover_->advance(quota, team);
  });
}

RootBounds::RootBounds(const Graph& graph, const std::vector<NamedProver>& provers, bool any_suits,
                       ProofLog proof)
    : proof_(std::move(proof)) {
  for (const NamedProver& named : provers) {
    if (named.kind.can_take(graph)) plans_.push_back({named, any_suits && named.kind.suits(graph)});
  }
}

std::optional<RootBounds::Slice> RootBounds::take(bool stands_in) {
  const bool starts = !is_running();
  std::size_t plan = starts ? next_ : next_ - 1;
  while (starts && !stands_in && plan < plans_.size() && !plans_[plan].suits) ++plan;
  if (is_busy_ || plan == plans_.size() || !(stands_in || plans_[plan].suits)) return std::nullopt;
  Slice slice;
  slice.named_ = plans_[plan].named;
  slice.starts_ = starts;
  slice.prover_ = std::move(prover_);
  slice.known_bound_ = bound_;
  slice.proof_ = proof_;
  next_ = plan + 1;
  is_busy_ = true;
  return slice;
}

void RootBounds::give_back(Slice slice) {
  assert(is_busy_);
  is_busy_ = false;
  prover_ = std::move(slice.prover_);
  bound_ = std::max(bound_, prover_->bound());
  wants_team_ = is_running() && prover_->wants_team();
}

bool RootBounds::is_open() const {
  const auto first = plans_.begin() + static_cast<std::ptrdiff_t>(next_ - (is_busy_ || is_running() ? 1 : 0));
  return std::any_of(first, plans_.end(), [](const Plan& plan) { return plan.suits; });
}

void RootBounds::close() {
  assert(!is_busy_);
  plans_.resize(next_);
  wants_team_ = false;
}

std::unique_ptr<Prover> RootBounds::hand_over() {
  close();
  return std::move(prover_);
}

void RootBounds::resume(ProofLog proof, Weight bound) {
  assert(!has_started());
  proof_ = std::move(proof);
  assume(bound);
}

void RootBounds::sketch(ProofLog& ending) const {
  assert(!is_busy_);
  if (prover_) prover_->sketch(ending);
}

void RootBounds::record_bound() {
  if (!prover_) return;
  prover_->record_bound();
  assume(prover_->bound());
}

void RootBounds::finish() {
  if (!prover_) return;
  prover_->abandon();
  assume(std::exchange(prover_, nullptr)->bound());
}

}  // namespace cledit::detail
