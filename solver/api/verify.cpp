// check_certificate and verify.
#include <optional>
#include <stdexcept>
#include <vector>

#include "solver/api/access.hpp"
#include "solver/verify/certificate_check.hpp"
#include "solver/verify/cluster_check.hpp"

namespace cledit {

using detail::Access;

Proof check_certificate(const Problem& problem, std::istream& certificate) {
  const detail::Instance& instance = *Access::instance(problem);
  try {
    const detail::verify::Certified certified = detail::verify::check_certificate(instance, certificate);
    Status claim = Status::kUnknown;
    for (const Status status : {Status::kOptimal, Status::kFeasible, Status::kInfeasible})
      claim = detail::name_of(status) == certified.status ? status : claim;
    return Access::proof(problem, claim, Access::number(instance.value(certified.bound)));
  } catch (const detail::verify::Rejection& rejection) {
    throw Rejection(rejection.what());
  }
}

detail::Weight detail::bound_of(const Proof& proof) {
  return Access::decimal(proof.lower_bound()).floor_units(Access::instance(Access::problem(proof))->decimals);
}

Solution verify(const Problem& problem, const std::vector<std::size_t>& labels,
                const std::optional<Proof>& proof) {
  detail::SolutionData data;
  data.instance = Access::instance(problem);
  if (labels.size() != problem.vertex_count()) throw std::invalid_argument("each vertex needs one label");
  if (proof && Access::instance(Access::problem(*proof)) != data.instance)
    throw std::invalid_argument("the proof is of another problem");
  data.clusters = detail::Clusters(detail::clustering_of(labels));
  detail::Standing& standing = data.outcome.standing;
  try {
    const auto name = [](detail::Vertex v) { return "vertex " + std::to_string(v); };
    standing.cost = detail::verify::check_clustering(*data.instance, data.clusters.labels(), name);
  } catch (const detail::verify::Rejection& rejection) {
    throw Rejection(rejection.what());
  }
  standing.bound = proof ? detail::bound_of(*proof) : 0;
  if (standing.bound > standing.cost)
    throw std::logic_error("internal error: a confirmed bound exceeds the cost of a solution");
  data.status = standing.bound == standing.cost ? Status::kOptimal : Status::kFeasible;
  return Access::solution(std::move(data));
}

}  // namespace cledit
