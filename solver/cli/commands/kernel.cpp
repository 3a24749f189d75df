// The commands that make or take a kernel: kernel, lift and export-ilp.
#include <cstdlib>

#include "io/results/ilp.hpp"
#include "io/results/kernel_file.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/outputs.hpp"
#include "solver/cli/signals.hpp"
#include "solver/cli/verdicts.hpp"

namespace cledit::detail::cli {
namespace {

constexpr double kBytesPerRow = 50;
constexpr double kUsualTolerance = 1e-6;

std::string whole(double count) { return std::to_string(static_cast<std::uint64_t>(std::min(count, 1e19))); }

void refuse_contradiction_in(const ConstrainedGraph& graph, const Input& input) {
  refuse_contradiction({graph.contradiction.begin(), graph.contradiction.end()}, input);
}

ExitStatus lift_parts(const std::array<Text, 3>& parts, const Arguments& arguments, const Outputs& outputs,
                      Notes& notes) {
  const Input input = load_input(parts[0], arguments, notes);
  const Kernel kernel = Access::kernel(input.problem, read_kernel(parts[1], input.instance()));
  const Instance& reduced = Access::data(kernel).reduced;
  const CheckedSolution given =
      load_solution(parts[2], reduced, Names::numbered(reduced.graph->size()), arguments.free_edits);
  try {
    const Solution solution = lift(kernel, given.labels);
    outputs.write_solution(input, solution);
    outputs.summarize("lifted: cost " + solution.cost().to_string() + ", from " +
                          reduced.value(given.cost).text() + " and d = " + kernel.offset().to_string(),
                      notes);
  } catch (const std::invalid_argument& error) {
    throw FileError(parts[1].file, parts[1].first_line, error.what());
  }
  return kAnswered;
}

}  // namespace

ExitStatus run_kernel(const Arguments& arguments) {
  Options options = arguments.solving;
  options.stop = stop_on_signal();
  const Outputs outputs(arguments);
  Notes notes;
  const Input input = load_input(arguments, notes, options.stop);
  refuse_contradiction_in(apply_constraints(input.instance()), input);
  const Kernel kernel = kernelize(input.problem, arguments.rules, options);
  const Graph& graph = *Access::data(kernel).reduced.graph;
  const bool unweighted = input.instance().is_unweighted();
  if (!unweighted && graph.size() > kLargestWeightedKernel) {
    throw std::length_error("the kernel has " + std::to_string(graph.size()) +
                            " vertices, and a matrix is written for at most " +
                            std::to_string(kLargestWeightedKernel) + "; try --rules all");
  }
  outputs.write([&](std::ostream& out) { write_kernel(out, Access::data(kernel), unweighted); });
  outputs.summarize("kernel: " + std::to_string(graph.size()) + " of " +
                        std::to_string(input.problem.vertex_count()) + " vertices, " +
                        counted(graph.edge_count(), "edge") + ", d = " + kernel.offset().to_string(),
                    notes);
  return options.stop.stop_requested() ? kStopped : kAnswered;
}

ExitStatus run_lift(const Arguments& arguments) {
  const Outputs outputs(arguments);
  Notes notes;
  const InputFile first(arguments.files[0], notes);
  if (arguments.files.size() == 1)
    return lift_parts(split_lifting_input(first.text()), arguments, outputs, notes);
  const InputFile kernel(arguments.files[1], notes);
  const InputFile edits(arguments.files[2], notes);
  return lift_parts({first.text(), kernel.text(), edits.text()}, arguments, outputs, notes);
}

ExitStatus run_export_ilp(const Arguments& arguments) {
  const std::string extension = extension_of(arguments.output.value_or(""));
  if (extension != ".lp" && extension != ".mps")
    throw UsageError("export-ilp needs --output with a file that ends in .lp or .mps");
  const Outputs outputs(arguments);
  on_signal([file = outputs.output()] {
    if (file) file->remove_temporary();
    std::_Exit(kStopped);
  });
  Notes notes;
  const Input input = load_input(arguments, notes);

  const ConstrainedGraph constrained = apply_constraints(input.instance());
  refuse_contradiction_in(constrained, input);
  Instance model;
  model.graph = constrained.graph;
  model.cluster_limits = constrained.graph->cluster_limits();
  model.decimals = input.instance().decimals;
  Decimal offset = model.value(constrained.paid);
  if (arguments.export_kernel) {
    const Kernel kernel = kernelize(input.problem, arguments.rules, arguments.solving);
    model = Access::data(kernel).reduced;
    offset = Access::data(kernel).offset;
  }
  const std::size_t size = model.graph->size();
  const IlpModel ilp{model, offset, arguments.has_fewer_rows};
  const double rows = triangle_row_count(ilp);
  const std::string extent =
      counted(size * (size - 1) / 2, "variable") + " and " + whole(rows) + " triangle rows";
  if (rows > arguments.most_rows) {
    std::string advice = "; raise that";
    if (model.cluster_limits.is_free()) advice += ", or try --kernel";
    if (!ilp.has_fewer_rows) advice += ", or try --fewer-rows";
    throw std::length_error("the model would have " + extent + ", about " + whole(rows * kBytesPerRow / 1e6) +
                            " MB, which is past --max-rows " + whole(arguments.most_rows) + advice);
  }
  outputs.write([&](std::ostream& out) { (extension == ".lp" ? write_lp : write_mps)(out, ilp); });
  if (model.graph->edge_count() > 0 &&
      model.value(static_cast<Weight>(typical_weight(*model.graph))).approximate() < kUsualTolerance)
    notes.add(
        "most weights are below the usual tolerances of ILP solvers, so scale them up or tighten those");
  outputs.summarize("model: " + extent + ", d = " + offset.text(), notes);
  return kAnswered;
}

}  // namespace cledit::detail::cli
