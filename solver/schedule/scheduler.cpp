#include "solver/schedule/scheduler.hpp"

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>
#include <numeric>

#include "branching/incumbent/crossover.hpp"
#include "branching/tuning.hpp"
#include "solver/schedule/component.hpp"
#include "solver/schedule/crew.hpp"
#include "solver/schedule/threads.hpp"

namespace cledit::detail {
namespace {

constexpr auto kProgressInterval = std::chrono::milliseconds(100);
constexpr double kLongestPause = 1e9;
constexpr std::size_t kLeastPackingBytes = std::size_t{1} << 20;

class Scheduler {
 public:
  Scheduler(const Graph& graph, const Clusters& components, const Clustering& start, Weight paid,
            const SolveSettings& settings, ProofLog proof, Continuity continuity)
      : graph_(graph),
        components_(components),
        start_(connected_clusters(graph, best_of_both(graph, singletons(graph.size()), start))),
        settings_(settings),
        forward_stop_(settings.stop.token(), [this] { halt_.request_stop(); }),
        proof_(std::move(proof)),
        continuity_(std::move(continuity)),
        pool_{settings.memory / 2},
        board_(settings.threads - 1 + settings.long_run.ranks.size()),
        ceiling_(settings.budget ? std::min(settings.budget->most - paid + 1, kInfinite) : kInfinite),
        start_cost_(components.count()),
        size_(components.count()),
        finished_bound_(components.count(), ScheduleState::kOpen),
        waiting_(components.count()) {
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
    std::iota(waiting_.begin(), waiting_.end(), Vertex{0});
    std::stable_sort(waiting_.begin(), waiting_.end(),
                     [&](Vertex a, Vertex b) { return size_[a] > size_[b]; });
    if (continuity_.resumed != nullptr) resume(*continuity_.resumed);
    plan_next_save();
  }

  ComponentResults run() {
    for (auto place = active_.begin(); place != active_.end();) {
      const auto resumed = place++;
      if (resumed->second.component->is_done()) retire(resumed);
    }
    const std::vector<Courier>& couriers = settings_.long_run.ranks;
    make_waiting_team(static_cast<unsigned>(couriers.size() + 1)).run([&](Share share) {
      share.index == 0 ? work_here() : work_through(couriers[share.index - 1]);
    });
    if (failure_) std::rethrow_exception(failure_);
    if (continuity_.save && !results_.out_of_memory) continuity_.save(state());
    results_.standing.seconds_left = seconds_left();
    while (!active_.empty()) retire(active_.begin());
    return std::move(results_);
  }

  // The one component winds down after `quota`. Returns its state at the end.
  ComponentState run_for(Work quota) {
    quota_ = quota;
    if (run().out_of_memory) throw std::bad_alloc();
    return std::move(last_state_);
  }

 private:
  struct Entry {
    Vertex index;
    std::unique_ptr<Component> component;
    Standing counted;            // Its share in the total standing.
    const Rank* rank = nullptr;  // The one that it has been set up for.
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

  bool is_over_now() {
    const std::scoped_lock lock(mutex_);
    return is_over();
  }

  void work_here() {
    const bool is_alone = settings_.threads == 1;
    work_until(is_alone ? std::numeric_limits<Work>::max() : static_cast<Work>(tuning::kWorkBeforeThreads));
    if (!is_over_now()) guarded([this] { work_on_threads(); });
  }

  // The threads take tasks each for itself, except while all that is left is one packing.
  void work_on_threads() {
    const Team all = make_team(settings_.threads);
    const unsigned team_size = std::min({all.size, available_threads(), tuning::kLargestTeam});
    for (std::unique_lock lock(mutex_); !is_over(); lock.lock()) {
      has_paused_ = false;
      const bool as_team = wants_team();
      lock.unlock();
      if (as_team) {
        lead_crew(all, team_size, [this](const Team& team) { work_as_team(team); });
      } else {
        all.run([this](Share) { work_until(std::numeric_limits<Work>::max()); });
      }
    }
  }

