// sweep.
#include <algorithm>

#include <cledit/cledit.hpp>
#include <cmath>

#include "kernel/system/clock.hpp"
#include "solver/api/access.hpp"

namespace cledit {

std::size_t sweep(std::size_t count, const std::function<Problem(std::size_t)>& make_problem,
                  const std::function<void(std::size_t, const Solution&)>& visit, const Options& given) {
  // What is needed to take a problem up again.
  struct CutShort {
    std::size_t index;
    double seconds;
    Number cost;
    std::vector<std::size_t> labels;
  };
  Options options = given;
  const double started = detail::seconds_now();
  const auto seconds = [&] { return detail::seconds_now() - started; };
  const std::optional<double> limit = options.time_limit;
  const auto share_of = [&](std::size_t solves) {
    return options.stop.stop_requested()
               ? 0
               : (limit.value_or(HUGE_VAL) - seconds()) / static_cast<double>(solves);
  };
  const auto solve_at = [&](std::size_t index, std::size_t solves, const std::vector<std::size_t>& from) {
    const Problem problem = make_problem(index);
    if (limit) options.time_limit = share_of(solves);
    return detail::solve_after(from, problem, options);
  };

  std::vector<CutShort> cut_short;
  std::vector<std::size_t> labels;
  std::size_t next = 0;
  for (; next < count && (next == 0 || share_of(1) > 0); ++next) {
    const double before = seconds();
    const Solution solution = solve_at(next, count - next, labels);
    visit(next, solution);
    labels = solution.labels();
    const bool is_open =
        solution.status() == Status::kUnknown ||
        (solution.status() == Status::kFeasible && !options.budget && solution.gap() > options.gap);
    if (limit && is_open) cut_short.push_back({next, seconds() - before, solution.cost(), labels});
  }
  // A solve starts anew, so it is repeated only with more time.
  std::size_t left = cut_short.size();
  for (const CutShort& first : cut_short) {
    const std::size_t solves = left--;
    if (share_of(solves) <= first.seconds) continue;
    if (const Solution again = solve_at(first.index, solves, first.labels); again.cost() <= first.cost)
      visit(first.index, again);
  }
  return next;
}

}  // namespace cledit
