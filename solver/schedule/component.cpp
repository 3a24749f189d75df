#include "solver/schedule/component.hpp"

#include <algorithm>
#include <cassert>
#include <vector>

#include "kernel/dominance.hpp"
#include "kernel/twin_rule.hpp"
#include "solver/schedule/ranks.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kLocalSearchBytesPerArc = 100;

}  // namespace

Component::Parts::Parts(std::shared_ptr<const Reduction> reduced, const Component& component)
    : reduction(std::move(reduced)),
      incumbent(reduction->graph()),
      portfolio(reduction->graph(),
                {component.settings_.fractional, component.settings_.threads,
                 component.settings_.heuristic ? 0 : component.settings_.long_run.ranks.size(),
                 component.source_.packing_bytes / 2},
                component.pool_, component.proof_),
      policy(reduction->graph(), component.settings_) {
  incumbent.set_ceiling(component.source_.ceiling - reduction->paid());
}

Component::Component(const Source& source, const SolveSettings& settings, MemoryPool& pool,
                     std::uint64_t seed, ProofLog proof)
    : source_(source), settings_(settings), pool_(pool), random_(seed), proof_(std::move(proof)) {}

std::optional<Component::Task> Component::take(bool spare) try {
  if (!is_set_up_) return is_busy() ? std::nullopt : std::optional(dispatched({}));
  if (is_done()) return std::nullopt;
  std::optional<Task> task = is_local_search_due() ? take_local_search() : take_proof();
  if (!task && (spare || !is_busy())) task = take_local_search();
  return task;
} catch (...) {
  break_off();
  throw;
}

bool Component::is_local_search_due() const {
  return is_set_up_ && improvers_.are_open() &&
         parts_->policy.is_local_search_due(parts_->portfolio.has_started()) &&
         (improvers_.slices_out() == 0 || settings_.heuristic);
}

// Idle threads get further ones, as far as the memory goes.
std::optional<Component::Task> Component::take_local_search() {
  const std::size_t out = improvers_.slices_out();
  const std::size_t bytes = kLocalSearchBytesPerArc * parts_->incumbent.graph().arc_count();
  if (!improvers_.are_open() || (out > 0 && (out + 1) * bytes > source_.packing_bytes)) return std::nullopt;
  return dispatched({improvers_.take()});
}

std::optional<Component::Task> Component::take_proof() {
  std::optional<Portfolio::Slice> slice = parts_->portfolio.take();
  return slice ? std::optional(dispatched({std::move(*slice)})) : std::nullopt;
}

std::optional<Component::Task> Component::take_remote_task(Rank& rank) try {
  if (!is_set_up_ || is_done() || parts_->incumbent.graph().arc_count() < kLeastArcsForRemoteTask)
    return std::nullopt;
  RemoteTask request;
  Frontier& frontier = request.state.frontier;
  if (settings_.heuristic) {
    frontier.closed_bound = 0;
  } else if (OpenNodes::Item branch = parts_->portfolio.lend(parts_->incumbent.cutoff())) {
    frontier.branches.push_back(std::move(branch));
  } else {
    return std::nullopt;
  }

  request.graph = parts_->reduction->shared_graph();
  request.quota = parts_->policy.remote_task_quota(parts_->portfolio.tree().is_short_of_branches());
  request.state.work = parts_->policy.work();
  request.state.improved_at = parts_->policy.improved_at();
  ++remote_tasks_out_;
  return dispatched({Lent{&rank, std::move(request), {}}});
} catch (...) {
  break_off();
  throw;
}

Component::Task Component::dispatched(Task task) {
  ++tasks_out_;
  task.seed = random_.next();
  if (!is_set_up_) return task;
  task.quota = parts_->policy.quota(std::holds_alternative<Improving>(task.what));
  const auto* const slice = std::get_if<Portfolio::Slice>(&task.what);
  task.packing_bytes =
      source_.packing_bytes / (slice != nullptr && parts_->portfolio.makes_room(*slice) ? 2 : 1);
  return task;
}

void Component::run(Task& task, const Team& team) {
  task.work = std::visit([&](auto& what) { return run(what, task, team); }, task.what);
}

Work Component::run(SetUp& /*set_up*/, const Task& /*task*/, const Team& /*team*/) {
  Reduction reduction(
      std::make_shared<const Graph>(source_.graph.induced(source_.vertices, source_.positions)), proof_);
  const auto reduce = [&](Technique technique, const auto& rule) {
    const Weight paid = reduction.paid();
    spend(technique, [&] {
      rule();
      return reduction.graph().arc_count();
    });
    if (reduction.paid() > paid) bound_raised_by_ = technique;
  };
  if (!settings_.stop.reached()) reduce(Technique::kTwins, [&] { merge_twins(reduction); });
  if (settings_.fractional)
    reduce(Technique::kDominance, [&] { merge_dominant_edges(reduction, settings_.stop); });
  parts_ = std::make_unique<Parts>(std::make_shared<const Reduction>(std::move(reduction)), *this);
  parts_->incumbent.offer(
      restricted(restricted(source_.start, source_.vertices), parts_->reduction->names()));
  return 10 * parts_->incumbent.graph().arc_count();
}

