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

detail::Answers detail::answers_of(const Solution& solution) {
  const SolutionData& data = Access::data(solution);
  if (!data.instance->modularity || !data.has_solution()) return {};
  return {.modularity = std::pair(solution.modularity(), solution.modularity_bound())};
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
