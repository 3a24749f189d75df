#include "kernel/instance/modularity.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/outputs.hpp"
#include "solver/cli/verdicts.hpp"

namespace cledit::detail::cli {
namespace {

std::string describe_bound(const Instance& instance, Weight bound) {
  if (instance.modularity && bound < kInfinite)
    return "no partition has a modularity above " +
           describe_upper_bound(instance.modularity->at_most(bound - instance.rounding_error));
  return bound == kInfinite ? "no solution exists"
                            : "no solution costs less than " + instance.value(bound).text();
}

void print(const std::string& verdict, const Arguments& arguments, const Notes& notes) {
  std::string line = verdict;
  for (const std::string& note : notes.assumptions) line += arguments.quiet ? "" : "; " + note;
  write_standard_output([&](std::ostream& out) { out << line << '\n'; });
}

}  // namespace

ExitStatus run_verify(const Arguments& arguments) {
  Notes notes;
  const Input input = load_input(arguments, notes);
  const Instance& instance = input.instance();
  const std::optional<Proof> proof =
      arguments.certificate ? std::optional(check_certificate(input.problem, *arguments.certificate))
                            : std::nullopt;
  const Weight bound = proof ? bound_of(*proof) : 0;
  const auto say = [&](const std::string& verdict, ExitStatus status) {
    print(verdict + describe_rounding(instance), arguments, notes);
    return status;
  };
  if (const std::optional<Number>& budget = arguments.solving.budget; proof && budget) {
    const bool exceeds = bound > budget_for(instance, Access::decimal(*budget)).most;
    return say((exceeds ? "certified: no solution costs at most "
                        : "not certified: the proof does not rule out a cost of ") +
                   budget->to_string() + "; it shows that " + describe_bound(instance, bound),
               exceeds ? kAnswered : kRefuted);
  }
  const bool is_refusal = proof && proof->claim() == Status::kInfeasible;
  if (proof && arguments.files.size() == 1) {
    const bool is_final = is_refusal || proof->claim() == Status::kOptimal;
    return say("certified: " + describe_bound(instance, bound), is_final ? kAnswered : kStopped);
  }

  CheckedSolution solution;
  try {
    solution = load_solution(InputFile(arguments.files.back(), notes).text(), instance, input.names,
                             arguments.free_edits);
  } catch (const Refutation& refutation) {
    if (!is_refusal) throw;
    throw Refutation(refutation.what() +
                     ("; the certificate, of a refusal, shows that " + describe_bound(instance, bound)));
  }
  const Weight cost = solution.cost;
  const double modularity =
      instance.modularity ? instance.modularity->of({solution.labels.begin(), solution.labels.end()}) : 0;
  const std::string costs =
      instance.modularity ? "modularity " + fixed(modularity, 6) : "cost " + instance.value(cost).text();
  if (!proof) return say("valid: " + costs, kAnswered);
  if (bound >= cost) return say("certified optimal: " + costs, kAnswered);
  if (proof->claim() == Status::kOptimal) {
    throw Refutation(arguments.files.back() + ": the edits are valid, at " + costs +
                     ", but the certificate claims an optimum and shows only that " +
                     describe_bound(instance, bound));
  }
  const std::string gap =
      instance.modularity
          ? describe_modularity({modularity, instance.modularity->at_most(bound - instance.rounding_error)})
          : describe_gap(Access::number(instance.value(cost)), proof->lower_bound(),
                         gap_between({cost, bound}));
  return say("valid, with a certified gap: " + gap, kStopped);
}

}  // namespace cledit::detail::cli
