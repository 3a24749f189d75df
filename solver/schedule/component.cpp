#include "solver/schedule/component.hpp"

#include <algorithm>
#include <vector>

#include "branching/tuning.hpp"
#include "kernel/dominance.hpp"
#include "kernel/twin_rule.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kLocalSearchBytesPerArc = 64;

}  // namespace

Component::Parts::Parts(std::shared_ptr<const Reduction> reduced, const Component& component)
    : reduction(std::move(reduced)),
      incumbent(reduction->graph()),
      relay(reduction->graph(),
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
  const bool is_due = parts_->policy.is_local_search_due(parts_->relay.has_started()) &&
                      (local_searches_out_ == 0 || settings_.heuristic);
  std::optional<Task> task = is_due ? take_local_search() : take_proof();
  if (!task && (spare || !is_busy())) task = take_local_search();
  return task;
} catch (...) {
  break_off();
  throw;
}

std::vector<Component::Task> Component::take_for_team(unsigned count) {
  std::vector<Task> tasks;
  for (std::optional<Task> task = take(false); task;) {
    tasks.push_back(std::move(*task));
    task = tasks[0].is_local_search && tasks.size() < count ? take_local_search() : std::nullopt;
  }
  return tasks;
}

std::optional<Component::Task> Component::take_local_search() {
  Task task;
  task.is_local_search = true;
  const std::size_t bytes = kLocalSearchBytesPerArc * parts_->incumbent.graph().arc_count();
  if (!local_searches_.empty()) {
    task.local_search = std::move(local_searches_.back());
    local_searches_.pop_back();
  } else if (local_searches_out_ > 0 && (local_searches_out_ + 1) * bytes > source_.packing_bytes) {
    return std::nullopt;
  }
  ++local_searches_out_;
  return dispatched(std::move(task));
}

std::optional<Component::Task> Component::take_proof() {
  Task task;
  task.leg = parts_->relay.take();
  return task.leg ? std::optional(dispatched(std::move(task))) : std::nullopt;
}

std::optional<Component::Task> Component::take_remote_task(Rank& rank) try {
  if (!is_set_up_ || is_done() || parts_->incumbent.graph().arc_count() < tuning::kLeastArcsForRemoteTask)
    return std::nullopt;
  Task task;
  Frontier& frontier = task.remote_task.state.frontier;
  if (settings_.heuristic) {
    frontier.closed_bound = 0;
  } else if (OpenNodes::Item branch = parts_->relay.lend(parts_->incumbent.cutoff())) {
    frontier.branches.push_back(std::move(branch));
  } else {
    return std::nullopt;
  }
  task.rank = &rank;
  task.remote_task.graph = parts_->reduction->shared_graph();
  task.remote_task.quota = parts_->policy.remote_task_quota(parts_->relay.is_short_of_branches());
  task.remote_task.state.work = parts_->policy.work();
  task.remote_task.state.improved_at = parts_->policy.improved_at();
  ++remote_tasks_out_;
  return dispatched(std::move(task));
} catch (...) {
  break_off();
  throw;
}

Component::Task Component::dispatched(Task task) {
  ++tasks_out_;
  task.seed = random_.next();
  if (is_set_up_) task.quota = parts_->policy.quota(task.is_local_search);
  return task;
}

void Component::run(Task& task, const Team& team) {
  if (task.leg) {
    const Ascent::Limits limits{source_.packing_bytes, settings_.stop};
    task.work = task.leg->run(
        task.quota,
        {parts_->incumbent, limits, task.seed, settings_.fractional, {}, 0, {}, nullptr, source_.board},
        team);
  } else if (task.rank != nullptr) {
    task.remote_task.cutoff = parts_->incumbent.cutoff();
    task.remote_task.state.best = parts_->incumbent.clustering();
    task.answer = task.rank->run(task.remote_task, task.seed, proof_);
    task.work = task.answer->work - task.remote_task.state.work;
    parts_->incumbent.offer(task.answer->best);
  } else if (task.is_local_search) {
    if (!task.local_search) task.local_search = std::make_unique<LocalSearch>(parts_->incumbent, task.seed);
    task.work = task.local_search->advance(task.quota, settings_.stop);
  } else {
    set_up();
    task.work = 10 * parts_->incumbent.graph().arc_count();
  }
}

