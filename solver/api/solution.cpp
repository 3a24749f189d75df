// Solution.
#include <cmath>
#include <ostream>
#include <stdexcept>

#include "kernel/instance/margins.hpp"
#include "kernel/instance/modularity.hpp"
#include "kernel/model/edits.hpp"
#include "solver/api/access.hpp"
#include "solver/api/gap.hpp"

namespace cledit {
namespace {

std::vector<Edit> edits_of(const detail::SolutionData& data, detail::FreeEdits free) {
  std::vector<Edit> edits;
  if (!data.has_solution()) return edits;
  for_each_edit(stated_graph(*data.instance), data.clusters, free,
                [&](detail::Vertex u, detail::Vertex v, bool is_insertion) {
                  edits.push_back({u, v, is_insertion});
                });
  return edits;
}

}  // namespace

using detail::Access;

std::string_view detail::name_of(Status status) {
  switch (status) {
    case Status::kOptimal:
      return "optimal";
    case Status::kFeasible:
      return "feasible";
    case Status::kInfeasible:
      return "infeasible";
    default:
      return "unknown";
  }
}

Status Solution::status() const { return data_->status; }

Number Solution::cost() const {
  return data_->has_solution() ? Access::number(data_->instance->value(data_->outcome.standing.cost))
                               : Number::infinity();
}

Number Solution::lower_bound() const {
  return Access::number(data_->instance->value(data_->outcome.standing.bound));
}

std::vector<std::vector<std::size_t>> Solution::clusters() const {
  const detail::Clusters& clusters = data_->clusters;
  std::vector<std::vector<std::size_t>> result;
  for (detail::Vertex i = 0; i < clusters.count(); ++i)
    result.emplace_back(clusters[i].begin(), clusters[i].end());
  return result;
}

std::vector<std::size_t> Solution::labels() const {
  return {data_->clusters.labels().begin(), data_->clusters.labels().end()};
}

std::vector<Edit> Solution::edits() const { return edits_of(*data_, detail::FreeEdits::kListed); }
std::vector<Edit> Solution::paid_edits() const { return edits_of(*data_, detail::FreeEdits::kLeftOut); }

std::vector<std::size_t> Solution::representatives() const {
  if (!data_->has_solution()) return {};
  const std::vector<detail::Vertex> chosen =
      detail::representatives(*data_->instance->graph, data_->clusters);
  return {chosen.begin(), chosen.end()};
}

std::vector<Margin> Solution::margins() const {
  std::vector<Margin> margins;
  if (!data_->has_solution()) return margins;
  for (const auto [rise, cluster] : best_moves(*data_->instance, data_->clusters))
    margins.push_back(
        {Access::number(data_->instance->value(rise)), cluster == detail::kNoVertex ? kNoCluster : cluster});
  return margins;
}

double detail::gap_between(const Standing& standing, std::optional<std::pair<double, double>> modularity) {
  return gap_between(static_cast<double>(standing.cost - standing.bound),
                     standing.cost == kInfinite ? HUGE_VAL : static_cast<double>(standing.cost), modularity);
}

double Solution::gap() const {
  if (!data_->has_solution()) return lower_bound() == Number::infinity() ? 0 : 1;
  return detail::gap_between(data_->outcome.standing,
                             data_->instance->modularity
                                 ? std::optional(std::pair(modularity(), modularity_bound()))
                                 : std::nullopt);
}

double Solution::modularity() const {
  if (!data_->instance->modularity || !data_->has_solution())
    throw std::logic_error("this solves no problem of modularity");
  return data_->instance->modularity->of(data_->clusters.labels());
}

double Solution::modularity_bound() const {
  const double found = modularity();
  const detail::Standing& standing = data_->outcome.standing;
  const detail::Weight bound = standing.bound - data_->instance->rounding_error;
  return bound == standing.cost ? found : std::max(found, data_->instance->modularity->at_most(bound));
}

std::vector<std::size_t> Solution::contradiction() const {
  return {data_->outcome.contradiction.begin(), data_->outcome.contradiction.end()};
}

std::uint64_t Solution::nodes() const { return data_->outcome.standing.nodes; }

std::vector<Account> Solution::techniques() const { return data_->techniques; }

bool Solution::ran_out_of_memory() const { return data_->outcome.out_of_memory; }

std::optional<double> Solution::seconds_left() const { return data_->outcome.standing.seconds_left; }

void Solution::write_certificate(std::ostream& out) const {
  if (!data_->has_certificate) throw std::logic_error("the solve was not asked to keep a certificate");
  data_->outcome.proof.require_whole();
  const char version = data_->outcome.proof.needs_version_4() ? '4'
                       : data_->outcome.leaves_pairs_out      ? '3'
                                                              : '2';
  out << "cledit-certificate " << version << "\ngraph " << std::to_string(data_->instance->graph->size())
      << ' ' << std::to_string(fingerprint(*data_->instance)) << "\nclaim " << detail::name_of(status())
      << ' ' << lower_bound() << '\n';
  data_->outcome.proof.write(out);
  out << "qed\n";
}

}  // namespace cledit
