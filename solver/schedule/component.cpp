#include "solver/schedule/component.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "kernel/dominance.hpp"
#include "kernel/twin_rule.hpp"

namespace cledit::detail {
namespace {

// Tasks grow with the work so far, so that easy components end early and hard ones switch seldom.
constexpr double kShortestTask = 1e5;
constexpr double kShortestTaskPerArc = 50;
CLEDIT_PARAMETER(double, kLongestTask, 4e6, 1e5, 1e9, "the work of one task, once a component has had much");
// Without a time limit, a component that cannot be searched ends after this much work without a better
// solution.
constexpr double kPatiencePerArc = 1e5;

}  // namespace

Component::Parts::Parts(std::shared_ptr<const Reduction> reduced, Component& component)
    : reduction(std::move(reduced)),
      incumbent(reduction->graph()),
      subsolvers(incumbent, component.settings_, component.source_.tree, component.random_.next(),
                 component.proof_) {
  incumbent.set_ceiling(component.source_.ceiling - reduction->paid());
}

std::optional<Component::Task> Component::take(Subsolvers::Offer offer) try {
  using enum Subsolvers::Offer;
  if (is_set_up_ ? is_done() : is_busy() || offer == kDueHeuristic) return std::nullopt;
  Task task;
  if (is_set_up_) {
    std::optional<Subsolvers::Task> own = parts_->subsolvers.take(settings_.heuristic ? kAnyWork : offer);
    if (!own) return std::nullopt;
    const auto arcs = static_cast<double>(parts_->incumbent.graph().arc_count() + 1);
    task = {std::move(*own), static_cast<Work>(std::clamp(static_cast<double>(work_) / 8,
                                                          std::min(kShortestTask, kShortestTaskPerArc * arcs),
                                                          kLongestTask()))};
  }
  ++tasks_out_;
  return task;
} catch (...) {
  break_off();
  throw;
}

std::optional<Component::Task> Component::take_remote_task(Rank& rank) try {
  if (!is_set_up_ || is_done() || parts_->incumbent.graph().arc_count() < kLeastArcsForRemoteTask)
    return std::nullopt;
  RemoteTask request{parts_->reduction->shared_graph(), 0, 0, {{}, work_, improved_at_, {}}};
  if (settings_.heuristic) {
    request.state.frontier.closed_bound = 0;
  } else if (OpenNodes::Item branch = parts_->subsolvers.lend()) {
    request.state.frontier.branches.push_back(std::move(branch));
  } else {
    return std::nullopt;
  }
  request.quota = remote_quota(work_, parts_->subsolvers.tree().is_short_of_branches(), settings_);
  ++tasks_out_;
  ++remote_tasks_out_;
  return Task{Lent{&rank, std::move(request), random_.next(), {}}};
} catch (...) {
  break_off();
  throw;
}

void Component::run(Task& task, const Team& team) {
  task.work = std::visit([&](auto& what) { return this->run(what, task.quota, team); }, task.what);
}

Work Component::run(SetUp& /*set_up*/, Work /*quota*/, const Team& /*team*/) {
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
  const bool is_free = reduction.graph().cluster_limits().is_free();
  if (is_free && !settings_.stop.reached()) reduce(Technique::kTwins, [&] { merge_twins(reduction); });
  if (is_free && settings_.fractional)
    reduce(Technique::kDominance, [&] { merge_dominant_edges(reduction, settings_.stop); });
  parts_ = std::make_unique<Parts>(std::make_shared<const Reduction>(std::move(reduction)), *this);
  parts_->incumbent.offer(
      restricted(restricted(source_.start, source_.vertices), parts_->reduction->names()));
  const auto root = std::make_shared<const Branch>(Branch{.proof = proof_.sibling()});
  proof_.include(root->proof);
  parts_->subsolvers.adopt({{}, {root}, kInfinite, {}, {}});
  return 10 * parts_->incumbent.graph().arc_count();
}

Work Component::run(Lent& lent, Work /*quota*/, const Team& /*team*/) {
  return spend(Technique::kRanks, [&] {
    lent.request.cutoff = parts_->incumbent.cutoff();
    lent.request.state.best = parts_->incumbent.clustering();
    lent.answer = lent.rank->run(lent.request, lent.seed, proof_);
    parts_->incumbent.offer(lent.answer->best);
    return lent.answer->work - lent.request.state.work;
  });
}

void Component::give_back(Task task) try {
  assert(tasks_out_ > 0);
  --tasks_out_;
  remote_tasks_out_ -= std::holds_alternative<Lent>(task.what) ? 1U : 0U;
  work_ += task.work;
  if (const Weight cost = parts_->incumbent.cost(); cost < std::exchange(cost_, cost)) improved_at_ = work_;
  if (!is_broken_) std::visit([&](auto& what) { take_back(what, task.work); }, task.what);
} catch (...) {
  break_off();
  throw;
}

void Component::take_back(SetUp& /*set_up*/, Work /*work*/) {
  assert(!is_set_up_);
  is_set_up_ = true;
}

void Component::take_back(Subsolvers::Task& task, Work work) {
  const Weight before = parts_->subsolvers.bound();
  parts_->subsolvers.give_back(std::move(task), work);
  if (parts_->subsolvers.bound() > before) bound_raised_by_ = parts_->subsolvers.raised_by();
}

void Component::take_back(Lent& lent, Work /*work*/) {
  for (const OpenNodes::Item& branch : lent.request.state.frontier.branches)
    parts_->subsolvers.take_back(branch, lent.answer ? &lent.answer->frontier : nullptr);
  bound_raised_by_ = Technique::kRanks;
}

// Until a task has improved the solution, a reduction has.
Technique Component::cost_lowered_by() const {
  const Technique own = parts_->incumbent.lowered_by();
  return own == Technique::kRanks ? bound_raised_by_ : own;
}

ComponentState Component::state() const {
  assert(is_set_up_ && !is_busy_here());
  return {parts_->incumbent.clustering(), work_, improved_at_, parts_->subsolvers.sketch()};
}

void Component::resume(std::shared_ptr<const Reduction> reduction, const ComponentState& state) {
  proof_.include(state.frontier.proof);
  parts_ = std::make_unique<Parts>(std::move(reduction), *this);
  parts_->incumbent.offer(state.best);
  cost_ = parts_->incumbent.cost();
  work_ = state.work;
  improved_at_ = state.improved_at;
  parts_->subsolvers.adopt(state.frontier);
  is_set_up_ = true;
}

void Component::give_up(Task task) {
  if (std::holds_alternative<Lent>(task.what)) return give_back(std::move(task));
  --tasks_out_;
  break_off();
}

void Component::break_off() {
  is_broken_ = true;
  if (is_set_up_) parts_->subsolvers.clear();
}

bool Component::is_done() const {
  if (is_broken_ || !is_set_up_) return is_broken_;
  const Subsolvers& subsolvers = parts_->subsolvers;
  if (subsolvers.bound() >= parts_->incumbent.cutoff() || subsolvers.is_wound_down()) return true;
  const bool is_out_of_patience =
      !settings_.heuristic && settings_.stop.deadline() == kNever &&
      static_cast<double>(work_ - improved_at_) >
          kPatiencePerArc * static_cast<double>(parts_->incumbent.graph().arc_count());
  return !subsolvers.has_open_bound() &&
         (is_out_of_patience || subsolvers.tree().winds_down() || !subsolvers.has_open_heuristic());
}

Standing Component::standing() const {
  if (!is_set_up_) return {source_.start_cost, 0, 0};
  const Weight paid = parts_->reduction->paid();
  const Weight bound = is_broken_ && proof_ ? 0 : paid + parts_->subsolvers.bound();
  return {std::min(paid + cost_, source_.start_cost), bound, parts_->subsolvers.tree().statistics().nodes};
}

void Component::record_bounds() try {
  if (is_set_up_ && !is_broken_) parts_->subsolvers.record_bounds();
} catch (...) {
  break_off();
  throw;
}

void Component::finish() try {
  if (!is_set_up_) return;
  cost_ = parts_->incumbent.cost();
  parts_->subsolvers.finish();
  cost_ = parts_->incumbent.cost();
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
  SearchStatistics statistics = parts_->subsolvers.tree().statistics();
  statistics.root += parts_->reduction->counts();
  return statistics;
}

}  // namespace cledit::detail
