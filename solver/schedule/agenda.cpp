#include "solver/schedule/agenda.hpp"

#include <algorithm>
#include <cassert>
#include <cerrno>
#include <cmath>
#include <numeric>
#include <span>

#include "branching/incumbent/crossover.hpp"
#include "solver/schedule/ranks.hpp"

namespace cledit::detail {
namespace {

// A new component runs this long before the next one starts, so easy ones never pile up in memory.
constexpr double kHeadStart = 5e6;

constexpr std::size_t kLeastPackingBytes = std::size_t{1} << 20;

}  // namespace

Agenda::Agenda(const Graph& graph, const Clusters& components, const Clustering& start, Weight paid,
               const SolveSettings& settings, ProofLog proof)
    : graph_(graph),
      components_(components),
      start_(graph.cluster_limits().has_count()
                 ? start
                 : connected_clusters(graph, best_of_both(graph, singletons(graph.size()), start))),
      settings_(settings),
      proof_(std::move(proof)),
      pool_(settings.memory / 2),
      board_(settings.threads - 1 + settings.long_run.ranks.size()),
      ceiling_(settings.budget ? std::min(settings.budget->most - paid + 1, kInfinite) : kInfinite),
      start_cost_(components.count()),
      size_(components.count()),
      finished_bound_(components.count(), ScheduleState::kOpen),
      waiting_(components.count()) {
  results_.clustering = start_;
  results_.proven_cost.assign(components.count(), kInfinite);
  results_.standing = {paid, paid, 0};
  const std::vector<Weight> inner = inner_weights(graph, start_);
  for (Vertex v = 0; v < graph.size(); ++v) {
    // A cluster is labelled by one of its own vertices.
    Weight cost = -inner[v];
    for (const Arc& arc : graph.arcs(v)) cost += v < arc.to ? cost_apart(arc.weight) : 0;
    start_cost_[components.labels()[v]] += graph.cluster_limits().has_count() ? 0 : cost;
    size_[components.labels()[v]] += 1 + graph.arcs(v).size();
  }
  if (graph.cluster_limits().has_count())
    start_cost_.assign(components.count(), cost_of_solution(graph, start_));
  for (const Weight cost : start_cost_) results_.standing.cost += cost;
  open_size_ = graph.size() + graph.arc_count();
  std::iota(waiting_.begin(), waiting_.end(), Vertex{0});
  std::stable_sort(waiting_.begin(), waiting_.end(), [&](Vertex a, Vertex b) { return size_[a] > size_[b]; });
}

// Components in their head start go first, then new ones, then whichever has had least.
std::optional<Agenda::Job> Agenda::next_job(Subsolvers::Offer offer) {
  using enum Subsolvers::Offer;
  if (offer == kDueHeuristic) return take_first(offer, HUGE_VAL);
  std::optional<Job> job = take_first(kDueWork, 0);
  if (!job && !waiting_.empty()) {
    activate(waiting_.back());
    waiting_.pop_back();
  }
  if (!job) job = take_first(kDueWork, HUGE_VAL);
  return job || offer == kDueWork ? std::move(job) : take_first(offer, HUGE_VAL);
}

std::optional<Agenda::Job> Agenda::take_first(Subsolvers::Offer offer, double last_turn) {
  for (auto& [turn, entry] : active_) {
    if (turn.first > last_turn) break;
    if (std::optional<Component::Task> task = entry.component->take(offer))
      return Job{&entry, std::move(*task)};
  }
  return std::nullopt;
}

// Other ranks take the largest components that wait, but leave the first one to this rank, where its
// progress shows.
std::optional<Agenda::Job> Agenda::next_remote_task(Rank& rank, bool may_set_up) {
  const bool has_large = !waiting_.empty() && size_[waiting_.front()] >= kLeastArcsForRemoteTask;
  for (auto& [turn, entry] : active_) {
    if (has_large && entry.rank != &rank) continue;
    if (entry.rank != &rank && !entry.component->has_started()) continue;
    entry.rank = nullptr;
    if (std::optional<Component::Task> task = entry.component->take_remote_task(rank))
      return Job{&entry, std::move(*task)};
  }
  if (!has_large || !may_set_up || (active_.empty() && waiting_.size() == 1)) return std::nullopt;
  Entry& entry = activate(waiting_.front());
  waiting_.pop_front();
  entry.rank = &rank;
  std::optional<Component::Task> set_up = entry.component->take(Subsolvers::Offer::kDueWork);
  return set_up ? std::optional(Job{&entry, std::move(*set_up)}) : std::nullopt;
}

Agenda::Entry& Agenda::activate(Vertex index) {
  const double share = static_cast<double>(size_[index]) / static_cast<double>(open_size_);
  const auto bytes = static_cast<std::size_t>(share * static_cast<double>(settings_.memory) / 2);
  const Component::Source source{graph_,
                                 components_[index],
                                 components_.positions(),
                                 start_,
                                 start_cost_[index],
                                 ceiling_,
                                 {pool_, std::max(bytes, kLeastPackingBytes), &board_}};
  auto component =
      std::make_unique<Component>(source, settings_, mix(settings_.seed) + index, proof_.sibling());
  turn_.resize(components_.count());
  return active_
      .emplace(std::pair(0.0, index), Entry{index, std::move(component), {start_cost_[index], 0, 0}})
      .first->second;
}

void Agenda::resume(const ScheduleState& state) {
  results_.statistics = state.statistics;
  results_.standing.nodes = state.statistics.nodes;
  finished_bound_ = state.bounds;
  std::vector<char> has_started(components_.count());
  for (Vertex index = 0; index < components_.count(); ++index) {
    if (finished_bound_[index] == ScheduleState::kOpen) continue;
    has_started[index] = 1;
    results_.standing.bound += finished_bound_[index];
    open_size_ -= size_[index];
  }
  for (const auto& [index, reduction, reached] : state.active) {
    has_started[index] = 1;
    Entry& entry = activate(index);
    entry.component->resume(reduction, reached);
    settle(entry);
  }
  std::erase_if(waiting_, [&](Vertex index) { return has_started[index] != 0; });
}

void Agenda::record_bounds() {
  for (auto& [turn, entry] : active_) entry.component->record_bounds();
}

ScheduleState Agenda::state() const {
  assert(!is_busy_here());
  ScheduleState state{results_.clustering, finished_bound_, results_.statistics, proof_.frozen(), {}};
  for (const auto& [turn, entry] : active_) {
    if (entry.component->is_set_up())
      state.active.push_back({entry.index, entry.component->reduction(), entry.component->state()});
  }
  return state;
}

bool Agenda::is_busy_here() const {
  return std::any_of(active_.begin(), active_.end(),
                     [](const auto& place) { return place.second.component->is_busy_here(); });
}

std::optional<double> Agenda::work_left() const {
  if (!waiting_.empty() || active_.empty()) return std::nullopt;
  double work = 0;
  for (const auto& [turn, entry] : active_) {
    const std::optional<double> left = entry.component->work_left();
    if (!left) return std::nullopt;
    work += *left;
  }
  return work;
}

// All searches are freed first, in case memory is short.
ComponentResults Agenda::finish() {
  for (auto& [turn, entry] : active_) end_work(*entry.component);
  while (!active_.empty()) retire(active_.begin());
  return std::move(results_);
}

void Agenda::settle(Entry& entry) {
  count(entry);
  const auto place = active_.find({turn_[entry.index], entry.index});
  assert(place != active_.end());
  if (!entry.component->is_done() || entry.component->is_busy()) return requeue(place);
  end_work(*entry.component);
  retire(place);
}

void Agenda::end_work(Component& component) const {
  if (on_retire_) on_retire_(component);
  component.finish();
}

// Half the time is shared by size, and half equally.
void Agenda::requeue(Queue::iterator place) {
  Queue::node_type node = active_.extract(place);
  const Entry& entry = node.mapped();
  const double due = static_cast<double>(size_[entry.index]) / static_cast<double>(open_size_) +
                     1 / static_cast<double>(active_.size() + 1);
  const double had = std::max(0.0, static_cast<double>(entry.component->work()) - kHeadStart);
  node.key().first = turn_[entry.index] = had / due;
  active_.insert(std::move(node));
}

void Agenda::count(Entry& entry) {
  const Standing now = entry.component->standing();
  assert(now.cost <= entry.counted.cost);
  results_.standing.cost += now.cost - entry.counted.cost;
  results_.standing.bound += now.bound - entry.counted.bound;
  results_.standing.nodes += now.nodes - entry.counted.nodes;
  entry.counted = now;
}

void Agenda::place_clusters(const Entry& entry, Clustering& whole) const {
  const std::span<const Vertex> vertices = components_[entry.index];
  const Clustering labels = entry.component->clustering();
  for (std::size_t i = 0; i < vertices.size(); ++i) whole[vertices[i]] = vertices[labels[i]];
}

Clustering Agenda::clustering() const {
  Clustering whole = results_.clustering;
  for (const auto& [turn, entry] : active_) place_clusters(entry, whole);
  return whole;
}

void Agenda::retire(Queue::iterator place) {
  Entry& entry = place->second;
  const Component& component = *entry.component;
  const std::span<const Vertex> vertices = components_[entry.index];
  place_clusters(entry, results_.clustering);
  try {
    // A part would lift the count.
    if (const ProofLog part = component.proof())
      graph_.cluster_limits().has_count() ? proof_.include(part) : proof_.part(vertices, part);
  } catch (const std::bad_alloc&) {
    proof_.lose(ENOMEM);
  }
  count(entry);
  if (entry.counted.bound == entry.counted.cost) results_.proven_cost[entry.index] = entry.counted.cost;
  finished_bound_[entry.index] = entry.counted.bound;
  results_.statistics += component.statistics();
  open_size_ -= size_[entry.index];
  active_.erase(place);
}

}  // namespace cledit::detail
