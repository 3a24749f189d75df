#include "solver/schedule/scheduler.hpp"

#include <algorithm>
#include <atomic>
#include <cassert>
#include <chrono>
#include <condition_variable>
#include <mutex>

#include "branching/team.hpp"
#include "kernel/system/machine.hpp"
#include "solver/schedule/agenda.hpp"
#include "solver/schedule/crew.hpp"
#include "solver/schedule/threads.hpp"

namespace cledit::detail {
namespace {

// Threads start only after this much work, since an easy instance takes less than they do to start.
constexpr double kWorkBeforeThreads = 2e6;
constexpr Work kEndless = std::numeric_limits<Work>::max();

// The first inspection waits for this much work for each arc and vertex. It takes a few dozen itself.
constexpr double kWorkBeforeInspection = 200.0;

constexpr std::chrono::duration<double> kProgressInterval{0.1};

// The threads that work through an agenda.
class Scheduler {
 public:
  Scheduler(const Graph& graph, const Clusters& components, const Clustering& start, Weight paid,
            const SolveSettings& settings, const ProofLog& proof, Continuity continuity)
      : settings_(settings),
        forward_stop_(settings.stop.token(), [this] { halt_.request_stop(); }),
        proof_(proof),
        continuity_(std::move(continuity)),
        agenda_(graph, components, start, paid, settings_, proof),
        crew_(settings.threads == 1 ? 1 : std::min({settings.threads, available_threads(), kLargestTeam})),
        next_inspection_(static_cast<Work>(kWorkBeforeInspection *
                                           static_cast<double>(graph.arc_count() + graph.size()))) {
    settings_.stop = Stop(halt_.get_token(), settings.stop.deadline());
  }

  ComponentResults run() {
    if (continuity_.resumed != nullptr) agenda_.resume(*continuity_.resumed);
    report_moves(continuity_.resumed != nullptr ? Technique::kRanks : Technique::kDescent, Technique::kRanks);
    plan_next_save();
    const std::vector<Courier>& couriers = settings_.long_run.ranks;
    run_on_threads(static_cast<unsigned>(couriers.size() + 1), [&](Share share) {
      if (share.index == 0) return work_here();
      Rank rank(couriers[share.index - 1], settings_);
      work_until(kEndless, &rank);
    });
    if (continuity_.save && !failure_ && !out_of_memory_) guarded([this] { agenda_.record_bounds(); });
    if (failure_) std::rethrow_exception(failure_);
    if (continuity_.save) continuity_.save(state().get());
    const std::optional<double> left = seconds_left();
    ComponentResults results = agenda_.finish();
    results.standing.seconds_left = left;
    results.out_of_memory = out_of_memory_;
    return results;
  }

  // The one component winds down after `quota`. Returns its state at the end.
  ComponentState run_for(Work quota) {
    quota_ = quota;
    ComponentState reached;
    agenda_.on_retire([&](const Component& component) {
      if (!out_of_memory_) reached = component.state();
    });
    if (run().out_of_memory) throw std::bad_alloc();
    return reached;
  }

 private:
  using Job = Agenda::Job;

  bool is_over() const {
    return settings_.is_enough(agenda_.standing()) || agenda_.is_empty() || settings_.stop.reached();
  }

  bool wants_team() const { return has_threads_ && crew_.size() > 1 && agenda_.wants_team(); }

  bool is_over_now() {
    const std::scoped_lock lock(mutex_);
    return is_over();
  }

  void work_here() {
    const bool is_alone = settings_.threads == 1;
    work_until(is_alone ? kEndless : static_cast<Work>(kWorkBeforeThreads));
    if (is_over_now()) return;
    has_threads_ = true;
    guarded([this] {
      // More workers than cores would only hold more memory.
      run_on_threads(std::min(settings_.threads, available_threads()),
                     [this](Share) { work_until(kEndless); });
    });
  }

  // With a `rank`, this thread stands for that rank, and sends its tasks there.
  void work_until(Work total, Rank* rank = nullptr) {
    guarded([&] {
      std::unique_lock lock(mutex_);
      while (!is_over() && total_work_ < total) {
        if (help_with_region(lock, rank)) continue;
        if (std::optional<Job> job =
                rank != nullptr ? agenda_.next_remote_task(*rank, !is_saving_) : next_job()) {
          carry_out(*job, lock, wants_team() && job->task.is_bound());
        } else if (rank != nullptr || !crew_.help(lock)) {
          changed_.wait_for(lock, kProgressInterval);
        }
      }
    });
  }

  // While all that is left is one packing, a thread helps with it unless a heuristic is due.
  std::optional<Job> next_job() {
    if (is_saving_) return std::nullopt;
    using enum Subsolvers::Offer;
    return agenda_.next_job(crew_.is_led() ? kDueHeuristic : wants_team() ? kDueWork : kAnyWork);
  }

  bool help_with_region(std::unique_lock<std::mutex>& lock, Rank* rank) {
    std::optional<RegionBoard::Notice> notice = agenda_.board().take();
    if (!notice) return false;
    const std::uint64_t seed = mix(settings_.seed) + total_work_;
    lock.unlock();
    notice->result.set_value(rank != nullptr
                                 ? rank->run(notice->task, seed, proof_)
                                 : solve_region(std::move(notice->task),
                                                {settings_.memory / 2 / settings_.threads, settings_.stop},
                                                seed, proof_, Search::start_inner));
    lock.lock();
    return true;
  }

