#include "solver/schedule/node_pool.hpp"

#include <algorithm>
#include <cassert>

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kWorkBeforeBestFirst, 1.5e9, 1, 1e12,
                 "the work of a tree before its node of least bound gets any");
CLEDIT_PARAMETER(double, kBestFirstShare, 1.0, 0.01, 100,
                 "the work of best-first steps, as a multiple of that of the depth-first search");
// Each search sets up its whole graph, so on a large one best-first steps have to be rare.
constexpr double kBestFirstDebtPerByte = 4.0;

// Nodes are counted slice by slice.
SearchStatistics without_nodes(SearchStatistics statistics) {
  statistics.nodes = 0;
  return statistics;
}

// The best one, unless only the other fits.
Form form_that_fits(const Graph& graph, bool fractional, std::size_t capacity) {
  const Form best = best_form(graph, fractional);
  return search_bytes(graph, best) <= capacity ? best : best == Form::kMatrix ? Form::kLists : Form::kMatrix;
}

}  // namespace

Work NodePool::Slice::run(Work quota, Assignment assignment, const Team& team) {
  const Spending spending(runner_.is_best_first ? Technique::kBestFirst : Technique::kBranching, work_);
  std::unique_ptr<Search>& search = runner_.search;
  if (!search) {
    assignment.bound = known_bound_;
    assignment.proof = runner_.proof;
    assignment.branch = branch_.get();
    if (before_) assignment.start = std::exchange(before_, nullptr)->hand_over();
    search = std::make_unique<Search>(std::move(assignment), form_);
  }
  if (winds_down_ || runner_.is_best_first) search->wind_down();
  if (!splits_) work_ = search->advance(quota, team);
  if (splits_ || search->stalled()) given_away_ = search->split();
  return work_;
}

NodePool::NodePool(const Graph& graph, const Setup& setup, MemoryPool& memory)
    : setup_(setup),
      memory_(memory),
      form_(form_that_fits(graph, setup.fractional, memory.capacity())),
      bytes_(search_bytes(graph, form_)),
      open_(setup.open_bytes),
      best_first_credit_(-kWorkBeforeBestFirst() * kBestFirstShare()) {}

NodePool::Slice NodePool::start(std::unique_ptr<Prover> before, Weight bound, ProofLog proof) {
  assert(!has_started_);
  has_started_ = true;
  bound_ = bound;
  Slice slice = start_search(bound, std::move(proof));
  slice.before_ = std::move(before);
  return slice;
}

// Open nodes are kept in stock for the other threads and ranks. Best-first steps raise the least bound, while
// the other searches take the smallest branches, which uses the stock up again.
std::optional<NodePool::Slice> NodePool::take() {
  const std::size_t searches = waiting_.size() + bounds_out_.size();
  const bool can_start = !open_.empty() && has_room() && !(winds_down_ && has_searched_);
  const bool is_best_first_due = best_first_credit_ > 0 && searches <= setup_.threads && !open_.is_full() &&
                                 is_on(Technique::kBestFirst);
  auto lowest = waiting_.end();
  for (auto runner = waiting_.begin(); runner != waiting_.end(); ++runner) {
    if (runner->search->can_split() &&
        (lowest == waiting_.end() || runner->search->bound() < lowest->search->bound()))
      lowest = runner;
  }
  if (lowest != waiting_.end() && !winds_down_) {
    const bool is_wanted =
        is_short_of_branches() || (open_.empty() && searches < setup_.threads && has_room());
    if (is_wanted || (is_best_first_due && lowest->search->bound() < open_.least_bound()))
      return go_on(lowest, true);
  }
  if (can_start && is_best_first_due) return start_at(open_.take_least_bound(), true);
  if (!waiting_.empty()) return go_on(waiting_.begin(), false);
  return can_start ? std::optional(start_at(open_.take_smallest(), false)) : std::nullopt;
}

NodePool::Slice NodePool::start_search(Weight bound, ProofLog proof) {
  Slice slice;
  slice.runner_ = {nullptr, memory_.reserve(bytes_), std::move(proof)};
  slice.form_ = form_;
  slice.winds_down_ = winds_down_;
  slice.known_bound_ = bounds_out_.emplace_back(bound);
  return slice;
}

NodePool::Slice NodePool::start_at(OpenNodes::Item branch, bool is_best_first) {
  Slice slice = start_search(branch->bound, branch->proof);
  slice.runner_.is_best_first = is_best_first;
  slice.branch_ = std::move(branch);
  best_first_credit_ -= kBestFirstDebtPerByte * static_cast<double>(bytes_);
  return slice;
}

NodePool::Slice NodePool::go_on(const std::deque<Runner>::iterator& runner, bool splits) {
  Slice slice;
  slice.runner_ = std::move(*runner);
  waiting_.erase(runner);
  slice.splits_ = splits;
  slice.winds_down_ = winds_down_;
  slice.known_bound_ = bounds_out_.emplace_back(slice.runner_.search->bound());
  slice.nodes_before_ = slice.runner_.search->statistics().nodes;
  return slice;
}

void NodePool::give_back(Slice slice) {
  bounds_out_.erase(std::find(bounds_out_.begin(), bounds_out_.end(), slice.known_bound_));
  Search& search = *slice.runner_.search;
  statistics_.nodes += search.statistics().nodes - slice.nodes_before_;
  wants_team_ = !search.stalled() && search.wants_team();
  has_searched_ = true;
  raised_by_ = slice.runner_.is_best_first ? Technique::kBestFirst : search.raised_by();
  for (const Visit& visit : search.take_visits()) model_.add(visit);
  const auto work = static_cast<double>(model_.visits > 0 ? slice.work_ : 0);
  best_first_credit_ =
      std::min(best_first_credit_ + (slice.runner_.is_best_first ? -work : kBestFirstShare() * work),
               kWorkBeforeBestFirst());
  for (OpenNodes::Item& branch : slice.given_away_) open_.add(std::move(branch));
  if (search.stalled()) {
    statistics_ += without_nodes(search.statistics());
    closed_bound_ = std::min(closed_bound_, search.bound());
  } else {
    waiting_.push_back(std::move(slice.runner_));
  }
  update_bound();
}

OpenNodes::Item NodePool::lend(Weight cutoff) {
  while (!open_.empty()) {
    OpenNodes::Item branch = open_.is_full() ? open_.take_smallest() : open_.take_largest();
    if (branch->bound < cutoff) return lent_.emplace_back(std::move(branch));
    // A better solution has closed it meanwhile.
    closed_bound_ = std::min(closed_bound_, branch->bound);
    model_.add(Visit{branch->origin});
  }
  return nullptr;
}

// Branches that no search can take are as good as memory that has run out.
void NodePool::adopt(const Frontier& frontier) {
  if (!can_ever_start() && !frontier.branches.empty()) throw std::bad_alloc();
  has_started_ = true;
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
  assert(least < kInfinite);
  bound_ = std::max(bound_, least);
}

void NodePool::record_bounds() {
  for (const Runner& runner : waiting_) runner.search->record_bound();
  if (!waiting_.empty()) update_bound();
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
