#include "solver/schedule/scheduler.hpp"

#include <algorithm>
#include <condition_variable>
#include <map>
#include <mutex>

#include "branching/incumbent/crossover.hpp"
#include "branching/tuning.hpp"
#include "solver/schedule/component.hpp"
#include "solver/schedule/crew.hpp"
#include "solver/schedule/threads.hpp"

namespace cledit::detail {
namespace {

constexpr auto kProgressInterval = std::chrono::milliseconds(100);
constexpr std::size_t kLeastPackingBytes = std::size_t{1} << 20;

class Scheduler {
 public:
  Scheduler(const Graph& graph, const Clusters& components, const Clustering& start, Weight paid,
            const SolveSettings& settings, ProofLog proof)
      : graph_(graph),
        components_(components),
        start_(connected_clusters(graph, best_of_both(graph, singletons(graph.size()), start))),
        settings_(settings),
        forward_stop_(settings.stop.token(), [this] { halt_.request_stop(); }),
        proof_(std::move(proof)),
        pool_{settings.memory / 2},
        ceiling_(settings.budget ? std::min(settings.budget->most - paid + 1, kInfinite) : kInfinite),
        start_cost_(components.count()),
        size_(components.count()),
        waiting_(singletons(components.count())) {
    settings_.stop = Stop(halt_.get_token(), settings.stop.deadline());
    results_.clustering = start_;
    results_.proven_cost.assign(components.count(), kInfinite);
    results_.standing = {paid, paid, 0};
    const std::vector<Weight> inner = inner_weights(graph, start_);
    for (Vertex v = 0; v < graph.size(); ++v) {
      // A cluster is labelled by one of its own vertices.
      Weight cost = -inner[v];
      for (const Arc& arc : graph.arcs(v)) cost += v < arc.to ? cost_apart(arc.weight) : 0;
      start_cost_[components.labels()[v]] += cost;
      results_.standing.cost += cost;
      size_[components.labels()[v]] += 1 + graph.arcs(v).size();
    }
    open_size_ = graph.size() + graph.arc_count();
    std::stable_sort(waiting_.begin(), waiting_.end(),
                     [&](Vertex a, Vertex b) { return size_[a] > size_[b]; });
  }

  ComponentResults run() {
    const bool is_alone = settings_.threads == 1;
    work_until(is_alone ? std::numeric_limits<Work>::max() : static_cast<Work>(tuning::kWorkBeforeThreads));
    if (!is_over()) guarded([this] { work_on_threads(); });
    if (failure_) std::rethrow_exception(failure_);
    while (!active_.empty()) retire(active_.begin());
    return std::move(results_);
  }

 private:
  struct Entry {
    Vertex index;
    std::unique_ptr<Component> component;
    Standing counted;  // Its share in the total standing.
  };
  // By the work had so far, relative to what is due.
  using Queue = std::map<std::pair<double, Vertex>, Entry>;
  struct Job {
    Entry* entry;
    Component::Task task;
  };

  bool is_over() const {
    const Standing& standing = results_.standing;
    const bool is_decided = settings_.budget && (standing.cost <= settings_.budget->enough ||
                                                 standing.bound > settings_.budget->most);
    return is_decided || (active_.empty() && waiting_.empty()) || settings_.stop.reached();
  }

  bool wants_team() const {
    return settings_.threads > 1 && waiting_.empty() && active_.size() == 1 &&
           active_.begin()->second.component->wants_team();
  }

  // The threads take tasks each for itself, except while all that is left is one packing.
  void work_on_threads() {
    const Team all = make_team(settings_.threads);
    const unsigned team_size = std::min({all.size, available_threads(), tuning::kLargestTeam});
    while (!is_over()) {
      has_paused_ = false;
      if (wants_team()) {
        lead_crew(all, team_size, [this](const Team& team) { work_as_team(team); });
      } else {
        all.run([this](Share) { work_until(std::numeric_limits<Work>::max()); });
      }
    }
  }

  void work_as_team(const Team& team) {
    while (!is_over() && wants_team()) {
      Entry& entry = active_.begin()->second;
      std::vector<Component::Task> tasks = entry.component->take_for_team(team.size);
      Team{static_cast<unsigned>(tasks.size()), team.fork}.run([&](Share share) {
        guarded([&] {
          std::unique_lock lock(mutex_);
          Job job{&entry, std::move(tasks[share.index])};
          carry_out(job, lock, team);
        });
      });
    }
  }

  void work_until(Work total) {
    guarded([&] {
      std::unique_lock lock(mutex_);
      while (!is_over() && !wants_team() && !has_paused_ && total_work_ < total) {
        if (std::optional<Job> job = next_job()) {
          carry_out(*job, lock, {});
        } else {
          changed_.wait(lock);
        }
      }
      has_paused_ = true;
    });
  }

  // Whatever ends one thread's work for good ends that of the others.
  void guarded(const std::function<void()>& work) {
    std::unique_lock lock(mutex_, std::defer_lock);
    try {
      work();
      lock.lock();
    } catch (const std::bad_alloc&) {
      lock.lock();
      results_.out_of_memory = true;
      halt_.request_stop();
    } catch (...) {
      lock.lock();
      failure_ = std::current_exception();
      halt_.request_stop();
    }
    if (is_over()) halt_.request_stop();
    changed_.notify_all();
  }

