#include "solver/schedule/component.hpp"

#include <algorithm>

#include "branching/tuning.hpp"
#include "kernel/twin_rule.hpp"

namespace cledit::detail {
namespace {

// The weights, the disjoint packing's copy of them, the slot index and the point.
constexpr std::size_t kSearchBytesPerCell = 24;
// A team holds the point of a sparse packing once for each thread.
constexpr std::size_t kSeparatorBytesPerArc = 400;

}  // namespace

Component::Component(const Source& source, const SolveSettings& settings, MatrixPool& pool,
                     std::uint64_t seed, ProofLog proof)
    : source_(source), settings_(settings), pool_(pool), random_(seed), proof_(std::move(proof)) {}

std::optional<Component::Task> Component::take(bool spare) {
  std::optional<Task> task;
  if (!is_set_up_) {
    if (!is_busy()) task.emplace();
  } else if (!is_done()) {
    const bool lacks_bound = wants_sparse_packing() && !packing_ && !is_packing_out_;
    const bool is_improvers_turn =
        credit_ > 0 && !lacks_bound && (improvers_out_ == 0 || settings_.heuristic);
    task = is_improvers_turn ? take_improver() : take_prover();
    const bool has_prover_out = is_packing_out_ || !bounds_out_.empty();
    if (!task && (spare || (improvers_out_ == 0 && !has_prover_out))) task = take_improver();
  }
  return task ? std::optional(dispatched(std::move(*task))) : std::nullopt;
}

std::vector<Component::Task> Component::take_for_team(unsigned count) {
  std::vector<Task> tasks;
  for (std::optional<Task> task = take(false); task;) {
    tasks.push_back(std::move(*task));
    task = tasks[0].kind == Task::Kind::kImprove && tasks.size() < count ? take_improver() : std::nullopt;
    if (task) task = dispatched(std::move(*task));
  }
  return tasks;
}

Component::Task Component::dispatched(Task task) {
  ++tasks_out_;
  task.seed = random_.next();
  double quota = std::clamp(static_cast<double>(work_) / 8, tuning::kShortestSlice, tuning::kLongestSlice);
  if (task.kind == Task::Kind::kImprove && credit_ > 0) quota = std::min(quota, credit_ + 1);
  task.quota = static_cast<Work>(quota);
  return task;
}

std::optional<Component::Task> Component::take_improver() {
  Task task;
  task.kind = Task::Kind::kImprove;
  if (!improvers_.empty()) {
    task.improver = std::move(improvers_.back());
    improvers_.pop_back();
  } else if (improvers_out_ > 0 &&
             (improvers_out_ + 1) * 64 * incumbent_->graph().arc_count() > source_.packing_bytes) {
    return std::nullopt;
  }
  ++improvers_out_;
  return task;
}

std::optional<Component::Task> Component::take_prover() {
  if (is_packing_out_) return std::nullopt;
  Task task;
  task.kind = Task::Kind::kSearch;
  task.known_bound = bound_;
  if (search_started_) {
    if (searches_.empty()) return std::nullopt;
    task.search = std::move(searches_.front());
    searches_.pop_front();
    task.known_bound = task.search->bound();
    task.nodes_before = task.search->statistics().nodes;
    // One search more than there are threads, so that none waits for a split.
    task.may_split = settings_.threads > 1 && matrices_ <= settings_.threads && reserve_matrix();
  } else if (!wants_sparse_packing() && reserve_matrix()) {
    search_started_ = true;
    task.packing = std::move(packing_);
  } else if (!packing_stalled_) {
    task.kind = Task::Kind::kPack;
    task.packing = std::move(packing_);
    is_packing_out_ = true;
    return task;
  } else {
    return std::nullopt;
  }
  bounds_out_.push_back(task.known_bound);
  return task;
}

void Component::run(Task& task, const Team& team) {
  switch (task.kind) {
    case Task::Kind::kSetUp:
      set_up();
      task.work = 10 * incumbent_->graph().arc_count();
      break;
    case Task::Kind::kImprove:
      if (!task.improver) task.improver = std::make_unique<LocalSearch>(*incumbent_, task.seed);
      task.work = task.improver->advance(task.quota, settings_.stop);
      break;
    case Task::Kind::kPack:
      if (!task.packing)
        task.packing = std::make_unique<SparsePacking>(incumbent_->graph(), limits(), task.seed, proof_);
      task.work = task.packing->improve(incumbent_->cutoff(), team);
      break;
    case Task::Kind::kSearch:
      search(task, team);
      break;
  }
}

void Component::set_up() {
  reduction_.emplace(
      std::make_shared<const Graph>(source_.graph.induced(source_.vertices, source_.positions)), proof_);
  if (!settings_.stop.reached()) merge_twins(*reduction_);
  const Graph& graph = reduction_->graph();
  incumbent_.emplace(graph);
  incumbent_->set_ceiling(source_.ceiling - reduction_->paid());
  incumbent_->offer(restricted(restricted(source_.start, source_.vertices), reduction_->names()));
}

void Component::search(Task& task, const Team& team) {
  if (!task.search) {
    Subtree root{DenseGraph(incumbent_->graph()), task.packing ? task.packing->save() : WarmStart(),
                 task.known_bound, true};
    task.packing.reset();
    task.search = std::make_unique<Search>(
        std::move(root), *incumbent_, Search::Settings{settings_.fractional, task.seed, limits()}, proof_);
  }
  if (task.may_split && task.search->can_split()) {
    task.offspring = task.search->split();
  } else {
    task.work =
        task.search->advance(task.may_split ? static_cast<Work>(tuning::kShortestSlice) : task.quota, team);
  }
}

void Component::give_back(Task task) {
  --tasks_out_;
  work_ += task.work;
  const auto work = static_cast<double>(task.work);
  const Graph& graph = incumbent_->graph();
  switch (task.kind) {
    case Task::Kind::kSetUp:
      is_set_up_ = true;
      statistics_.root = reduction_->counts();
      matrix_bytes_ = kSearchBytesPerCell * graph.size() * graph.size();
      credit_ =
          std::min(tuning::kWarmUpPerArc * static_cast<double>(graph.arc_count()), tuning::kLongestWarmUp);
      if (settings_.heuristic && wants_sparse_packing()) credit_ *= tuning::kHeuristicShare;
      break;
    case Task::Kind::kImprove:
      --improvers_out_;
      improvers_.push_back(std::move(task.improver));
      credit_ = std::max(credit_ - work, -tuning::kLongestWarmUp);
      break;
    case Task::Kind::kPack:
      is_packing_out_ = false;
      packing_ = std::move(task.packing);
      packing_stalled_ = packing_->stalled();
      bound_ = packing_->bound();
      wants_team_ = !settings_.heuristic && !packing_stalled_ &&
                    kSeparatorBytesPerArc * graph.arc_count() < source_.packing_bytes;
      break;
    case Task::Kind::kSearch:
      bounds_out_.erase(std::find(bounds_out_.begin(), bounds_out_.end(), task.known_bound));
      nodes_ += task.search->statistics().nodes - task.nodes_before;
      if (task.may_split && !task.offspring) release_matrices(1);
      if (task.offspring) nodes_ += task.offspring->statistics().nodes;
      wants_team_ = !settings_.heuristic && !task.search->finished() && task.search->wants_team();
      shelve(std::move(task.offspring));
      shelve(std::move(task.search));
      update_bound();
      break;
  }
  if (incumbent_->cost() < cost_) improved_at_ = work_;
  cost_ = incumbent_->cost();
  if (task.kind == Task::Kind::kPack || task.kind == Task::Kind::kSearch) credit_ += improver_share() * work;
}

void Component::give_up(Task task) {
  --tasks_out_;
  is_broken_ = true;
  task = {};
  searches_.clear();
  improvers_.clear();
  packing_.reset();
}

void Component::shelve(std::unique_ptr<Search> search) {
  if (!search) return;
  if (search->finished()) {
    statistics_ += search->statistics();
    release_matrices(1);
  } else {
    searches_.push_back(std::move(search));
  }
}

// What the searches have left behind holds nothing cheaper than the cutoff.
void Component::update_bound() {
  if (is_broken_) return;
  Weight least = incumbent_->cutoff();
  for (const Weight bound : bounds_out_) least = std::min(least, bound);
  for (const std::unique_ptr<Search>& search : searches_) least = std::min(least, search->bound());
  bound_ = std::max(bound_, least);
}

bool Component::reserve_matrix() {
  if (!fits_ever() || pool_.used + matrix_bytes_ > pool_.capacity) return false;
  pool_.used += matrix_bytes_;
  ++matrices_;
  return true;
}

void Component::release_matrices(std::size_t count) {
  pool_.used -= count * matrix_bytes_;
  matrices_ -= count;
}

bool Component::fits_ever() const {
  return incumbent_->graph().size() <= kMostDenseVertices && matrix_bytes_ <= pool_.capacity;
}

bool Component::wants_sparse_packing() const {
  return settings_.fractional && incumbent_->graph().size() > tuning::kDirectlyDense && !packing_stalled_;
}

double Component::improver_share() const {
  if (settings_.heuristic) return tuning::kHeuristicShare;
  if (incumbent_->graph().size() > tuning::kDirectlyDense) return tuning::kSparseShare;
  const double age = static_cast<double>(work_) / static_cast<double>(improved_at_ + 1);
  if (age < tuning::kLivelyWithin) return tuning::kLivelyShare;
  return age < tuning::kQuietWithin ? tuning::kQuietShare : tuning::kSilentShare;
}

bool Component::is_done() const {
  if (is_broken_ || !is_set_up_) return is_broken_;
  if (bound_ >= incumbent_->cutoff()) return true;
  const bool is_unlimited =
      !settings_.heuristic && settings_.stop.deadline() == Stop::Clock::time_point::max();
  const double patience = tuning::kPatiencePerArc * static_cast<double>(incumbent_->graph().arc_count());
  return is_unlimited && packing_stalled_ && !fits_ever() &&
         static_cast<double>(work_ - improved_at_) > patience;
}

Standing Component::standing() const {
  if (!is_set_up_) return {source_.start_cost, 0, 0};
  const Weight paid = reduction_->paid();
  return {std::min(paid + cost_, source_.start_cost), is_broken_ && proof_ ? 0 : paid + bound_, nodes_};
}

void Component::finish() {
  if (!is_set_up_) return;
  cost_ = incumbent_->cost();
  if (!is_broken_) {
    for (const std::unique_ptr<Search>& search : searches_) search->abandon();
    if (search_started_) update_bound();
  }
  for (const std::unique_ptr<Search>& search : searches_) statistics_ += search->statistics();
  statistics_.nodes = nodes_;
  searches_.clear();
  improvers_.clear();
  packing_.reset();
  release_matrices(matrices_);
}

Clustering Component::clustering() const {
  if (!is_set_up_ || reduction_->paid() + cost_ > source_.start_cost)
    return restricted(source_.start, source_.vertices);
  return reduction_->lift(incumbent_->clustering());
}

}  // namespace cledit::detail
