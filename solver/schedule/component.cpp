#include "solver/schedule/component.hpp"

#include <algorithm>
#include <vector>

#include "kernel/dominance.hpp"
#include "kernel/twin_rule.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kLocalSearchBytesPerArc = 64;

}  // namespace

Component::Parts::Parts(Reduction reduced, const SolveSettings& settings, MemoryPool& pool)
    : reduction(std::move(reduced)),
      incumbent(reduction.graph()),
      relay(reduction.graph(), settings.fractional, settings.threads, pool),
      policy(reduction.graph(), settings) {}

Component::Component(const Source& source, const SolveSettings& settings, MemoryPool& pool,
                     std::uint64_t seed, ProofLog proof)
    : source_(source), settings_(settings), pool_(pool), random_(seed), proof_(std::move(proof)) {}

std::optional<Component::Task> Component::take(bool spare) {
  if (!is_set_up_) return is_busy() ? std::nullopt : std::optional(dispatched({}));
  if (is_done()) return std::nullopt;
  const bool is_due = parts_->policy.is_local_search_due(parts_->relay.has_started()) &&
                      (local_searches_out_ == 0 || settings_.heuristic);
  std::optional<Task> task = is_due ? take_local_search() : take_proof();
  if (!task && (spare || !is_busy())) task = take_local_search();
  return task;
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

Component::Task Component::dispatched(Task task) {
  ++tasks_out_;
  task.seed = random_.next();
  if (is_set_up_) task.quota = parts_->policy.quota(task.is_local_search);
  return task;
}

void Component::run(Task& task, const Team& team) {
  if (task.leg) {
    const Ascent::Limits limits{source_.packing_bytes, settings_.stop};
    task.work =
        task.leg->run(task.quota, {parts_->incumbent, limits, task.seed, settings_.fractional, proof_}, team);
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
  parts_ = std::make_unique<Parts>(std::move(reduction), settings_, pool_);
  parts_->incumbent.set_ceiling(source_.ceiling - parts_->reduction.paid());
  parts_->incumbent.offer(restricted(restricted(source_.start, source_.vertices), parts_->reduction.names()));
}

void Component::give_back(Task task) {
  --tasks_out_;
  cost_ = parts_->incumbent.cost();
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
}

void Component::give_up(Task task) {
  --tasks_out_;
  is_broken_ = true;
  task = {};
  local_searches_.clear();
  if (is_set_up_) parts_->relay.give_up();
}

bool Component::is_done() const {
  if (is_broken_ || !is_set_up_) return is_broken_;
  return parts_->relay.bound() >= parts_->incumbent.cutoff() ||
         (parts_->relay.is_exhausted() && parts_->policy.is_out_of_patience());
}

bool Component::wants_team() const {
  return is_set_up_ && !settings_.heuristic && parts_->relay.wants_team() && !is_done();
}

Standing Component::standing() const {
  if (!is_set_up_) return {source_.start_cost, 0, 0};
  const Weight paid = parts_->reduction.paid();
  const Weight bound = is_broken_ && proof_ ? 0 : paid + parts_->relay.bound();
  return {std::min(paid + cost_, source_.start_cost), bound, parts_->relay.statistics().nodes};
}

void Component::finish() {
  if (!is_set_up_) return;
  cost_ = parts_->incumbent.cost();
  parts_->relay.finish();
  local_searches_.clear();
}

Clustering Component::clustering() const {
  if (!is_set_up_ || parts_->reduction.paid() + cost_ > source_.start_cost)
    return restricted(source_.start, source_.vertices);
  return parts_->reduction.lift(parts_->incumbent.clustering());
}

SearchStatistics Component::statistics() const {
  if (!is_set_up_) return {};
  SearchStatistics statistics = parts_->relay.statistics();
  statistics.root += parts_->reduction.counts();
  return statistics;
}

}  // namespace cledit::detail
