#include "branching/windows/rins.hpp"

#include <algorithm>
#include <utility>

#include "branching/incumbent/crossover.hpp"
#include "branching/tree/search.hpp"
#include "kernel/contraction.hpp"
#include "kernel/model/unions.hpp"

namespace cledit::detail {
namespace {

// The point agrees with the incumbent on a pair if the two differ by less than this.
constexpr float kAgreesWithin = 0.1F;
CLEDIT_PARAMETER(double, kMostRinsGroups, 0.3, 0, 0.9,
                 "rins searches only a graph that has at most this share of the vertices left");
CLEDIT_PARAMETER(double, kRinsWorkPerArc, 3000, 1, 1e9,
                 "the work for each listed pair after which a search of rins gives way to the next");
constexpr double kRinsAppetite = 4;
constexpr std::size_t kFirstFree = 50;

std::vector<char> most_doubted(const FractionalSolution& point, const Clustering& incumbent,
                               std::size_t count) {
  std::vector<float> doubt(incumbent.size());
  for (const auto [u, v, x] : point.pairs) {
    const float difference = incumbent[u] == incumbent[v] ? 1 - x : x;
    if (difference < kAgreesWithin) continue;
    doubt[u] += difference;
    doubt[v] += difference;
  }
  std::vector<Vertex> order = singletons(point.graph.size());
  std::stable_sort(order.begin(), order.end(), [&](Vertex u, Vertex v) { return doubt[u] > doubt[v]; });
  order.resize(std::min(count, order.size()));
  std::vector<char> is_taken(incumbent.size());
  for (const Vertex v : order) is_taken[v] = 1;
  return is_taken;
}

}  // namespace

Clusters agreed_groups(const FractionalSolution& point, const Clustering& incumbent, std::size_t free) {
  const std::vector<char> is_free = most_doubted(point, incumbent, free);
  Unions unions(point.graph.size());
  for (const auto [u, v, x] : point.pairs) {
    const bool is_kept =
        x > 1 - kAgreesWithin && incumbent[u] == incumbent[v] && point.graph.weight(u, v) > 0;
    if (is_kept && is_free[u] == 0 && is_free[v] == 0) unions.join(u, v);
  }
  return Clusters(unions.clustering());
}

Work Rins::advance(Work quota, const Team& /*team*/) {
  if (!search_) return start_search();
  Work work = search_->advance(quota, {});
  if (const Weight cost = search_->incumbent().cost(); cost < std::exchange(offered_cost_, cost))
    work += offer_solution();
  const double allowance = kRinsWorkPerArc() * static_cast<double>(search_->incumbent().graph().arc_count());
  if (!search_->search().stalled() && static_cast<double>(search_->work()) < allowance) return work;
  free_ = search_->is_solved() ? 2 * free_ + kFirstFree : free_ / 2;
  search_.reset();
  return work;
}

double Rins::appetite() const { return kRinsAppetite; }

Work Rins::start_search() {
  point_ = assignment_.bulletin->point.read();
  const Graph& graph = point_->graph;
  const Clustering best = restricted(assignment_.incumbent.clustering(), point_->names);
  const auto most_groups = static_cast<std::size_t>(kMostRinsGroups() * graph.size());
  free_ = std::min(free_, most_groups / 2);
  const Clusters groups = agreed_groups(*point_, best, free_);
  const Work work = 10 * point_->pairs.size() + 100 * Work{graph.size()};
  if (groups.count() > most_groups) return work;
  auto [small, paid] = contract(graph, groups);
  if (paid == kInfinite) return work;
  const Clustering start = restricted(best, groups.leaders());
  offered_cost_ = cost_of_solution(small, start);
  const ProofLog no_proof;
  const Limits limits{assignment_.limits.bytes / 4, assignment_.limits.stop};
  search_.emplace(std::move(small), start, 0, WarmStart(),
                  Lineage{limits, true, Form::kLists, true, random_, no_proof, Search::start_inner});
  groups_ = groups.labels();
  return work + 5 * graph.arc_count();
}

Work Rins::offer_solution() {
  Incumbent& incumbent = assignment_.incumbent;
  const Clustering found = search_->incumbent().clustering();
  Clustering labels = groups_;
  for (Vertex& label : labels) label = found[label];
  const Clustering whole = point_->lifted(labels);
  incumbent.offer(graft(incumbent.graph(), incumbent.clustering(), whole));
  incumbent.offer(whole);
  return 20 * incumbent.graph().arc_count();
}

std::unique_ptr<Subsolver> start_rins(const Assignment& assignment) {
  return std::make_unique<Rins>(assignment);
}

}  // namespace cledit::detail