  // A thread that fails or runs out of memory stops all others.
  void guarded(const std::function<void()>& work) {
    std::unique_lock lock(mutex_, std::defer_lock);
    try {
      work();
      lock.lock();
    } catch (const std::bad_alloc&) {
      lock.lock();
      out_of_memory_ = true;
      halt_.request_stop();
    } catch (...) {
      lock.lock();
      failure_ = std::current_exception();
      halt_.request_stop();
    }
    if (is_over()) halt_.request_stop();
    changed_.notify_all();
  }

  std::unique_ptr<const ScheduleState> state() const try {
    return out_of_memory_ ? nullptr : std::make_unique<const ScheduleState>(agenda_.state());
  } catch (const std::bad_alloc&) {
    return nullptr;
  }

  // No task starts on this rank until the running ones are back. The other threads go on while this one
  // writes.
  void save_if_due(std::unique_lock<std::mutex>& lock) {
    is_saving_ = seconds_now() >= next_save_ && !is_over();
    if (!is_saving_ || agenda_.is_busy_here()) return;
    const std::unique_ptr<const ScheduleState> reached = state();
    is_saving_ = false;
    next_save_ = kNever;
    changed_.notify_all();
    lock.unlock();
    continuity_.save(reached.get());
    lock.lock();
    plan_next_save();
  }

  void plan_next_save() {
    if (continuity_.save) next_save_ = seconds_now() + settings_.long_run.save_every;
  }

  void carry_out(Job& job, std::unique_lock<std::mutex>& lock, bool leads) {
    assert(lock.owns_lock() && !(leads && crew_.is_led()));
    Component& component = job.component();
    const Team team = leads ? crew_.lead() : Team();
    const auto come_back = [&] {
      lock.lock();
      if (leads) crew_.dismiss();
    };
    if (leads) changed_.notify_all();
    lock.unlock();
    try {
      component.run(job.task, team);
    } catch (...) {
      come_back();
      component.give_up(std::move(job.task));
      throw;
    }
    come_back();
    total_work_ += job.task.work;
    component.give_back(std::move(job.task));
    if (quota_ && total_work_ >= *quota_) component.wind_down();
    const Technique for_cost = component.cost_lowered_by();
    const Technique for_bound = component.bound_raised_by();
    agenda_.settle(*job.entry);
    report_moves(for_cost, for_bound);
    if (agenda_.is_proven() || !passes_inspection()) halt_.request_stop();
    changed_.notify_all();
    report_progress();
    if (continuity_.save) save_if_due(lock);
  }

  bool passes_inspection() {
    if (!settings_.inspect || total_work_ < next_inspection_ || is_over()) return true;
    next_inspection_ = 2 * total_work_;
    return settings_.inspect({agenda_.clustering(), agenda_.standing(), total_work_});
  }

  // At the pace of this run so far.
  std::optional<double> seconds_left() const {
    const std::optional<double> work = agenda_.work_left();
    if (!work || total_work_ == 0) return std::nullopt;
    return (seconds_now() - started_) * *work / static_cast<double>(total_work_);
  }

  void report_moves(Technique for_cost, Technique for_bound) const {
    if (settings_.moved) settings_.moved(agenda_.standing(), for_cost, for_bound);
  }

  void report_progress() {
    if (!settings_.progress || seconds_now() < next_progress_) return;
    Standing now = agenda_.standing();
    now.seconds_left = seconds_left();
    settings_.progress(now);
    next_progress_ = seconds_now() + kProgressInterval.count();
  }

  SolveSettings settings_;
  std::stop_source halt_;
  std::stop_callback<std::function<void()>> forward_stop_;
  ProofLog proof_;
  Continuity continuity_;
  Agenda agenda_;

  std::mutex mutex_;  // Guards the agenda, and all members below.
  std::condition_variable changed_;
  Crew crew_;
  std::atomic<bool> has_threads_ = false;
  Work total_work_ = 0;
  Work next_inspection_;
  double started_ = seconds_now();
  double next_progress_ = 0;
  double next_save_ = kNever;
  bool is_saving_ = false;
  std::optional<Work> quota_;  // Of a remote task.
  bool out_of_memory_ = false;
  std::exception_ptr failure_;
};

}  // namespace

ComponentResults solve_components(const Graph& graph, const Clusters& components, const Clustering& start,
                                  Weight paid, const SolveSettings& settings, const ProofLog& proof,
                                  const Continuity& continuity) {
  return Scheduler(graph, components, start, paid, settings, proof, continuity).run();
}

// The task runs as a resumed schedule of one component, which is its own kernel.
ComponentState run_remote_task(const RemoteTask& remote_task, SolveSettings settings) {
  const ScheduleState state{{},
                            {ScheduleState::kOpen},
                            {},
                            {},
                            {{0, std::make_shared<const Reduction>(remote_task.graph), remote_task.state}}};
  const Clusters whole(Clustering(remote_task.graph->size()));
  settings.budget = Budget{-1, remote_task.cutoff - 1};
  return Scheduler(*remote_task.graph, whole, remote_task.state.best, 0, settings,
                   remote_task.state.frontier.proof.sibling(), {&state})
      .run_for(remote_task.quota * settings.threads);
}

}  // namespace cledit::detail
