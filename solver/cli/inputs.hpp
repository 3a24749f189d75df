// What the commands read.
#pragma once

#include "io/text/input_file.hpp"
#include "solver/cli/arguments.hpp"
#include "solver/files/input_data.hpp"

namespace cledit::detail::cli {

struct Input {
  cledit::Input read;
  Problem problem;  // With the objective and the cluster count of the arguments.
  std::optional<Start> start{};
  const Names& names = Access::data(read).names;
  const VertexTable* table = Access::data(read).table.get();

  const Instance& instance() const { return *Access::instance(problem); }
  // Nothing without a start, or without a solution to compare it with.
  std::optional<cledit::Changes> changes_in(const Solution& solution) const {
    return start && solution.cost() < Number::infinity()
               ? std::optional(solution.changes_since(start->labels))
               : std::nullopt;
  }
};

// The graph, with the constraints that the arguments name. Prints the warnings at once.
Input load_input(const Text& graph, const Arguments& arguments, Notes& notes);
// From the first file of the arguments.
Input load_input(const Arguments& arguments, Notes& notes, const std::stop_token& stop = {});

struct CheckedSolution {
  std::vector<std::size_t> labels;
  Weight cost;
};

// Throws Refutation unless the text holds a solution of the instance.
CheckedSolution load_solution(const Text& text, const Instance& instance, const Names& names,
                              FreeEdits free_edits);

// Throws Refutation, with the names along the chain, unless it is empty.
void refuse_contradiction(const std::vector<std::size_t>& chain, const Input& input);

// With the limits on clusters that the arguments ask for.
Problem limited(const Problem& problem, const Arguments& arguments);

}  // namespace cledit::detail::cli
