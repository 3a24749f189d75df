#include "branching/tree/search.hpp"

#include <cassert>

#include "branching/tree/counted_goal.hpp"
#include "branching/tree/packing_relaxation.hpp"

namespace cledit::detail {
namespace {

constexpr double kLeastGap = 0.05;

class OneOptimum final : public Goal {
 public:
  explicit OneOptimum(Incumbent& incumbent) : incumbent_(incumbent) {}

  Weight cutoff() const override { return incumbent_.cutoff(); }
  bool takes_any_optimum() const override { return true; }
  std::optional<Pair> choose(Node& node, Relaxation* relaxation) override {
    if (relaxation != nullptr) return relaxation->branching_edge();
    if (node.graph().paid() < incumbent_.cost()) incumbent_.offer(node.graph().representatives());
    return std::nullopt;
  }

 private:
  Incumbent& incumbent_;
};

std::unique_ptr<Goal> make_goal(const Assignment& assignment) {
  if (assignment.incumbent.graph().cluster_limits().has_count()) return make_counted_goal(assignment);
  return std::make_unique<OneOptimum>(assignment.incumbent);
}

std::unique_ptr<Relaxation> make_packing(NodeState& at) {
  if (at.fractional && is_on(Technique::kPacking)) return std::make_unique<PackingRelaxation>(at);
  return std::make_unique<DisjointRelaxation>(at);
}

}  // namespace

Search::Search(const Assignment& assignment, Form form, SearchSetup setup)
    : own_goal_(setup.goal == nullptr ? make_goal(assignment) : nullptr),
      at_{setup.goal == nullptr ? *own_goal_ : *setup.goal,
          assignment.incumbent,
          form,
          assignment.limits,
          assignment.fractional,
          Random(assignment.seed),
          assignment.proof,
          setup.board,
          start_inner,
          assignment.bound,
          setup.is_root,
          assignment.bulletin},
      packing_(make_packing(at_)),
      path_(*at_.node, at_.proof),
      start_(std::move(setup.start)) {
  const Branch* const branch = setup.branch;
  if (branch != nullptr) {
    assert(branch->stage == Branch::Stage::kRoot || branch->stage == Branch::Stage::kInner);
    at_.graph.apply(branch->changes);
    at_.is_root = branch->stage == Branch::Stage::kRoot;
    start_ = branch->start;
  }
  enter_node(branch != nullptr ? branch->origin : Origin());
}

std::unique_ptr<InnerSearch> Search::start_inner(const Assignment& assignment, Form form, WarmStart start,
                                                 bool is_root) {
  auto search =
      std::make_unique<Search>(assignment, form, SearchSetup{.start = std::move(start), .is_root = is_root});
  search->keeps_visits_ = false;
  return search;
}

Work Search::advance(Work quota, const Team& team) {
  const Spending spending(Technique::kBranching, at_.work);
  const Work before = at_.work;
  while (!stalled() && at_.work - before < quota && !at_.is_stopped())
    step(quota - (at_.work - before), team);
  if (at_.work > recorded_at_ + recorded_at_ / 2 && !at_.is_stopped()) record_bound(team);
  return at_.work - before;
}

void Search::step(Work quota, const Team& team) {
  assert(state_ == State::kRunning && !(pieces_ && is_loaded_));
  if (at_.is_closed()) return backtrack();
  if (pieces_) return solve_pieces(quota, team);
  if (is_loaded_ && at_.is_root && relaxation_->may_give_way()) try_prices_at_root(team);
  is_loaded_ ? follow(relaxation_->improve(quota, team)) : start_bounding(team);
}

// A merge can leave pairs too large for a cluster, and forbidding those can make the rule apply again.
void Search::reduce(bool by_rule) {
  for (bool goes_on = true; goes_on;) {
    if (by_rule) {
      at_.work += spend(Technique::kEdgeCut, [&] {
        Meter meter(at_.limits.stop);
        at_.node->reduce(at_.proof, at_.counts(), meter);
        return meter.work();
      });
    }
    const Fixings oversize{{}, at_.graph.oversize_pairs()};
    if (oversize.size() == 0) return;
    at_.proof.oversize(oversize.apart);
    at_.graph.fix(oversize);
    at_.work += 10 * oversize.size();
    goes_on = by_rule && !at_.is_stopped();
  }
}

// The kernel rule, then pieces, then the relaxation. A count of clusters allows neither of the first two.
void Search::start_bounding(const Team& team) {
  if (at_.target() <= 0 || at_.goal.rules_out(at_.graph)) return backtrack();
  const bool may_reduce = at_.goal.takes_any_optimum() && !at_.is_counted();
  const bool reduces = may_reduce && is_on(Technique::kEdgeCut);
  reduce(reduces);
  if (at_.is_stopped()) return;
  // The rule leaves no vertex without an edge.
  const bool has_edge = reduces ? !at_.graph.vertices().empty() : !at_.graph.edges().empty();
  const bool must_join =
      at_.form == Form::kMatrix && at_.graph.vertices().size() > at_.graph.cluster_limits().most;
  if (!(has_edge || must_join) || at_.goal.cutoff() == kInfinite) return branch(nullptr);
  if (may_reduce && is_on(Technique::kPieces)) {
    if (std::vector<Piece> pieces = at_.graph.small_pieces(); !pieces.empty()) {
      pieces_.emplace(at_.graph, std::move(pieces), at_.incumbent, start_);
      return;
    }
  }
  const Relaxation::Verdict verdict = load_relaxation(team);
  is_loaded_ = !at_.is_stopped();
  follow(verdict);
}

// A packing seldom passes final prices. So the root gives it up if it is still far behind them after half as
// much work.
void Search::try_prices_at_root(const Team& team) {
  const double reached = static_cast<double>(at_.graph.paid()) + relaxation_->estimate();
  const auto published = prices_.better_than(reached);
  if (!published || 2 * at_.work < published->work || std::exchange(has_tried_prices_, true)) return;
  WarmStart start;
  start.prices = published->start;
  if (prices_.load(start, false, team) != Relaxation::Verdict::kGoOn) return;
  at_.bulletin->root_estimate = reached;
  relaxation_ = &prices_;
  packing_.reset();
  packing_ = make_packing(at_);
}

// Prices take the place of the packing once they have proven far better.
Relaxation::Verdict Search::load_relaxation(const Team& team) {
  const bool is_new = std::exchange(is_new_, false);
  relaxation_ = &prices_;
  if (prices_.load(start_, is_new, team) == Relaxation::Verdict::kGoOn) return Relaxation::Verdict::kGoOn;
  relaxation_ = packing_.get();
  return relaxation_->load(start_, is_new, team);
}

void Search::solve_pieces(Work quota, const Team& team) {
  const Spending spending(Technique::kPieces, at_.work);
  at_.work += pieces_->advance(quota, team, at_.lineage(), at_.proof, at_.statistics);
  if (pieces_->are_stuck()) return abandon();
  if (!pieces_->are_solved()) return;
  pieces_->settle();
  pieces_.reset();
  at_.raised_by = Technique::kPieces;
}

void Search::follow(Relaxation::Verdict verdict) {
  if (at_.is_closed()) return backtrack();
  if (verdict == Relaxation::Verdict::kStalled && is_loaded_) return branch(relaxation_);
  if (verdict != Relaxation::Verdict::kFix) return;
  const Fixings fixings = relaxation_->fixings();
  start_ = relaxation_->save();
  at_.counts().reduced_cost += fixings.size();
  is_loaded_ = false;
  if (!at_.graph.fix(fixings)) backtrack();
}

// A matrix has its memory set aside, and never dives deeper than it has vertices.
void Search::branch(Relaxation* relaxation) {
  assert(!pieces_ && (relaxation == nullptr || is_loaded_));
  const std::optional<Pair> pair = at_.goal.choose(*at_.node, relaxation);
  if (!pair) return backtrack();
  if (at_.form == Form::kLists &&
      at_.node->trail_bytes() + path_.depth() * start_.bytes() >= at_.limits.bytes / 2)
    return abandon();
  if (relaxation != nullptr) start_ = relaxation->save();
  const double reached = relaxation != nullptr ? relaxation->estimate() : 0;
  const auto gap = static_cast<float>(std::max(static_cast<double>(at_.target() - 1) - reached, kLeastGap));
  const Weight paid = at_.graph.paid();
  leave_node(gap);
  path_.merge({*pair, start_, at_.bound, gap});
  if (at_.is_root && at_.bulletin != nullptr && relaxation != &prices_)
    at_.bulletin->root_estimate = static_cast<double>(paid) + reached;
  at_.is_root = false;
  enter_node({gap, false});
  if (winds_down_) state_ = State::kWoundDown;
}

void Search::backtrack() {
  leave_node(0);
  pieces_.reset();
  if (!path_.has_open_side()) {
    state_ = State::kFinished;
    path_.end_proof();
    return at_.proof.seal();
  }
  Path::Fork fork = path_.backtrack();
  start_ = std::move(fork.start);
  at_.bound = fork.bound;
  enter_node({fork.gap, true});
  if (winds_down_) state_ = State::kWoundDown;
}

void Search::leave_node(float gap) {
  if (keeps_visits_) visits_.push_back({origin_, gap, at_.work - entered_at_});
}

void Search::enter_node(Origin origin) {
  origin_ = origin;
  entered_at_ = at_.work;
  ++at_.statistics.nodes;
  at_.is_last_open = !path_.has_open_side();
  is_new_ = true;
  is_loaded_ = false;
}

void Search::record_bound(const Team& team) {
  if (stalled() || !is_loaded_ || !at_.is_last_open || at_.is_closed()) return;
  recorded_at_ = at_.work;
  relaxation_->record_bound(team);
}

void Search::abandon() {
  if (stalled()) return;
  record_bound();
  at_.bound = bound();
  path_.end_proof();
  state_ = State::kAbandoned;
}

Weight Search::bound() const {
  if (is_finished()) return at_.goal.cutoff();
  return std::min(at_.goal.cutoff(), path_.has_open_side() ? path_.least_bound() : at_.bound);
}

// The pieces and regions of the node at hand would start anew.
Branches Search::sketch_branches(ProofLog& ending) const {
  assert(state_ == State::kRunning || state_ == State::kWoundDown);
  Branches branches{std::make_shared<const Branch>(
      Branch{at_.is_root ? Branch::Stage::kRoot : Branch::Stage::kInner, at_.graph.changes(),
             is_loaded_ ? relaxation_->save() : start_, at_.bound, origin_, at_.proof.sibling()})};
  ending.include(branches.back()->proof);
  path_.sketch(ending, branches);
  return branches;
}

Branches Search::split() {
  if (!can_split()) return {};
  if (state_ != State::kWoundDown) {
    Branches taken{path_.give_away()};
    at_.is_last_open = !path_.has_open_side();
    return taken;
  }
  Branches rest = sketch_branches(at_.proof);
  at_.proof.seal();
  path_.forget();
  --at_.statistics.nodes;
  state_ = State::kFinished;
  return rest;
}

Searched search_for(Goal& goal, const Assignment& assignment, Form form) {
  Search search(assignment, form, {.goal = &goal});
  while (!search.stalled() && !assignment.limits.stop.reached()) {
    search.advance(100'000'000, {});
    search.take_visits();
  }
  return {search.is_finished(), search.statistics().nodes};
}

}  // namespace cledit::detail
