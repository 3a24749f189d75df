#include "solver/schedule/node_pool.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kWorkBeforeBestFirst, 1.5e9, 1, 1e12,
                 "the work of a tree before its node of least bound gets any");
CLEDIT_PARAMETER(double, kBestFirstShare, 1.0, 0.01, 100,
                 "the work of best-first steps, as a multiple of that of the depth-first search");
// Each new search sets up its whole graph. That counts against best-first steps, so they are rare on a large
// one.
constexpr double kBestFirstDebtPerByte = 4.0;
// A tree whose root has stalled yields most of the work to a bound that has not.
constexpr double kAppetiteOfBranches = 0.15;

// Nodes are counted task by task.
SearchStatistics without_nodes(SearchStatistics statistics) {
  statistics.nodes = 0;
  return statistics;
}

// The best form, unless only the other fits.
Form form_that_fits(const Graph& graph, bool fractional, std::size_t capacity) {
  const Form best = best_form(graph, fractional);
  return search_bytes(graph, best) <= capacity ? best : best == Form::kMatrix ? Form::kLists : Form::kMatrix;
}

}  // namespace

class NodePool::Worker : public Subsolver {
 public:
  explicit Worker(NodePool& pool) : pool_(pool) {}

  bool has_task() const override { return !pool_.waiting_.empty() || pool_.can_start(); }
  void take_task(const Assignment& now) override {
    slice_ = pool_.take();
    winds_down_ = pool_.winds_down_ || slice_->runner.is_best_first;
    assignment_.emplace(now);
  }
  Work advance(Work quota, const Team& team) override {
    Slice& slice = *slice_;
    const Spending spending(slice.runner.is_best_first ? Technique::kBestFirst : Technique::kBranching,
                            slice.work);
    if (slice.branch) start_search(*slice.branch);
    Search& search = *slice.runner.search;
    if (winds_down_) search.wind_down();
    if (!slice.splits) slice.work = search.advance(quota, team);
    if (slice.splits || search.stalled()) slice.given_away = search.split();
    return slice.work;
  }
  void take_back() override { pool_.give_back(*std::exchange(slice_, std::nullopt)); }
  double appetite() const override { return pool_.model_.visits > 0 ? kAppetiteOfBranches : 1; }
  Weight bound() const override { return pool_.bound(); }

 private:
  void start_search(const Branch& branch) {
    assignment_->bound = branch.bound;
    assignment_->proof = branch.proof;
    SearchSetup setup{.branch = &branch, .board = pool_.board_};
    if (branch.stage == Branch::Stage::kBeforeSearch)
      setup = {.start = std::exchange(assignment_->bulletin->start, {}), .board = pool_.board_};
    slice_->runner.search = std::make_unique<Search>(*assignment_, pool_.form_, std::move(setup));
  }

  NodePool& pool_;
  std::optional<Slice> slice_;
  std::optional<Assignment> assignment_;
  bool winds_down_ = false;
};

NodePool::NodePool(const Graph& graph, const SolveSettings& settings, const Setup& setup)
    : threads_(settings.threads),
      other_ranks_(settings.heuristic ? 0 : settings.long_run.ranks.size()),
      memory_(setup.memory),
      board_(setup.board),
      form_(form_that_fits(graph, settings.fractional, memory_.capacity())),
      bytes_(search_bytes(graph, form_)),
      open_(setup.packing_bytes / 2),
      best_first_credit_(-kWorkBeforeBestFirst() * kBestFirstShare()) {}

std::unique_ptr<Subsolver> NodePool::make_worker() { return std::make_unique<Worker>(*this); }

// Open nodes are kept in stock for the other threads and ranks. Best-first steps raise the least bound, while
// the other searches take the smallest branches, which uses the stock up again.
NodePool::Slice NodePool::take() {
  assert(!is_lent_whole() && (can_start() || !waiting_.empty()));
  stage_ = Stage::kSearched;
  const std::size_t searches = waiting_.size() + bounds_out_.size();
  const bool is_best_first_due =
      best_first_credit_ > 0 && searches <= threads_ && !open_.is_full() && is_on(Technique::kBestFirst);
  auto lowest = waiting_.end();
  for (auto runner = waiting_.begin(); runner != waiting_.end(); ++runner) {
    if (runner->search->can_split() &&
        (lowest == waiting_.end() || runner->search->bound() < lowest->search->bound()))
      lowest = runner;
  }
  if (lowest != waiting_.end() && !winds_down_) {
    const bool is_wanted = is_short_of_branches() || (open_.empty() && searches < threads_ && has_room());
    if (is_wanted || (is_best_first_due && lowest->search->bound() < open_.least_bound()))
      return go_on(lowest, true);
  }
  if (can_start() && is_best_first_due) return start_at(open_.take_least_bound(), true);
  return waiting_.empty() ? start_at(open_.take_smallest(), false) : go_on(waiting_.begin(), false);
}

