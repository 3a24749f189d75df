#include <iostream>

#include "kernel/system/process.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/outputs.hpp"

namespace cledit::detail::cli {
namespace {

ExitStatus run(const Arguments& arguments) {
  if (!arguments.message.empty()) {
    write_standard_output([&](std::ostream& out) { out << arguments.message; });
    return kAnswered;
  }
  for (const std::string& warning : arguments.warnings) std::cerr << "warning: " + warning + '\n';
  switch (arguments.command) {
    case Command::kVerify:
      return run_verify(arguments);
    case Command::kKernel:
      return run_kernel(arguments);
    case Command::kLift:
      return run_lift(arguments);
    case Command::kExportIlp:
      return run_export_ilp(arguments);
    default:
      return run_solve(arguments);
  }
}

}  // namespace

ExitStatus fail(ExitStatus status, const std::string& cause) {
  std::cerr << "cledit: " + cause + '\n';
  return status;
}

ExitStatus run_program(const std::function<Arguments()>& arguments) {
  try {
    std::ios::sync_with_stdio(false);
    survive_file_size_limit();
    return run(arguments());
  } catch (const Refutation& refutation) {
    return fail(kRefuted, refutation.what());
  } catch (const UsageError& error) {
    return fail(kBadInput, error.what() + std::string(" (see cledit --help)"));
  } catch (const ReadInterrupted& error) {
    return fail(kStopped, error.what());
  } catch (const std::bad_alloc&) {
    return fail(kBadInput, "the input does not fit in memory");
  } catch (const std::exception& error) {
    return fail(kBadInput, error.what());
  }
}

}  // namespace cledit::detail::cli
