#include <algorithm>
#include <iostream>
#include <vector>

#include "io/results/sweep.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/outputs.hpp"
#include "solver/cli/signals.hpp"
#include "solver/cli/verdicts.hpp"

namespace cledit::detail::cli {
namespace {

struct Step {
  Decimal threshold;
  Solution solution;
  Report report;
};

class Sweep {
 public:
  explicit Sweep(const Arguments& arguments)
      : arguments_(arguments),
        stop_(stop_on_signal()),
        outputs_(arguments),
        input_(load_input(arguments, notes_, stop_)) {
    notes_.assumptions = Access::data(input_.read).notes_of_source.assumptions;
  }

  ExitStatus run() {
    const std::vector<Decimal>& thresholds = arguments_.thresholds;
    for (const Decimal& threshold : thresholds)
      steps_.push_back(solve_step(threshold, steps_.empty() ? nullptr : &steps_.back(),
                                  thresholds.size() - steps_.size()));
    use_time_left();
    write();
    const std::size_t open = unproven();
    outputs_.summarize((open == 0 ? "optimal: " : "unproven: " + std::to_string(open) + " of ") +
                           counted(steps_.size(), "threshold"),
                       notes_);
    return open == 0 || arguments_.solving.heuristic ? kAnswered : kStopped;
  }

 private:
  double time_left() const { return arguments_.solving.time_limit.value_or(0) - outputs_.seconds(); }

  std::size_t unproven() const {
    return static_cast<std::size_t>(std::count_if(steps_.begin(), steps_.end(), [](const Step& step) {
      return step.solution.status() != Status::kOptimal;
    }));
  }

  // It gets an equal share of the time that is left for `sharing` solves.
  Step solve_step(const Decimal& threshold, const Step* before, std::size_t sharing) const {
    const double started = outputs_.seconds();
    const bool is_first = threshold == arguments_.thresholds.front();
    const cledit::Input input =
        is_first ? input_.read : input_.read.with_threshold(Access::number(threshold));
    Options options = arguments_.solving;
    options.stop = stop_;
    if (options.time_limit) options.time_limit = time_left() / static_cast<double>(sharing);
    if (before != nullptr) options.start = before->solution.labels();
    const Solution solution =
        solve_long(input.problem(), options, {.ranks = arguments_.ranks}, outputs_.watcher());
    outputs_.clear_progress();
    refuse_contradiction(Access::data(solution).outcome.contradiction, input_.names);
    Report report = report_on(solution, outputs_.seconds() - started, {input.assumptions(), notes_.warnings});
    report.answers.threshold = threshold;
    return {threshold, solution, std::move(report)};
  }

  // Easy thresholds late in the list leave time. A solve starts anew, so it is repeated only with more of it.
  void use_time_left() {
    std::size_t left = unproven();
    for (Step& step : steps_) {
      if (step.solution.status() == Status::kOptimal) continue;
      const std::size_t sharing = left--;
      if (stop_.stop_requested() || time_left() / static_cast<double>(sharing) <= step.report.seconds)
        continue;
      Step again = solve_step(step.threshold, &step, sharing);
      if (again.solution.cost() <= step.solution.cost()) step = std::move(again);
    }
  }

  static SweepRow row_of(const Step& step) {
    const Clusters& clusters = Access::data(step.solution).clusters;
    SweepRow row{step.threshold, clusters.count(), 0, step.report.cost,
                 gap_in_percent(step.solution.cost(), step.solution.lower_bound())};
    for (Vertex i = 0; i < clusters.count(); ++i) row.largest = std::max(row.largest, clusters[i].size());
    return row;
  }

  void write() {
    outputs_.write_series(input_.names, [&](const Outputs::Add& add) {
      for (const Step& step : steps_) add(step.solution, step.threshold);
    });
    std::vector<SweepRow> rows(steps_.size());
    std::transform(steps_.begin(), steps_.end(), rows.begin(), row_of);
    if (!arguments_.quiet) write_sweep_table(std::cerr, rows);
    if (const auto& file = outputs_.plot())
      file->write([&](std::ostream& out) { write_sweep_plot(out, rows); });
    if (const auto& file = outputs_.report()) {
      file->write([&](std::ostream& out) {
        for (const Step& step : steps_)
          write_report(out << (&step == steps_.data() ? "[\n" : ",\n"), step.report);
        out << "]\n";
      });
    }
    if (std::any_of(steps_.begin(), steps_.end(),
                    [](const Step& step) { return step.report.rounding_error != Decimal(); }))
      notes_.add("weights are rounded, and --report says by how much");
  }

  const Arguments& arguments_;
  std::stop_token stop_;
  Outputs outputs_;
  Notes notes_;
  Input input_;
  std::vector<Step> steps_;
};

}  // namespace

ExitStatus run_sweep(const Arguments& arguments) { return Sweep(arguments).run(); }

}  // namespace cledit::detail::cli
