#include "solver/cli/inputs.hpp"

#include <iostream>

#include "io/formats/constraints.hpp"
#include "io/results/solution_file.hpp"
#include "kernel/model/edits.hpp"
#include "kernel/model/modularity.hpp"
#include "solver/cli/commands.hpp"
#include "solver/verify/edit_check.hpp"

namespace cledit::detail::cli {
namespace {

constexpr std::size_t kMostNamesShown = 20;

Input input_from(Document document, const Arguments& arguments, Notes& notes, std::string_view file) {
  for (const std::string& warning : notes.warnings)
    std::cerr << "warning: " + std::string(file) + ": " + warning + '\n';
  if (arguments.constraints)
    read_constraints(InputFile(*arguments.constraints, notes).text(), arguments.reading.comments, document);
  document.instance.cluster_count = arguments.cluster_count;
  try {
    if (arguments.resolution)
      document.instance = modularity_instance(document.instance, *arguments.resolution);
  } catch (const std::invalid_argument& error) {
    throw FileError(file, error.what());
  } catch (const std::range_error& error) {
    throw FileError(file, error.what());
  }
  return {Access::problem(std::make_shared<const Instance>(std::move(document.instance))),
          std::move(document.names)};
}

// Edits refer to the network. A vertex without edges may be anywhere, but the costs take it to be alone.
CheckedSolution load_partition(const Text& text, const Instance& instance, const Names& names) {
  const Instance& network = instance.modularity->network;
  CheckedSolution solution = load_solution(text, network, names, FreeEdits::kListed);
  Clustering clustering(solution.labels.begin(), solution.labels.end());
  std::vector<Vertex> first_with(clustering.size(), kNoVertex);
  for (Vertex v = 0; v < clustering.size(); ++v) {
    const bool is_alone = network.graph->arcs(v).empty();
    if (!is_alone && first_with[clustering[v]] == kNoVertex) first_with[clustering[v]] = v;
    clustering[v] = is_alone ? v : first_with[clustering[v]];
  }
  Instance weights = instance;
  weights.together.clear();
  weights.cluster_count = {};
  solution.cost = verify::check_clustering(weights, clustering, [&](Vertex v) { return shown(names[v]); });
  return solution;
}

template <class Load>
auto with_graph_file(const Arguments& arguments, Notes& notes, const std::stop_token& stop, Load load) {
  try {
    return load(InputFile(arguments.files.front(), notes, stop).text());
  } catch (const std::bad_alloc&) {
    throw FileError(arguments.files.front() == "-" ? "standard input" : arguments.files.front(),
                    "the graph does not fit in memory");
  }
}

}  // namespace

Input load_input(const Text& graph, const Arguments& arguments, Notes& notes) {
  return input_from(read_document(graph, arguments.reading, notes), arguments, notes, graph.file);
}

Input load_input(const Arguments& arguments, Notes& notes, const std::stop_token& stop) {
  return with_graph_file(arguments, notes, stop,
                         [&](const Text& text) { return load_input(text, arguments, notes); });
}

SweepInput load_sweep_input(const Arguments& arguments, Notes& notes, const std::stop_token& stop) {
  return with_graph_file(arguments, notes, stop, [&](const Text& text) {
    Source source(text, arguments.reading, notes);
    Notes weighing;
    Document document = Source(source).weighed(arguments.reading.threshold, weighing);
    notes.warnings.insert(notes.warnings.end(), weighing.warnings.begin(), weighing.warnings.end());
    return SweepInput{std::move(source), input_from(std::move(document), arguments, notes, text.file)};
  });
}

Problem SweepInput::under(const Decimal& threshold, Notes& notes) const {
  Notes weighing;
  Instance instance = Source(source).weighed(threshold, weighing).instance;
  for (std::string& assumption : weighing.assumptions) notes.add(std::move(assumption));
  instance.together = first.instance().together;
  instance.apart = first.instance().apart;
  return Access::problem(std::make_shared<const Instance>(std::move(instance)));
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
    if (!instance.cluster_count.is_free()) verify::check_clustering(instance, check.clustering(), name);
    return {{check.clustering().begin(), check.clustering().end()}, cost};
  } catch (const verify::Rejection& rejection) {
    throw Refutation(std::string(text.file) + line + ": " + rejection.what());
  }
}

void refuse_contradiction(std::span<const Vertex> chain, const Names& names) {
  if (chain.empty()) return;
  std::string links = shown(names[chain.front()]);
  for (std::size_t i = 1; i < chain.size(); ++i) {
    if (i < kMostNamesShown || i + 1 == chain.size()) links += ", " + shown(names[chain[i]]);
    if (i == kMostNamesShown && i + 1 < chain.size()) links += ", ...";
  }
  throw Refutation("no solution exists: " + links + " must be together, but " + shown(names[chain.front()]) +
                   " and " + shown(names[chain.back()]) + " must be apart");
}

}  // namespace cledit::detail::cli
