#include "solver/files/results.hpp"

#include <stdexcept>

#include "io/results/drawings.hpp"
#include "io/text/input_file.hpp"
#include "kernel/instance/modularity.hpp"
#include "solver/verify/certificate_check.hpp"

namespace cledit {

detail::Solved detail::solved_of(const Solution& solution, const Names& names) {
  const SolutionData& data = Access::data(solution);
  const Instance& instance = *data.instance;
  return {stated_graph(instance),
          names,
          data.clusters,
          name_of(solution.status()),
          Access::decimal(solution.cost()),
          Access::decimal(solution.lower_bound()),
          instance.value(instance.rounding_error),
          FreeEdits::kListed,
          answers_of(solution)};
}

detail::Extras detail::extras_of(const Solution& solution, bool with_representatives, bool with_margins) {
  const SolutionData& data = Access::data(solution);
  Extras extras{.decimals = data.instance->decimals};
  if (with_representatives) extras.representatives = representatives(*data.instance->graph, data.clusters);
  if (with_margins)
    extras.margins =
        data.has_solution() ? best_moves(*data.instance, data.clusters) : std::vector<BestMove>();
  return extras;
}

detail::Answers detail::answers_of(const Solution& solution) {
  const SolutionData& data = Access::data(solution);
  if (!data.instance->modularity || !data.has_solution()) return {};
  return {.modularity = std::pair(solution.modularity(), solution.modularity_bound())};
}

detail::Report detail::report_on(const Solution& solution, double seconds, const Notes& notes,
                                 const std::optional<cledit::Changes>& start) {
  const Instance& instance = *Access::data(solution).instance;
  const Outcome& outcome = Access::data(solution).outcome;
  std::vector<TechniqueReport> techniques;
  for (const auto& [name, own_seconds, work, cost_gain, bound_gain] : solution.techniques())
    techniques.push_back({name, own_seconds, work, Access::decimal(cost_gain), Access::decimal(bound_gain)});
  return {.status = name_of(solution.status()),
          .cost = Access::decimal(solution.cost()),
          .bound = Access::decimal(solution.lower_bound()),
          .rounding_error = instance.value(instance.rounding_error),
          .seconds = seconds,
          .nodes = solution.nodes(),
          .vertices = instance.graph->size(),
          .edges = stated_graph(instance).edge_count(),
          .kernel_vertices = outcome.kernel_vertices,
          .kernel_edges = outcome.kernel_edges,
          .root = outcome.statistics.root,
          .search = outcome.statistics.below_root,
          .notes = notes,
          .answers = answers_of(solution),
          .seconds_left = solution.seconds_left(),
          .techniques = std::move(techniques),
          .start = start ? std::optional(StartReport{Access::decimal(start->cost), start->gap,
                                                     start->modularity, start->moved, start->added})
                         : std::nullopt};
}

void write_plot(std::ostream& out, const Solution& solution, const std::vector<std::string>& names) {
  const detail::SolutionData& data = detail::Access::data(solution);
  if (!data.has_solution()) throw std::logic_error("there is no solution to draw");
  detail::Names known;
  for (const std::string& name : names) known.add(name);
  const detail::Vertex size = data.instance->graph->size();
  if (known.size() != size || names.size() != size) known = detail::Names::numbered(size);
  detail::write_plot(out, solved_of(solution, known));
}

Proof check_certificate(const Problem& problem, const std::string& path, const std::stop_token& stop) try {
  return check_certificate(problem, *detail::open_stream(path, stop));
} catch (const Rejection& rejection) {
  throw Rejection(path + ':' + rejection.what());
} catch (const detail::verify::UnknownFormat& error) {
  throw std::runtime_error(path + ':' + error.what());
} catch (const detail::DamagedArchive& error) {
  throw Rejection(error.what());
}

}  // namespace cledit