Work Component::run(Improving& improving, const Task& task, const Team& /*team*/) {
  return improving.run(parts_->incumbent, task.quota, task.seed, settings_.stop);
}

Work Component::run(Portfolio::Slice& slice, const Task& task, const Team& team) {
  const Assignment assignment{.incumbent = parts_->incumbent,
                              .limits = {task.packing_bytes, settings_.stop},
                              .seed = task.seed,
                              .fractional = settings_.fractional,
                              .board = source_.board};
  return std::visit([&](auto& own) { return own.run(task.quota, assignment, team); }, slice);
}

Work Component::run(Lent& lent, const Task& task, const Team& /*team*/) {
  return spend(Technique::kRanks, [&] {
    lent.request.cutoff = parts_->incumbent.cutoff();
    lent.request.state.best = parts_->incumbent.clustering();
    lent.answer = lent.rank->run(lent.request, task.seed, proof_);
    parts_->incumbent.offer(lent.answer->best);
    return lent.answer->work - lent.request.state.work;
  });
}

void Component::give_back(Task task) try {
  --tasks_out_;
  remote_tasks_out_ -= std::holds_alternative<Lent>(task.what) ? 1U : 0U;
  cost_ = parts_->incumbent.cost();
  if (!is_broken_) std::visit([&](auto& what) { take_back(what, task.work); }, task.what);
} catch (...) {
  break_off();
  throw;
}

void Component::take_back(SetUp& /*set_up*/, Work work) {
  is_set_up_ = true;
  parts_->policy.count(work, cost_);
}

void Component::take_back(Improving& improving, Work work) {
  improvers_.give_back(std::move(improving), work);
  parts_->policy.count_local_search(work, cost_);
}

void Component::take_back(Portfolio::Slice& slice, Work work) {
  parts_->portfolio.give_back(std::move(slice), work, cost_);
  parts_->policy.count_proof(work, cost_, parts_->portfolio.bound());
  bound_raised_by_ = parts_->portfolio.raised_by();
}

void Component::take_back(Lent& lent, Work work) {
  parts_->policy.count(work, cost_);
  for (const OpenNodes::Item& branch : lent.request.state.frontier.branches)
    parts_->portfolio.take_back(branch, lent.answer ? &lent.answer->frontier : nullptr);
  bound_raised_by_ = Technique::kRanks;
}

// Until a task has improved the solution, a reduction has.
Technique Component::cost_lowered_by() const {
  const Technique own = parts_->incumbent.lowered_by();
  return own == Technique::kRanks ? bound_raised_by_ : own;
}

ComponentState Component::state() const {
  assert(is_set_up_ && !is_busy_here());
  return {parts_->incumbent.clustering(), parts_->policy.work(), parts_->policy.improved_at(),
          parts_->portfolio.sketch()};
}

void Component::resume(std::shared_ptr<const Reduction> reduction, const ComponentState& state) {
  proof_.include(state.frontier.proof);
  parts_ = std::make_unique<Parts>(std::move(reduction), *this);
  parts_->incumbent.offer(state.best);
  cost_ = parts_->incumbent.cost();
  parts_->policy.resume(state.work, state.improved_at, cost_);
  parts_->portfolio.adopt(state.frontier);
  is_set_up_ = true;
}

void Component::give_up(Task task) {
  if (std::holds_alternative<Lent>(task.what)) return give_back(std::move(task));
  --tasks_out_;
  break_off();
}

void Component::break_off() {
  is_broken_ = true;
  improvers_.clear();
  if (is_set_up_) parts_->portfolio.give_up();
}

bool Component::is_done() const {
  if (is_broken_ || !is_set_up_) return is_broken_;
  return parts_->portfolio.bound() >= parts_->incumbent.cutoff() || parts_->portfolio.is_wound_down() ||
         (parts_->portfolio.is_exhausted() &&
          (!improvers_.are_open() || parts_->policy.is_out_of_patience()));
}

bool Component::wants_team() const {
  return is_set_up_ && !settings_.heuristic && parts_->portfolio.wants_team() && !is_done();
}

Standing Component::standing() const {
  if (!is_set_up_) return {source_.start_cost, 0, 0};
  const Weight paid = parts_->reduction->paid();
  const Weight bound = is_broken_ && proof_ ? 0 : paid + parts_->portfolio.bound();
  return {std::min(paid + cost_, source_.start_cost), bound, parts_->portfolio.tree().statistics().nodes};
}

void Component::record_bounds() try {
  if (is_set_up_ && !is_broken_) parts_->portfolio.record_bounds();
} catch (...) {
  break_off();
  throw;
}

void Component::finish() try {
  if (!is_set_up_) return;
  cost_ = parts_->incumbent.cost();
  improvers_.clear();
  parts_->portfolio.finish();
} catch (const std::bad_alloc&) {
  break_off();
}

Clustering Component::clustering() const {
  if (!is_set_up_ || parts_->reduction->paid() + cost_ > source_.start_cost)
    return restricted(source_.start, source_.vertices);
  return parts_->reduction->lift(parts_->incumbent.clustering());
}

SearchStatistics Component::statistics() const {
  if (!is_set_up_) return {};
  SearchStatistics statistics = parts_->portfolio.tree().statistics();
  statistics.root += parts_->reduction->counts();
  return statistics;
}

}  // namespace cledit::detail
