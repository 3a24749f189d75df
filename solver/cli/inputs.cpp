#include "solver/cli/inputs.hpp"

#include <iostream>
#include <utility>

#include "io/results/solution_file.hpp"
#include "kernel/instance/modularity.hpp"
#include "kernel/model/edits.hpp"
#include "solver/cli/commands.hpp"
#include "solver/verify/edit_check.hpp"

namespace cledit::detail::cli {
namespace {

constexpr std::size_t kMostNamesShown = 20;

Input asked_of(const cledit::Input& read, const Arguments& arguments, Notes& notes, std::string_view file) {
  for (const std::string& warning : read.warnings()) {
    std::cerr << "warning: " + std::string(file) + ": " + warning + '\n';
    notes.warn(warning);
  }
  for (const std::string& assumption : read.assumptions()) notes.add(assumption);
  std::optional<Start> start;
  if (arguments.start) {
    start = read.read_start(*arguments.start);
    for (const std::string& warning : start->warnings) {
      std::cerr << "warning: " + warning + '\n';
      notes.warn(warning);
    }
    for (const std::string& assumption : start->assumptions) notes.add(assumption);
  }
  const Problem problem = limited(read.problem(), arguments);
  try {
    return {read, arguments.resolution ? problem.for_modularity(*arguments.resolution) : problem,
            std::move(start)};
  } catch (const std::invalid_argument& error) {
    throw FileError(file, error.what());
  } catch (const std::range_error& error) {
    throw FileError(file, error.what());
  }
}

// Edits refer to the network.
CheckedSolution load_partition(const Text& text, const Instance& instance, const Names& names) {
  CheckedSolution solution = load_solution(text, instance.modularity->network, names, FreeEdits::kListed);
  solution.cost = verify::check_clustering(instance, {solution.labels.begin(), solution.labels.end()},
                                           [&](Vertex v) { return shown(names[v]); });
  return solution;
}

}  // namespace

Problem limited(const Problem& problem, const Arguments& arguments) {
  const auto [least, most, largest] = arguments.cluster_limits;
  return problem.with_cluster_count(least, most).with_max_cluster_size(largest);
}

Input load_input(const Text& graph, const Arguments& arguments, Notes& notes) {
  return asked_of(read_input(graph, arguments.reading, std::exchange(notes, {})), arguments, notes,
                  graph.file);
}

Input load_input(const Arguments& arguments, Notes& notes, const std::stop_token& stop) {
  const std::string& path = arguments.files.front();
  return asked_of(cledit::Input(path, arguments.reading, stop), arguments, notes,
                  path == "-" ? "standard input" : path);
}

CheckedSolution load_solution(const Text& text, const Instance& instance, const Names& names,
                              FreeEdits free_edits) {
  if (instance.modularity) return load_partition(text, instance, names);
  const auto listed = read_solution(text, names);
  const auto name = [&](Vertex v) { return shown(names[v]); };
  std::string line;
  try {
    if (const auto* clustering = std::get_if<Clustering>(&listed))
      return {{clustering->begin(), clustering->end()},
              verify::check_clustering(instance, *clustering, name)};
    verify::EditCheck check(instance, name, free_edits == FreeEdits::kLeftOut);
    for (const ListedEdit& edit : std::get<std::vector<ListedEdit>>(listed)) {
      line = ':' + std::to_string(edit.line);
      check.edit(edit.u, edit.v);
    }
    line.clear();
    const Weight cost = check.finish();
    if (!instance.cluster_limits.is_free()) verify::check_clustering(instance, check.clustering(), name);
    return {{check.clustering().begin(), check.clustering().end()}, cost};
  } catch (const verify::Rejection& rejection) {
    throw Refutation(std::string(text.file) + line + ": " + rejection.what());
  }
}

void refuse_contradiction(const std::vector<std::size_t>& vertices, const Input& input) {
  const Names& names = input.names;
  const std::vector<Vertex> chain(vertices.begin(), vertices.end());
  if (chain.empty()) return;
  std::string links = shown(names[chain.front()]);
  for (std::size_t i = 1; i < chain.size(); ++i) {
    if (i < kMostNamesShown || i + 1 == chain.size()) links += ", " + shown(names[chain[i]]);
    if (i == kMostNamesShown && i + 1 < chain.size()) links += ", ...";
  }
  if (const std::size_t largest = input.instance().cluster_limits.largest;
      chain.size() > largest && chain.front() != chain.back()) {
    throw Refutation("no solution exists: " + links + " must be together, but a cluster may have only " +
                     std::to_string(largest) + " of these " + std::to_string(chain.size()) + " vertices");
  }
  throw Refutation("no solution exists: " + links + " must be together, but " + shown(names[chain.front()]) +
                   " and " + shown(names[chain.back()]) + " must be apart");
}

}  // namespace cledit::detail::cli
