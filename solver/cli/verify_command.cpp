#include <boost/iostreams/filter/gzip.hpp>
#include <boost/iostreams/filtering_stream.hpp>
#include <fstream>

#include "kernel/model/modularity.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/outputs.hpp"
#include "solver/cli/verdicts.hpp"
#include "solver/verify/certificate_check.hpp"

namespace cledit::detail::cli {
namespace {

// A certificate can outgrow memory, so it is streamed.
verify::Certified replay(const std::string& path, const Instance& instance) {
  std::ifstream file(path == "-" ? "/dev/stdin" : path, std::ios::binary);
  const bool is_gzip = file.peek() == 0x1F;
  if (!file && !file.eof())
    throw FileError(path, "cannot read it: " + std::generic_category().message(errno));
  boost::iostreams::filtering_istream unpacked;
  unpacked.push(boost::iostreams::gzip_decompressor());
  unpacked.push(file);
  try {
    return verify::check_certificate(instance, is_gzip ? static_cast<std::istream&>(unpacked) : file);
  } catch (const verify::Rejection& rejection) {
    throw Refutation(path + ':' + rejection.what());
  } catch (const verify::UnknownFormat& error) {
    throw std::runtime_error(path + ':' + error.what());
  } catch (const std::ios::failure&) {
    throw Refutation(path + ": the gzip data is damaged or cut off");
  }
}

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
  const std::string path = arguments.certificate.value_or("");
  const std::optional<verify::Certified> proof =
      arguments.certificate ? std::optional(replay(path, instance)) : std::nullopt;
  const auto say = [&](const std::string& verdict, ExitStatus status) {
    print(verdict + describe_rounding(instance), arguments, notes);
    return status;
  };
  if (const std::optional<Number>& budget = arguments.solving.budget; proof && budget) {
    const bool exceeds = proof->bound > budget_for(instance, Access::decimal(*budget)).most;
    return say((exceeds ? "certified: no solution costs at most "
                        : "not certified: the proof does not rule out a cost of ") +
                   budget->to_string() + "; it shows that " + describe_bound(instance, proof->bound),
               exceeds ? kAnswered : kRefuted);
  }
  const bool is_refusal = proof && proof->status == "infeasible";
  if (proof && arguments.files.size() == 1) {
    const bool is_final = is_refusal || proof->status == "optimal";
    return say("certified: " + describe_bound(instance, proof->bound), is_final ? kAnswered : kStopped);
  }

  CheckedSolution solution;
  try {
    solution = load_solution(InputFile(arguments.files.back(), notes).text(), instance, input.names,
                             arguments.free_edits);
  } catch (const Refutation& refutation) {
    if (!is_refusal) throw;
    throw Refutation(refutation.what() + ("; the certificate, of a refusal, shows that " +
                                          describe_bound(instance, proof->bound)));
  }
  const Weight cost = solution.cost;
  const double modularity =
      instance.modularity ? instance.modularity->of({solution.labels.begin(), solution.labels.end()}) : 0;
  const std::string costs =
      instance.modularity ? "modularity " + fixed(modularity, 6) : "cost " + instance.value(cost).text();
  if (!proof) return say("valid: " + costs, kAnswered);
  if (proof->bound >= cost) return say("certified optimal: " + costs, kAnswered);
  if (proof->status == "optimal") {
    throw Refutation(arguments.files.back() + ": the edits are valid, at " + costs +
                     ", but the certificate claims an optimum and shows only that " +
                     describe_bound(instance, proof->bound));
  }
  const std::string gap =
      instance.modularity
          ? describe_modularity(modularity,
                                instance.modularity->at_most(proof->bound - instance.rounding_error))
          : describe_gap(Access::number(instance.value(cost)), Access::number(instance.value(proof->bound)));
  return say("valid, with a certified gap: " + gap, kStopped);
}

}  // namespace cledit::detail::cli