  void work_as_team(const Team& team) {
    for (std::unique_lock leading(mutex_); !is_over() && wants_team(); leading.lock()) {
      Entry& entry = active_.begin()->second;
      std::vector<Component::Task> tasks = entry.component->take_for_team(team.size);
      leading.unlock();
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
    const auto solve = [this](RegionTask task, std::uint64_t seed) {
      return solve_region(std::move(task), {settings_.memory / 2 / settings_.threads, settings_.stop}, seed,
                          proof_);
    };
    guarded([&] {
      std::unique_lock lock(mutex_);
      while (!is_over() && !wants_team() && !has_paused_ && total_work_ < total) {
        if (help_with_region(lock, solve)) continue;
        if (std::optional<Job> job = is_saving_ ? std::nullopt : next_job()) {
          carry_out(*job, lock, {});
        } else {
          changed_.wait_for(lock, kProgressInterval);
        }
      }
      has_paused_ = true;
    });
  }

  // The thread that stands for another rank.
  void work_through(const Courier& courier) {
    Rank rank(courier, settings_);
    const auto solve = [&](const RegionTask& task, std::uint64_t seed) {
      return rank.run(task, seed, proof_);
    };
    guarded([&] {
      for (std::unique_lock lock(mutex_); !is_over();) {
        if (help_with_region(lock, solve)) continue;
        if (std::optional<Job> job = next_errand(rank)) {
          carry_out(*job, lock, {});
        } else {
          changed_.wait_for(lock, kProgressInterval);
        }
      }
    });
  }

  template <class Solve>
  bool help_with_region(std::unique_lock<std::mutex>& lock, Solve solve) {
    std::optional<RegionBoard::Notice> notice = board_.take();
    if (!notice) return false;
    const std::uint64_t seed = mix(settings_.seed) + total_work_;
    lock.unlock();
    notice->result.set_value(solve(std::move(notice->task), seed));
    lock.lock();
    return true;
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
    if (!waiting_.empty()) {
      activate(waiting_.back());
      waiting_.pop_back();
    }
    for (const bool spare : {false, true}) {
      for (auto& [turn, entry] : active_) {
        if (std::optional<Component::Task> task = entry.component->take(spare))
          return Job{&entry, std::move(*task)};
      }
    }
    return std::nullopt;
  }

  // Other ranks take the largest components that wait, but leave the first one to this rank, where its
  // progress shows.
  std::optional<Job> next_errand(Rank& rank) {
    const bool has_large = !waiting_.empty() && size_[waiting_.front()] >= tuning::kLeastArcsForErrand;
    for (auto& [turn, entry] : active_) {
      if (has_large && entry.rank != &rank) continue;
      if (entry.rank != &rank && !entry.component->has_started()) continue;
      entry.rank = nullptr;
      if (std::optional<Component::Task> task = entry.component->take_errand(rank))
        return Job{&entry, std::move(*task)};
    }
    if (!has_large || is_saving_ || (active_.empty() && waiting_.size() == 1)) return std::nullopt;
    Entry& entry = activate(waiting_.front());
    waiting_.pop_front();
    entry.rank = &rank;
    std::optional<Component::Task> set_up = entry.component->take(false);
    return set_up ? std::optional(Job{&entry, std::move(*set_up)}) : std::nullopt;
  }

  Entry& activate(Vertex index) {
    const double share = static_cast<double>(size_[index]) / static_cast<double>(open_size_);
    const auto bytes = static_cast<std::size_t>(share * static_cast<double>(settings_.memory) / 2);
    const Component::Source source{graph_,
                                   components_[index],
                                   components_.positions(),
                                   start_,
                                   start_cost_[index],
                                   ceiling_,
                                   std::max(bytes, kLeastPackingBytes),
                                   &board_};
    auto component =
        std::make_unique<Component>(source, settings_, pool_, mix(settings_.seed) + index, proof_.sibling());
    turn_.resize(components_.count());
    return active_
        .emplace(std::pair(0.0, index), Entry{index, std::move(component), {start_cost_[index], 0, 0}})
        .first->second;
  }

  void resume(const ScheduleState& state) {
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
      count(entry);
    }
    std::erase_if(waiting_, [&](Vertex index) { return has_started[index] != 0; });
  }

  // No component may be busy here.
  ScheduleState state() const {
    ScheduleState state{results_.clustering, finished_bound_, results_.statistics, proof_.frozen(), {}};
    for (const auto& [turn, entry] : active_) {
      if (entry.component->is_set_up())
        state.active.push_back({entry.index, entry.component->reduction(), entry.component->state()});
    }
    return state;
  }

