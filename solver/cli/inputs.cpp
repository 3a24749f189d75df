#include "solver/cli/inputs.hpp"

#include <iostream>

#include "io/formats/constraints.hpp"
#include "io/results/solution_file.hpp"
#include "kernel/model/edits.hpp"
#include "solver/cli/commands.hpp"
#include "solver/verify/edit_check.hpp"

namespace cledit::detail::cli {
namespace {

constexpr std::size_t kMostNamesShown = 20;

}  // namespace

Input load_input(const Text& graph, const Arguments& arguments, Notes& notes) {
  Document document = read_document(graph, arguments.reading, notes);
  for (const std::string& warning : notes.warnings)
    std::cerr << "warning: " + std::string(graph.file) + ": " + warning + '\n';
  if (arguments.constraints)
    read_constraints(InputFile(*arguments.constraints, notes).text(), arguments.reading.comments, document);
  return {Access::problem(std::make_shared<const Instance>(std::move(document.instance))),
          std::move(document.names)};
}

Input load_input(const Arguments& arguments, Notes& notes, const std::stop_token& stop) {
  try {
    return load_input(InputFile(arguments.files.front(), notes, stop).text(), arguments, notes);
  } catch (const std::bad_alloc&) {
    throw FileError(arguments.files.front() == "-" ? "standard input" : arguments.files.front(),
                    "the graph does not fit in memory");
  }
}

CheckedSolution load_solution(const Text& text, const Instance& instance, const Names& names,
                              FreeEdits free_edits) {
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
