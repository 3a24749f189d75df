#include "solver/api/run.hpp"

#include <algorithm>
#include <cmath>
#include "kernel/instance/modularity.hpp"
#include "kernel/system/machine.hpp"
#include "solver/api/access.hpp"

namespace cledit::detail {
namespace {

double deadline_after(double start, std::optional<double> seconds) {
  if (!seconds) return kNever;
  if (std::isnan(*seconds)) throw std::invalid_argument("the time limit is not a number");
  return start + std::max(*seconds, 0.0);
}

}  // namespace

Run::Run(const Options& options, const Instance& instance, const std::vector<std::size_t>& before)
    : options_(options),
      instance_(instance),
      tuning_(options.tune),
      context_({options.tune.empty() ? nullptr : &tuning_, &ledger_}) {
  settings_.stop = Stop(options.stop, deadline_after(started_, options.time_limit));
  settings_.seed = options.seed;
  settings_.threads = std::min(options.threads == 0 ? available_threads() : options.threads, kMostThreads);
  settings_.fractional = options.bound == Bound::kFractional;
  settings_.heuristic = options.heuristic;
  settings_.certify = options.certificate;
  settings_.memory = options.memory_limit;
  for (const std::vector<std::size_t>* labels : {&before, &options.start}) {
    if (labels->empty()) continue;
    if (labels->size() != instance.graph->size())
      throw std::invalid_argument("the start needs one label for each vertex");
    settings_.starts.push_back(start_of(*labels));
  }
  if (options.budget) settings_.budget = budget_for(instance, Access::decimal(*options.budget));
  if (!(options.gap >= 0 && options.gap <= 1)) throw std::invalid_argument("the gap must be from 0 to 1");
  if (options.gap > 0 && options.budget) throw std::invalid_argument("a gap and a budget exclude each other");
  if (options.gap > 0) {
    settings_.is_close_enough = [this](const Standing& now) {
      return now.cost < kInfinite && gap_between(now, modularity_of(now)) <= options_.gap;
    };
  }
  settings_.moved = [this](const Standing& now, Technique for_cost, Technique for_bound) {
    record_moves(now, for_cost, for_bound);
  };
  if (!options.progress && !options.watch) return;
  settings_.progress = [this](const Standing& now) {
    const Update update = update_of(now);
    if (options_.progress) options_.progress(update);
    if (options_.watch) options_.watch(update);
  };
}

// Rounded weights widen the range of Q on both sides.
std::optional<std::pair<double, double>> Run::modularity_of(const Standing& now) const {
  if (!instance_.modularity || now.cost == kInfinite) return std::nullopt;
  return std::pair(instance_.modularity->at_most(now.cost + instance_.rounding_error),
                   instance_.modularity->at_most(now.bound - instance_.rounding_error));
}

Update Run::update_of(const Standing& now) const {
  Update update;
  update.cost = Access::number(instance_.value(now.cost));
  update.lower_bound = Access::number(instance_.value(now.bound));
  update.nodes = now.nodes;
  update.seconds = seconds_now() - started_;
  update.seconds_left = now.seconds_left;
  update.modularity = modularity_of(now);
  update.gap = gap_between(now, modularity_of(now));
  return update;
}

// The first solution and an infinite bound gain nothing that can be counted.
void Run::record_moves(const Standing& now, Technique for_cost, Technique for_bound) {
  const auto tell = [&](Technique technique) {
    if (!options_.watch) return;
    Update update = update_of({last_.cost, last_.bound, now.nodes});
    update.technique = name_of(technique);
    options_.watch(update);
  };
  if (now.cost < last_.cost) {
    ledger_[for_cost].cost_gain += last_.cost == kInfinite ? 0 : last_.cost - now.cost;
    last_.cost = now.cost;
    tell(for_cost);
  }
  if (now.bound > last_.bound) {
    ledger_[for_bound].bound_gain += now.bound == kInfinite ? 0 : now.bound - last_.bound;
    last_.bound = now.bound;
    tell(for_bound);
  }
}

std::vector<Account> Run::accounts() {
  std::vector<Account> accounts;
  for (std::size_t i = 0; i < kTechniques.size(); ++i) {
    const Ledger::Account& own = ledger_[static_cast<Technique>(i)];
    if (own.nanoseconds == 0 && own.cost_gain == 0 && own.bound_gain == 0) continue;
    accounts.push_back({std::string(kTechniques[i].name), static_cast<double>(own.nanoseconds) / 1e9,
                        own.work, Access::number(instance_.value(own.cost_gain)),
                        Access::number(instance_.value(own.bound_gain))});
  }
  return accounts;
}

}  // namespace cledit::detail

std::vector<cledit::Tunable> cledit::tunables() {
  using namespace detail;
  std::vector<Tunable> all;
  for (const TechniqueRow& row : kTechniques) {
    if (row.has_switch) all.push_back({std::string(row.name), "on", std::string(row.description), true});
  }
  for (const Parameter* parameter : all_parameters()) {
    all.push_back({parameter->name(), text_of(parameter->value),
                   std::string(parameter->description) + "; from " + text_of(parameter->least) + " to " +
                       text_of(parameter->most)});
  }
  return all;
}
