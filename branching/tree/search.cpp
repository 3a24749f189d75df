#include "branching/tree/search.hpp"

#include "branching/tree/relaxations.hpp"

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

}  // namespace

Search::Search(Assignment assignment, Form form, Goal* goal, bool is_root)
    : own_goal_(goal == nullptr ? std::make_unique<OneOptimum>(assignment.incumbent) : nullptr),
      at_{goal == nullptr ? *own_goal_ : *goal,
          assignment.incumbent,
          form,
          assignment.limits,
          assignment.fractional,
          Random(assignment.seed),
          assignment.proof,
          assignment.board,
          start_inner,
          assignment.bound,
          is_root},
      relaxation_(make_relaxation(at_)),
      path_(*at_.node, at_.proof),
      start_(std::move(assignment.start)) {
  const Branch* const branch = assignment.branch;
  if (branch != nullptr) {
    at_.graph.apply(branch->changes);
    at_.is_root = branch->stage == Branch::Stage::kRoot;
    start_ = branch->start;
  }
  enter_node(branch != nullptr ? branch->origin : Origin());
}

std::unique_ptr<Prover> Search::start_inner(Assignment assignment, Form form, bool is_root) {
  auto search = std::make_unique<Search>(std::move(assignment), form, nullptr, is_root);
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
  if (at_.is_closed()) return backtrack();
  if (pieces_) return solve_pieces(quota, team);
  is_loaded_ ? follow(relaxation_->improve(quota, team)) : start_bounding(team);
}

// The kernel rule, then pieces, then the relaxation.
void Search::start_bounding(const Team& team) {
  if (at_.target() <= 0 || at_.goal.rules_out(at_.graph)) return backtrack();
  const bool reduces = at_.goal.takes_any_optimum() && is_on(Technique::kEdgeCut);
  if (reduces) {
    at_.work += spend(Technique::kEdgeCut, [&] {
      Meter meter(at_.limits.stop);
      at_.node->reduce(at_.proof, at_.counts(), meter);
      return meter.work();
    });
  }
  if (at_.is_stopped()) return;
  // The rule leaves no vertex without an edge.
  const bool has_edge = reduces ? !at_.graph.vertices().empty() : !at_.graph.edges().empty();
  if (!has_edge || at_.goal.cutoff() == kInfinite) return branch(nullptr);
  if (at_.goal.takes_any_optimum() && is_on(Technique::kPieces)) {
    if (std::vector<Piece> pieces = at_.graph.small_pieces(); !pieces.empty()) {
      pieces_.emplace(at_.graph, std::move(pieces), at_.incumbent, start_);
      return;
    }
  }
  const Relaxation::Verdict verdict = relaxation_->load(start_, std::exchange(is_new_, false), team);
  is_loaded_ = !at_.is_stopped();
  follow(verdict);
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
  if (verdict == Relaxation::Verdict::kStalled && is_loaded_) return branch(relaxation_.get());
  if (verdict != Relaxation::Verdict::kFix) return;
  const Fixings fixings = relaxation_->fixings();
  start_ = relaxation_->save();
  at_.counts().reduced_cost += fixings.size();
  is_loaded_ = false;
  if (!at_.graph.fix(fixings)) backtrack();
}

// A matrix has its memory set aside, and never dives deeper than it has vertices.
void Search::branch(Relaxation* relaxation) {
  const std::optional<Pair> pair = at_.goal.choose(*at_.node, relaxation);
  if (!pair) return backtrack();
  if (at_.form == Form::kLists &&
      at_.node->trail_bytes() + path_.depth() * start_.bytes() >= at_.limits.bytes / 2)
    return abandon();
  if (relaxation != nullptr) start_ = relaxation->save();
  const double reached = relaxation != nullptr ? relaxation->estimate() : 0;
  const auto gap = static_cast<float>(std::max(static_cast<double>(at_.target() - 1) - reached, kLeastGap));
  leave_node(gap);
  path_.merge({*pair, start_, at_.bound, gap});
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

bool Search::wants_team() const {
  return at_.is_root && (pieces_ ? pieces_->wants_team() : relaxation_->wants_team());
}

// The pieces and regions of the node at hand would start anew.
Branches Search::sketch_branches(ProofLog& ending) const {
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
  Search search(assignment, form, &goal);
  while (!search.stalled() && !assignment.limits.stop.reached()) {
    search.advance(100'000'000, {});
    search.take_visits();
  }
  return {search.is_finished(), search.statistics().nodes};
}

}  // namespace cledit::detail
