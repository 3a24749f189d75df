// One call of the library on this thread: its settings, its tuning and its accounts.
#pragma once

#include <cledit/cledit.hpp>
#include "kernel/instance/instance.hpp"
#include "kernel/techniques/ledger.hpp"
#include "solver/settings.hpp"

namespace cledit::detail {

class Run {
 public:
  // The options and the instance outlive it. `before` is as Options::start, but loses each tie with that.
  // Throws std::invalid_argument for bad options.
  Run(const Options& options, const Instance& instance, const std::vector<std::size_t>& before = {});

  const SolveSettings& settings() const { return settings_; }
  // Credits each technique with what has moved since the last call, and tells the watcher.
  void record_moves(const Standing& now, Technique for_cost, Technique for_bound);
  // Of the techniques that have done anything.
  std::vector<Account> accounts();

 private:
  std::optional<std::pair<double, double>> modularity_of(const Standing& now) const;
  Update update_of(const Standing& now) const;

  const Options& options_;
  const Instance& instance_;
  double started_ = seconds_now();
  Tuning tuning_;
  Ledger ledger_;
  WithContext context_;
  SolveSettings settings_;
  Standing last_{kInfinite, 0};
};

}  // namespace cledit::detail
