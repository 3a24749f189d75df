// Passes a solution's certificate to the checker.
#pragma once

#include <sstream>

#include "kernel/proof/proof_log.hpp"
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

// What the checker makes of a log on a graph of for_each_plain_graph().
inline Weight checked_bound(const Graph& graph, const ProofLog& proof) {
  Instance instance;
  instance.graph = std::make_shared<const Graph>(graph);
  instance.cluster_limits = graph.cluster_limits();
  std::stringstream text;
  text << "cledit-certificate " << (proof.needs_version_4() ? 4 : 2) << "\ngraph " << graph.size() << ' '
       << fingerprint(instance) << "\nclaim unknown 0\n";
  proof.write(text);
  text << "qed\n";
  return verify::check_certificate(instance, text).bound;
}

}  // namespace cledit::detail
