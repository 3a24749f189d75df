#include "solver/schedule/relay.hpp"

#include <algorithm>
#include <new>
#include <span>
#include <utility>

#include "branching/tuning.hpp"

namespace cledit::detail {
namespace {

// Nodes are counted leg by leg.
SearchStatistics without_nodes(SearchStatistics statistics) {
  statistics.nodes = 0;
  return statistics;
}

}  // namespace

Work Relay::Leg::run(Work quota, Assignment assignment, const Team& team) {
  std::unique_ptr<Prover>& prover = runner_.prover;
  if (kind_ != nullptr) {
    assignment.bound = known_bound_;
    assignment.proof = runner_.proof;
    assignment.branch = branch_.get();
    if (prover) assignment.start = std::exchange(prover, nullptr)->hand_over();
    prover = kind_->start(std::move(assignment));
  }
  if (winds_down_ || runner_.is_probe) prover->wind_down();
  if (!splits_) work_ = prover->advance(quota, team);
  if (splits_ || (prover->stalled() && prover->can_split())) given_away_ = prover->split();
  return work_;
}

Relay::Relay(const Graph& graph, const Setup& setup, MemoryPool& pool, ProofLog proof)
    : setup_(setup),
      pool_(pool),
      whole_proof_(proof),
      proof_(std::move(proof)),
      shelf_(setup.shelf_bytes),
      probe_credit_(-tuning::kWorkBeforeProbes * tuning::kProbeShare) {
  for (const ProverKind& kind : prover_kinds()) {
    const std::optional<std::size_t> bytes = kind.bytes(graph);
    if (bytes && *bytes <= pool.capacity)
      plans_.push_back({&kind, kind.suits(graph, setup.fractional), *bytes});
  }
}

std::optional<Relay::Leg> Relay::take() {
  std::optional<Leg> leg = is_searching() ? take_in_tree() : is_busy() ? std::nullopt : start_next_kind();
  if (!leg && !waiting_.empty()) leg = go_on(waiting_.begin(), false);
  if (!leg) return leg;
  leg->winds_down_ = winds_down_;
  bounds_out_.push_back(leg->known_bound_);
  return leg;
}

// The shelf is kept stocked for the other threads and ranks. Probes raise the least bound, while the other
// searches take the smallest branches, which empties the shelf again. Nothing means that a waiting search
// should go on.
std::optional<Relay::Leg> Relay::take_in_tree() {
  const bool can_start = !shelf_.empty() && has_room_for(next_kind_ - 1) && !(winds_down_ && has_searched_);
  const bool is_probe_due = probe_credit_ > 0 && provers_ <= setup_.threads && !shelf_.is_full();
  auto lowest = waiting_.end();
  for (auto runner = waiting_.begin(); runner != waiting_.end(); ++runner) {
    if (runner->prover->can_split() &&
        (lowest == waiting_.end() || runner->prover->bound() < lowest->prover->bound()))
      lowest = runner;
  }
  if (lowest != waiting_.end() && !winds_down_) {
    const bool is_wanted = is_short_of_branches() ||
                           (shelf_.empty() && provers_ < setup_.threads && has_room_for(next_kind_ - 1));
    if (is_wanted || (is_probe_due && lowest->prover->bound() < shelf_.least_bound()))
      return go_on(lowest, true);
  }
  if (can_start && is_probe_due) return start_search(shelf_.take_least_bound(), true);
  if (can_start && waiting_.empty()) return start_search(shelf_.take_smallest(), false);
  return std::nullopt;
}

Relay::Leg Relay::start_search(OpenNodes::Item branch, bool is_probe) {
  Leg leg;
  leg.kind_ = plans_[next_kind_ - 1].kind;
  leg.runner_ = {nullptr, branch->proof, is_probe};
  leg.known_bound_ = branch->bound;
  leg.branch_ = std::move(branch);
  probe_credit_ -= tuning::kProbeDebtPerByte * static_cast<double>(plans_[next_kind_ - 1].bytes);
  hold_memory_for(provers_ + 1);
  return leg;
}

Relay::Leg Relay::go_on(const std::deque<Runner>::iterator& runner, bool splits) {
  Leg leg;
  leg.runner_ = std::move(*runner);
  waiting_.erase(runner);
  leg.splits_ = splits;
  leg.known_bound_ = leg.runner_.prover->bound();
  leg.nodes_before_ = leg.runner_.prover->statistics().nodes;
  return leg;
}

// The next kind that suits the graph takes over from one that has stalled, or that only stood in for it.
std::optional<Relay::Leg> Relay::start_next_kind() {
  if (!waiting_.empty() && plans_[next_kind_ - 1].suits) return std::nullopt;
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
  leg.runner_ = {std::move(waiting_.empty() ? stalled_ : waiting_.front().prover), proof_};
  leg.known_bound_ = bound_;
  waiting_.clear();
  hold_memory_for(0);
  next_kind_ = kind + 1;
  hold_memory_for(1);
  return leg;
}

void Relay::give_back(Leg leg) {
  bounds_out_.erase(std::find(bounds_out_.begin(), bounds_out_.end(), leg.known_bound_));
  Prover& prover = *leg.runner_.prover;
  statistics_.nodes += prover.statistics().nodes - leg.nodes_before_;
  wants_team_ = !prover.stalled() && prover.wants_team();
  has_searched_ = is_searching();
  for (const Visit& visit : prover.take_visits()) model_.add(visit);
  const auto work = static_cast<double>(model_.visits > 0 ? leg.work_ : 0);
  probe_credit_ = std::min(probe_credit_ + (leg.runner_.is_probe ? -work : tuning::kProbeShare * work),
                           tuning::kWorkBeforeProbes);
  for (OpenNodes::Item& branch : leg.given_away_) shelf_.add(std::move(branch));
  waiting_.push_back(std::move(leg.runner_));
  update_bound();
  if (!prover.stalled()) return;
  retire(prover);
  if (is_searching()) {
    least_left_ = std::min(least_left_, prover.bound());
  } else {
    stalled_ = std::move(waiting_.back().prover);
  }
  waiting_.pop_back();
}

// The whole component as a branch, whose proof is to follow `place`.
OpenNodes::Item Relay::whole(const ProofLog& place) const {
  auto branch = std::make_shared<const Branch>(Branch{.bound = bound_, .proof = proof_.sibling()});
  ProofLog(place).include(branch->proof);
  return branch;
}

OpenNodes::Item Relay::lend(Weight cutoff) {
  if (!has_started() && !std::exchange(has_lent_whole_, true)) return lent_.emplace_back(whole(proof_));
  while (!shelf_.empty()) {
    OpenNodes::Item branch = shelf_.is_full() ? shelf_.take_smallest() : shelf_.take_largest();
    if (branch->bound < cutoff) return lent_.emplace_back(std::move(branch));
    // A better solution has closed it meanwhile.
    least_left_ = std::min(least_left_, branch->bound);
    model_.add(Visit{branch->origin});
  }
  return nullptr;
}

void Relay::take_back(const OpenNodes::Item& branch, const Frontier* answer) {
  std::erase(lent_, branch);
  if (answer != nullptr) ProofLog(branch->proof).include(answer->proof);
  adopt(answer != nullptr ? *answer : Frontier{{}, {branch}, kInfinite, {}, {}});
}

Frontier Relay::sketch() const {
  Frontier frontier{{}, shelf_.all(), least_left_, statistics_, model_};
  frontier.branches.insert(frontier.branches.end(), lent_.begin(), lent_.end());
  std::vector<std::pair<ProofLog, ProofLog>> endings;
  for (const Runner& runner : waiting_) {
    const Branches open = runner.prover->sketch(endings.emplace_back(runner.proof, proof_.sibling()).second);
    frontier.branches.insert(frontier.branches.end(), open.begin(), open.end());
    frontier.statistics += without_nodes(runner.prover->statistics());
  }
  if (!is_searching() && lent_.empty() && least_left_ == kInfinite) {
    if (endings.empty()) endings.emplace_back(proof_, proof_.sibling());
    frontier.branches.push_back(whole(endings[0].second));
  }
  std::vector<ProofLog> holes;
  for (const OpenNodes::Item& branch : frontier.branches) holes.push_back(branch->proof);
  frontier.proof = whole_proof_.frozen(endings, holes);
  return frontier;
}

void Relay::adopt(const Frontier& frontier) {
  statistics_ += frontier.statistics;
  model_.add(frontier.model);
  least_left_ = std::min(least_left_, frontier.closed_bound);
  if (frontier.branches.size() == 1 && frontier.branches[0]->stage == Branch::Stage::kBeforeSearch) {
    proof_ = frontier.branches[0]->proof;
    bound_ = std::max(bound_, frontier.branches[0]->bound);
    return;
  }
  if (!is_searching()) {
    const auto search = std::find_if(plans_.begin(), plans_.end(),
                                     [](const Plan& plan) { return plan.kind->is_search && plan.suits; });
    if (search == plans_.end() && !frontier.branches.empty()) throw std::bad_alloc();
    next_kind_ = std::min(static_cast<std::size_t>(search - plans_.begin()) + 1, plans_.size());
  }
  for (const OpenNodes::Item& branch : frontier.branches) shelf_.add(branch);
  update_bound();
}

void Relay::retire(const Prover& prover) {
  statistics_ += without_nodes(prover.statistics());
  hold_memory_for(provers_ - 1);
}

void Relay::update_bound() {
  Weight least = std::min(least_left_, shelf_.least_bound());
  for (const OpenNodes::Item& branch : lent_) least = std::min(least, branch->bound);
  for (const Weight bound : bounds_out_) least = std::min(least, bound);
  for (const Runner& runner : waiting_) least = std::min(least, runner.prover->bound());
  bound_ = std::max(bound_, least);
}

void Relay::finish() {
  for (const Runner& runner : waiting_) {
    runner.prover->abandon();
    retire(*runner.prover);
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
  const std::size_t each = next_kind_ > 0 ? plans_[next_kind_ - 1].bytes : 0;
  pool_.used = pool_.used - provers_ * each + provers * each;
  provers_ = provers;
}

}  // namespace cledit::detail