NodePool::Slice NodePool::start_at(OpenNodes::Item branch, bool is_best_first) {
  if (branch->stage != Branch::Stage::kBeforeSearch)
    best_first_credit_ -= kBestFirstDebtPerByte * static_cast<double>(bytes_);
  const Weight bound = bounds_out_.emplace_back(branch->bound);
  return {{nullptr, memory_.reserve(bytes_), branch->proof, is_best_first}, std::move(branch), false, bound};
}

NodePool::Slice NodePool::go_on(const std::deque<Runner>::iterator& runner, bool splits) {
  const Search& search = *runner->search;
  assert(!search.stalled());
  Slice slice{std::move(*runner), nullptr, splits, bounds_out_.emplace_back(search.bound()),
              search.statistics().nodes};
  waiting_.erase(runner);
  return slice;
}

void NodePool::give_back(Slice slice) {
  assert(stage_ == Stage::kSearched && std::ranges::count(bounds_out_, slice.bound) > 0);
  bounds_out_.erase(std::find(bounds_out_.begin(), bounds_out_.end(), slice.bound));
  Search& search = *slice.runner.search;
  statistics_.nodes += search.statistics().nodes - slice.nodes;
  has_searched_ = true;
  raised_by_ = slice.runner.is_best_first ? Technique::kBestFirst : search.raised_by();
  for (const Visit& visit : search.take_visits()) model_.add(visit);
  const auto work = static_cast<double>(model_.visits > 0 ? slice.work : 0);
  best_first_credit_ =
      std::min(best_first_credit_ + (slice.runner.is_best_first ? -work : kBestFirstShare() * work),
               kWorkBeforeBestFirst());
  for (OpenNodes::Item& branch : slice.given_away) open_.add(std::move(branch));
  if (search.stalled()) {
    statistics_ += without_nodes(search.statistics());
    closed_bound_ = std::min(closed_bound_, search.bound());
  } else {
    waiting_.push_back(std::move(slice.runner));
  }
  update_bound();
}

OpenNodes::Item NodePool::lend(Weight cutoff) {
  while (!open_.empty()) {
    OpenNodes::Item branch = open_.is_full() ? open_.take_smallest() : open_.take_largest();
    if (is_whole()) stage_ = branch->bound < cutoff ? Stage::kLentWhole : Stage::kSearched;
    if (branch->bound < cutoff) return lent_.emplace_back(std::move(branch));
    // A better solution has closed it meanwhile.
    closed_bound_ = std::min(closed_bound_, branch->bound);
    model_.add(Visit{branch->origin});
  }
  return nullptr;
}

void NodePool::take_back(const OpenNodes::Item& branch) {
  assert(std::ranges::count(lent_, branch) == 1);
  std::erase(lent_, branch);
}

// Branches of a tree that no search can take are as good as memory that has run out.
void NodePool::adopt(const Frontier& frontier) {
  const bool is_root =
      frontier.branches.size() == 1 && frontier.branches[0]->stage == Branch::Stage::kBeforeSearch;
  assert(!is_root || (is_idle() && open_.empty()));
  if (!is_root && !frontier.branches.empty() && !can_ever_start()) throw std::bad_alloc();
  stage_ = is_root ? Stage::kWhole : Stage::kSearched;
  raised_by_ = Technique::kRanks;
  statistics_ += frontier.statistics;
  model_.add(frontier.model);
  closed_bound_ = std::min(closed_bound_, frontier.closed_bound);
  for (const OpenNodes::Item& branch : frontier.branches) open_.add(branch);
  update_bound();
}

Frontier NodePool::sketch(Endings& endings) const {
  assert(bounds_out_.empty());
  Frontier frontier{{}, open_.all(), closed_bound_, statistics_, model_};
  frontier.branches.insert(frontier.branches.end(), lent_.begin(), lent_.end());
  for (const Runner& runner : waiting_) {
    const Branches open =
        runner.search->sketch_branches(endings.emplace_back(runner.proof, runner.proof.sibling()).second);
    frontier.branches.insert(frontier.branches.end(), open.begin(), open.end());
    frontier.statistics += without_nodes(runner.search->statistics());
  }
  return frontier;
}

void NodePool::update_bound() {
  Weight least = std::min(closed_bound_, open_.least_bound());
  for (const OpenNodes::Item& branch : lent_) least = std::min(least, branch->bound);
  for (const Weight bound : bounds_out_) least = std::min(least, bound);
  for (const Runner& runner : waiting_) least = std::min(least, runner.search->bound());
  bound_ = std::max(bound_, least);
}

void NodePool::record_bounds() {
  assert(bounds_out_.empty());
  for (const Runner& runner : waiting_) runner.search->record_bound();
  if (!waiting_.empty()) update_bound();
}

void NodePool::give_up() {
  waiting_.clear();
  bounds_out_.clear();
}

void NodePool::finish() {
  for (const Runner& runner : waiting_) {
    runner.search->abandon();
    statistics_ += without_nodes(runner.search->statistics());
  }
  if (!waiting_.empty()) update_bound();
  waiting_.clear();
}

}  // namespace cledit::detail
