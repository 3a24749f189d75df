// What stands behind the public classes, for the library itself and the command line.
#pragma once

#include <cledit/cledit.hpp>

#include "kernel/instance/pair_list.hpp"
#include "kernel/kernelization.hpp"
#include "solver/pipeline.hpp"

namespace cledit::detail {

struct SolutionData {
  std::shared_ptr<const Instance> instance;
  Status status = Status::kUnknown;
  Outcome outcome;  // Its clustering has moved to `clusters`.
  Clusters clusters{{}};
  bool has_certificate = false;
  std::vector<Account> techniques;

  bool has_solution() const { return status == Status::kOptimal || status == Status::kFeasible; }
};

std::string_view name_of(Status status);

// These two throw as the constructor of Problem does.
Vertex checked_vertex(std::size_t v, std::size_t count);
std::vector<ListedPair> listed_pairs(std::size_t vertex_count,
                                     const std::vector<cledit::WeightedPair>& pairs);

// Each cluster is labelled by its first vertex.
Clustering clustering_of(const std::vector<std::size_t>& labels);
// The same, but each vertex of kNoCluster is alone.
Clustering start_of(const std::vector<std::size_t>& labels);

// The other ranks of this process, which all its solves use. Only cledit-mpi has any.
inline std::vector<Courier> other_ranks;

// Solves from the labels `before` as well as from Options::start, which keeps its say on ties.
Solution solve_after(const std::vector<std::size_t>& before, const Problem& problem, const Options& options,
                     LongRun long_run = {.ranks = other_ranks});

// In the units of its instance.
Weight bound_of(const Proof& proof);

double gap_between(const Standing& standing, std::optional<std::pair<double, double>> modularity = {});

// Allows for the rounding of the weights, and of the budget itself.
Budget budget_for(const Instance& instance, const Decimal& budget);

struct Access {
  static Decimal decimal(const Number& number) {
    return {number.mantissa_, number.exponent_, number.rounded_};
  }
  static Number number(const Decimal& decimal) {
    Number number;
    number.mantissa_ = decimal.mantissa;
    number.exponent_ = decimal.exponent;
    number.rounded_ = decimal.rounded;
    return number;
  }

  static const std::shared_ptr<const Instance>& instance(const Problem& problem) { return problem.instance_; }
  static Problem problem(std::shared_ptr<const Instance> instance) { return Problem(std::move(instance)); }

  static const SolutionData& data(const Solution& solution) { return *solution.data_; }
  static Solution solution(SolutionData data) {
    return Solution(std::make_shared<const SolutionData>(std::move(data)));
  }

  static Proof proof(Problem problem, Status claim, Number bound) {
    return {std::move(problem), claim, bound};
  }
  static const Problem& problem(const Proof& proof) { return proof.problem_; }

  static const CheckpointData& data(const Checkpoint& checkpoint) { return *checkpoint.data_; }
  static const InputData& data(const Input& input) { return *input.data_; }
  static Input input(std::shared_ptr<const InputData> data) { return Input(std::move(data)); }

  static const Kernelization& data(const Kernel& kernel) { return *kernel.data_; }
  static const Problem& input(const Kernel& kernel) { return kernel.input_; }
  static Kernel kernel(Problem input, Kernelization data) {
    return {std::move(input), std::make_shared<const Kernelization>(std::move(data))};
  }
};

}  // namespace cledit::detail