  // No task starts here until those that run have come back. The others go on while this thread writes.
  void save_if_due(std::unique_lock<std::mutex>& lock) {
    is_saving_ = Stop::Clock::now() >= next_save_ && !is_over();
    const auto is_busy = [](const auto& place) { return place.second.component->is_busy_here(); };
    if (!is_saving_ || std::any_of(active_.begin(), active_.end(), is_busy)) return;
    const ScheduleState reached = state();
    is_saving_ = false;
    next_save_ = Stop::Clock::time_point::max();
    changed_.notify_all();
    lock.unlock();
    continuity_.save(reached);
    lock.lock();
    plan_next_save();
  }

  void plan_next_save() {
    const std::chrono::duration<double> pause(std::min(settings_.long_run.save_every, kLongestPause));
    if (continuity_.save) next_save_ = Stop::Clock::now() + std::chrono::ceil<Stop::Clock::duration>(pause);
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
    if (quota_ && total_work_ >= *quota_) component.wind_down();
    count(*job.entry);
    retire_or_requeue(*job.entry);
    // What is still running on the last component can no longer matter.
    if (waiting_.empty() && results_.standing.bound >= results_.standing.cost) halt_.request_stop();
    changed_.notify_all();
    report_progress();
    if (continuity_.save) save_if_due(lock);
  }

  void retire_or_requeue(const Entry& entry) {
    const auto place = active_.find({turn_[entry.index], entry.index});
    entry.component->is_done() && !entry.component->is_busy() ? retire(place) : requeue(place);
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
    if (quota_ && !results_.out_of_memory) last_state_ = component.state();
    component.finish();
    const std::span<const Vertex> vertices = components_[entry.index];
    const Clustering labels = component.clustering();
    if (const ProofLog part = component.proof()) proof_.part(vertices, part);
    for (std::size_t i = 0; i < vertices.size(); ++i) results_.clustering[vertices[i]] = vertices[labels[i]];
    count(entry);
    if (entry.counted.bound == entry.counted.cost) results_.proven_cost[entry.index] = entry.counted.cost;
    finished_bound_[entry.index] = entry.counted.bound;
    results_.statistics += component.statistics();
    open_size_ -= size_[entry.index];
    active_.erase(place);
  }

  // At the pace of this run so far.
  std::optional<double> seconds_left() const {
    if (!waiting_.empty() || active_.empty() || total_work_ == 0) return std::nullopt;
    double work = 0;
    for (const auto& [turn, entry] : active_) {
      const std::optional<double> left = entry.component->work_left();
      if (!left) return std::nullopt;
      work += *left;
    }
    return std::chrono::duration<double>(Stop::Clock::now() - started_).count() * work /
           static_cast<double>(total_work_);
  }

  void report_progress() {
    if (!settings_.progress || Stop::Clock::now() < next_progress_) return;
    results_.standing.seconds_left = seconds_left();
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
  Continuity continuity_;
  MemoryPool pool_;
  RegionBoard board_;
  Weight ceiling_;
  std::vector<Weight> start_cost_;
  std::vector<std::size_t> size_;
  std::vector<Weight> finished_bound_;
  std::size_t open_size_ = 0;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Vertex> waiting_;  // The smallest last.
  Queue active_;
  std::vector<double> turn_;  // The place of each active component in the queue.
  Work total_work_ = 0;
  bool has_paused_ = false;  // Once one thread leaves the queue they all do, or it would stay idle.
  Stop::Clock::time_point started_ = Stop::Clock::now();
  Stop::Clock::time_point next_progress_;
  Stop::Clock::time_point next_save_ = Stop::Clock::time_point::max();
  bool is_saving_ = false;
  std::optional<Work> quota_;  // Of an errand.
  ComponentState last_state_;
  ComponentResults results_;
  std::exception_ptr failure_;
};

}  // namespace

ComponentResults solve_components(const Graph& graph, const Clusters& components, const Clustering& start,
                                  Weight paid, const SolveSettings& settings, ProofLog proof,
                                  const Continuity& continuity) {
  return Scheduler(graph, components, start, paid, settings, std::move(proof), continuity).run();
}

// It resumes a schedule of one component, which is its own kernel.
ComponentState run_errand(const Errand& errand, SolveSettings settings) {
  const ScheduleState state{{},
                            {ScheduleState::kOpen},
                            {},
                            {},
                            {{0, std::make_shared<const Reduction>(errand.graph), errand.state}}};
  const Clusters whole(Clustering(errand.graph->size()));
  settings.budget = Budget{-1, errand.cutoff - 1};
  return Scheduler(*errand.graph, whole, errand.state.best, 0, settings,
                   errand.state.frontier.proof.sibling(), {&state})
      .run_for(errand.quota * settings.threads);
}

}  // namespace cledit::detail
