#include "branching/tree/rins.hpp"

#include <algorithm>
#include <utility>

#include "kernel/contraction.hpp"
#include "kernel/model/unions.hpp"

namespace cledit::detail {
namespace {

// The point agrees with the incumbent on a pair if it differs by less than this.
constexpr float kAgreesWithin = 0.1F;
CLEDIT_PARAMETER(double, kWorkBeforeRins, 5e7, 1, 1e12,
                 "the work of a root before its fractional solution is first shown to rins");
// A search may take this share of the work so far.
constexpr double kRinsWork = 0.1;
CLEDIT_PARAMETER(double, kMostRinsGroups, 0.3, 0, 0.9,
                 "rins searches only a graph that has at most this share of the vertices left");
constexpr std::size_t kFirstFree = 50;

std::vector<char> most_doubted(const WorkingGraph& graph, const Ascent& ascent, const Clustering& incumbent,
                               std::size_t count) {
  std::vector<float> doubt(graph.capacity());
  for (std::size_t slot = 0; slot < ascent.slot_count(); ++slot) {
    const auto [u, v, x] = ascent.value(slot);
    const float difference = incumbent[u] == incumbent[v] ? 1 - x : x;
    if (difference < kAgreesWithin) continue;
    doubt[u] += difference;
    doubt[v] += difference;
  }
  std::vector<Vertex> order = graph.vertices();
  std::stable_sort(order.begin(), order.end(), [&](Vertex u, Vertex v) { return doubt[u] > doubt[v]; });
  order.resize(std::min(count, order.size()));
  std::vector<char> is_taken(graph.capacity());
  for (const Vertex v : order) is_taken[v] = 1;
  return is_taken;
}

}  // namespace

Clusters agreed_groups(const WorkingGraph& graph, const Ascent& ascent, const Clustering& incumbent,
                       std::size_t free) {
  const std::vector<char> is_free = most_doubted(graph, ascent, incumbent, free);
  Unions unions(graph.capacity());
  for (std::size_t slot = 0; slot < ascent.slot_count(); ++slot) {
    const auto [u, v, x] = ascent.value(slot);
    const bool is_kept =
        x > 1 - kAgreesWithin && incumbent[u] == incumbent[v] && ascent.rows().weight(slot) > 0;
    if (is_kept && is_free[u] == 0 && is_free[v] == 0) unions.join(u, v);
  }
  return Clusters(restricted(unions.clustering(), graph.vertices()));
}

void Rins::start_if_due(const Ascent& ascent, const Ascent::Limits& limits) {
  const auto work = static_cast<double>(at_.work);
  if (!is_on(Technique::kRins) || !at_.is_root || !at_.goal.takes_any_optimum() || at_.work < due_at_ ||
      work < kWorkBeforeRins())
    return;
  const Spending spending(Technique::kRins, at_.work);
  const std::vector<Vertex>& vertices = at_.graph.vertices();
  const Clustering best = at_.incumbent.clustering();
  const auto most_groups = static_cast<std::size_t>(kMostRinsGroups() * static_cast<double>(vertices.size()));
  free_ = std::min(free_, most_groups / 2);
  const Clusters groups = agreed_groups(at_.graph, ascent, best, free_);
  at_.work += 5 * ascent.slot_count() + 50 * vertices.size();
  due_at_ = at_.work + at_.work / 8;
  if (groups.count() > most_groups) return;
  const Graph whole = at_.graph.extract(vertices);
  at_.work += 10 * whole.arc_count();
  Graph small = contract(whole, groups).graph;
  const Clustering start = restricted(restricted(best, vertices), groups.leaders());
  offered_cost_ = cost_of(small, start);
  const ProofLog no_proof;
  search_.emplace(std::move(small), start, at_.incumbent.tolerance(), WarmStart(),
                  Lineage{limits, true, at_.form, true, at_.random, no_proof, at_.start_search});
  groups_ = groups.labels();
  allowance_ = static_cast<Work>(kRinsWork * work);
}

void Rins::advance(Work quota, const Team& team) {
  const Spending spending(Technique::kRins, at_.work);
  at_.work += search_->advance(std::min(quota, allowance_ - search_->work() + 1), team);
  if (const Weight cost = search_->incumbent().cost(); cost < std::exchange(offered_cost_, cost))
    at_.work += at_.node->offer(solution(), at_.random, at_.limits.stop);
  if (!search_->search().stalled() && search_->work() < allowance_) return;
  free_ = search_->is_solved() ? 2 * free_ + kFirstFree : free_ / 2;
  due_at_ = 2 * at_.work;
  search_.reset();
}

// Its labels count for the vertices of the graph only.
Clustering Rins::solution() const {
  const Clustering found = search_->incumbent().clustering();
  Clustering labels(at_.graph.capacity());
  for (std::size_t i = 0; i < groups_.size(); ++i) labels[at_.graph.vertices()[i]] = found[groups_[i]];
  return labels;
}

}  // namespace cledit::detail
