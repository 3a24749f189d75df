// The commands. Each returns the exit status, or throws.
#pragma once

#include <functional>

#include "solver/cli/arguments.hpp"

namespace cledit::detail::cli {

enum ExitStatus { kAnswered = 0, kRefuted = 1, kBadInput = 2, kStopped = 3 };

// An answer of "no", which ends the program with kRefuted.
using Refutation = cledit::Rejection;

// Runs the command that `arguments` gives, and reports what either throws.
ExitStatus run_program(const std::function<Arguments()>& arguments);

ExitStatus run_solve(const Arguments& arguments);
ExitStatus run_sweep(const Arguments& arguments);  // A solve with --thresholds.
ExitStatus run_verify(const Arguments& arguments);
ExitStatus run_kernel(const Arguments& arguments);
ExitStatus run_lift(const Arguments& arguments);
ExitStatus run_export_ilp(const Arguments& arguments);

// Prints the cause in one write, since ranks and their launcher share standard error. Returns `status`.
ExitStatus fail(ExitStatus status, const std::string& cause);

}  // namespace cledit::detail::cli