  // Components in their head start go first, then new ones, then whichever has had least.
  std::optional<Job> next_job() {
    for (auto& [turn, entry] : active_) {
      if (turn.first > 0) break;
      if (std::optional<Component::Task> task = entry.component->take(false))
        return Job{&entry, std::move(*task)};
    }
    if (!waiting_.empty()) activate();
    for (const bool spare : {false, true}) {
      for (auto& [turn, entry] : active_) {
        if (std::optional<Component::Task> task = entry.component->take(spare))
          return Job{&entry, std::move(*task)};
      }
    }
    return std::nullopt;
  }

  void activate() {
    const Vertex index = waiting_.back();
    const double share = static_cast<double>(size_[index]) / static_cast<double>(open_size_);
    const auto bytes = static_cast<std::size_t>(share * static_cast<double>(settings_.memory) / 2);
    const Component::Source source{graph_,
                                   components_[index],
                                   components_.positions(),
                                   start_,
                                   start_cost_[index],
                                   ceiling_,
                                   std::max(bytes, kLeastPackingBytes)};
    auto component =
        std::make_unique<Component>(source, settings_, pool_, mix(settings_.seed) + index, proof_.sibling());
    turn_.resize(components_.count());
    active_.emplace(std::pair(0.0, index), Entry{index, std::move(component), {start_cost_[index], 0, 0}});
    waiting_.pop_back();
  }

  void carry_out(Job& job, std::unique_lock<std::mutex>& lock, const Team& team) {
    Component& component = *job.entry->component;
    lock.unlock();
    try {
      component.run(job.task, team);
    } catch (...) {
      lock.lock();
      component.give_up(std::move(job.task));
      throw;
    }
    lock.lock();
    total_work_ += job.task.work;
    component.give_back(std::move(job.task));
    count(*job.entry);
    const auto place = active_.find({turn_[job.entry->index], job.entry->index});
    if (component.is_done() && !component.is_busy()) {
      retire(place);
    } else {
      requeue(place);
    }
    // What is still running on the last component can no longer matter.
    if (waiting_.empty() && results_.standing.bound >= results_.standing.cost) halt_.request_stop();
    changed_.notify_all();
    report_progress();
  }

  // Half the time is shared by size, and half equally.
  void requeue(Queue::iterator place) {
    Queue::node_type node = active_.extract(place);
    const Entry& entry = node.mapped();
    const double due = static_cast<double>(size_[entry.index]) / static_cast<double>(open_size_) +
                       1 / static_cast<double>(active_.size() + 1);
    const double had = std::max(0.0, static_cast<double>(entry.component->work()) - tuning::kHeadStart);
    node.key().first = turn_[entry.index] = had / due;
    active_.insert(std::move(node));
  }

  void count(Entry& entry) {
    const Standing now = entry.component->standing();
    results_.standing.cost += now.cost - entry.counted.cost;
    results_.standing.bound += now.bound - entry.counted.bound;
    results_.standing.nodes += now.nodes - entry.counted.nodes;
    entry.counted = now;
  }

  void retire(Queue::iterator place) {
    Entry& entry = place->second;
    Component& component = *entry.component;
    component.finish();
    const std::span<const Vertex> vertices = components_[entry.index];
    const Clustering labels = component.clustering();
    if (const ProofLog part = component.proof()) proof_.part(vertices, part);
    for (std::size_t i = 0; i < vertices.size(); ++i) results_.clustering[vertices[i]] = vertices[labels[i]];
    count(entry);
    if (entry.counted.bound == entry.counted.cost) results_.proven_cost[entry.index] = entry.counted.cost;
    results_.statistics += component.statistics();
    open_size_ -= size_[entry.index];
    active_.erase(place);
  }

  void report_progress() {
    if (!settings_.progress || Stop::Clock::now() < next_progress_) return;
    settings_.progress(results_.standing);
    next_progress_ = Stop::Clock::now() + kProgressInterval;
  }

  const Graph& graph_;
  const Clusters& components_;
  const Clustering start_;
  SolveSettings settings_;
  std::stop_source halt_;
  std::stop_callback<std::function<void()>> forward_stop_;
  ProofLog proof_;
  MemoryPool pool_;
  Weight ceiling_;
  std::vector<Weight> start_cost_;
  std::vector<std::size_t> size_;
  std::size_t open_size_ = 0;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Vertex> waiting_;  // The smallest last.
  Queue active_;
  std::vector<double> turn_;  // The place of each active component in the queue.
  Work total_work_ = 0;
  bool has_paused_ = false;  // Once one thread leaves the queue they all do, or it would stay idle.
  Stop::Clock::time_point next_progress_;
  ComponentResults results_;
  std::exception_ptr failure_;
};

}  // namespace

ComponentResults solve_components(const Graph& graph, const Clusters& components, const Clustering& start,
                                  Weight paid, const SolveSettings& settings, ProofLog proof) {
  return Scheduler(graph, components, start, paid, settings, std::move(proof)).run();
}

}  // namespace cledit::detail