void Component::set_up() {
  Reduction reduction(
      std::make_shared<const Graph>(source_.graph.induced(source_.vertices, source_.positions)), proof_);
  if (!settings_.stop.reached()) merge_twins(reduction);
  if (settings_.fractional) merge_dominant_edges(reduction, settings_.stop);
  parts_ = std::make_unique<Parts>(std::make_shared<const Reduction>(std::move(reduction)), *this);
  parts_->incumbent.offer(
      restricted(restricted(source_.start, source_.vertices), parts_->reduction->names()));
}

void Component::give_back(Task task) try {
  --tasks_out_;
  cost_ = parts_->incumbent.cost();
  if (task.rank != nullptr) return end_remote_task(task);
  if (is_broken_) return;
  if (task.leg) {
    parts_->relay.give_back(std::move(*task.leg));
    parts_->policy.count_proof(task.work, cost_);
  } else if (task.is_local_search) {
    --local_searches_out_;
    local_searches_.push_back(std::move(task.local_search));
    parts_->policy.count_local_search(task.work, cost_);
  } else {
    is_set_up_ = true;
    parts_->policy.count_set_up(task.work, cost_);
  }
} catch (...) {
  break_off();
  throw;
}

void Component::end_remote_task(const Task& task) {
  --remote_tasks_out_;
  if (is_broken_) return;
  parts_->policy.count_remote_task(task.work, cost_);
  for (const OpenNodes::Item& branch : task.remote_task.state.frontier.branches)
    parts_->relay.take_back(branch, task.answer ? &task.answer->frontier : nullptr);
}

ComponentState Component::state() const {
  return {parts_->incumbent.clustering(), parts_->policy.work(), parts_->policy.improved_at(),
          parts_->relay.sketch()};
}

void Component::resume(std::shared_ptr<const Reduction> reduction, const ComponentState& state) {
  proof_.include(state.frontier.proof);
  parts_ = std::make_unique<Parts>(std::move(reduction), *this);
  parts_->incumbent.offer(state.best);
  cost_ = parts_->incumbent.cost();
  parts_->policy.resume(state.work, state.improved_at, cost_);
  parts_->relay.adopt(state.frontier);
  is_set_up_ = true;
}

void Component::give_up(Task task) {
  if (task.rank != nullptr) return give_back(std::move(task));
  --tasks_out_;
  break_off();
}

void Component::break_off() {
  is_broken_ = true;
  local_searches_.clear();
  if (is_set_up_) parts_->relay.give_up();
}

bool Component::is_done() const {
  if (is_broken_ || !is_set_up_) return is_broken_;
  return parts_->relay.bound() >= parts_->incumbent.cutoff() || parts_->relay.is_wound_down() ||
         (parts_->relay.is_exhausted() && parts_->policy.is_out_of_patience());
}

bool Component::wants_team() const {
  return is_set_up_ && !settings_.heuristic && parts_->relay.wants_team() && !is_done();
}

Standing Component::standing() const {
  if (!is_set_up_) return {source_.start_cost, 0, 0};
  const Weight paid = parts_->reduction->paid();
  const Weight bound = is_broken_ && proof_ ? 0 : paid + parts_->relay.bound();
  return {std::min(paid + cost_, source_.start_cost), bound, parts_->relay.statistics().nodes};
}

void Component::finish() try {
  if (!is_set_up_) return;
  cost_ = parts_->incumbent.cost();
  local_searches_.clear();
  parts_->relay.finish();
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
  SearchStatistics statistics = parts_->relay.statistics();
  statistics.root += parts_->reduction->counts();
  return statistics;
}

}  // namespace cledit::detail
