// Passes a solution's certificate to the checker.
#pragma once

#include <sstream>

#include "solver/verify/certificate_check.hpp"
#include "tests/support/random_problem.hpp"

namespace cledit::detail {

inline std::string certificate_of(const Solution& solution) {
  std::ostringstream out;
  solution.write_certificate(out);
  return out.str();
}

inline Weight certified_bound(const Problem& problem, const std::string& certificate) {
  std::istringstream in(certificate);
  return verify::check_certificate(instance_of(problem), in).bound;
}

}  // namespace cledit::detail
