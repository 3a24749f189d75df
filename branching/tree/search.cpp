#include "branching/tree/search.hpp"

#include <algorithm>
#include <utility>

#include "branching/tuning.hpp"

namespace cledit::detail {
namespace {

constexpr double kLeastGap = 0.05;

// Among many neighbours, the search for underpriced sets takes longer than the tree that it could save.
bool may_suit_prices(const WorkingGraph& graph) {
  const std::size_t size = graph.vertices().size();
  return size >= tuning::kLeastPricedTree && size <= tuning::kSmallGraph &&
         static_cast<double>(2 * graph.edges().size()) < tuning::kPricedDegree * static_cast<double>(size);
}

}  // namespace

Search::Search(Assignment assignment, Form form, bool is_root)
    : incumbent_(assignment.incumbent),
      form_(form),
      node_(make_node(form, incumbent_)),
      graph_(node_->graph()),
      limits_(assignment.limits),
      random_(assignment.seed),
      proof_(std::move(assignment.proof)),
      board_(assignment.board),
      warm_start_(std::move(assignment.start)),
      bound_(assignment.bound),
      is_root_(is_root) {
  const Branch* const branch = assignment.branch;
  if (branch != nullptr) {
    graph_.apply(branch->changes);
    warm_start_ = branch->start;
    is_root_ = branch->stage == Branch::Stage::kRoot;
    regions_pay_ = branch->regions_pay;
  }
  if (assignment.fractional) fractional_.emplace(node_->make_packing(limits_, random_.next()));
  enter_node(branch != nullptr ? branch->origin : Origin());
}

Work Search::advance(Work quota, const Team& team) {
  while (!stalled() && work_ < quota && !stop().reached()) {
    const Verdict verdict = step(quota - work_, team);
    if (fractional_) work_ += fractional_->take_work();
    if (verdict == Verdict::kClosed) backtrack();
    if (verdict == Verdict::kBranch) branch();
    if (verdict == Verdict::kStuck) abandon();
  }
  const Work work = std::exchange(work_, 0);
  total_work_ += work;
  if (total_work_ > recorded_at_ + recorded_at_ / 2 && !stop().reached()) record_bound();
  return work;
}

Search::Verdict Search::step(Work quota, const Team& team) {
  if (bound_ >= incumbent_.cutoff()) return Verdict::kClosed;
  if (pieces_) return solve_pieces(quota, team);
  if (regions_) return solve_regions(quota, team);
  if (prices_) return bound_by_prices(team);
  return is_reduced_ ? bound_fractionally(team) : reduce();
}

// The kernel rule, then pieces, then the disjoint packing.
Search::Verdict Search::reduce() {
  if (target() <= 0) return Verdict::kClosed;
  edge_between_regions_.reset();
  Meter meter(stop());
  node_->reduce(proof_, counts(), meter);
  work_ += meter.work();
  if (stop().reached()) return Verdict::kContinue;
  if (graph_.vertices().empty()) {
    if (graph_.paid() < incumbent_.cost()) incumbent_.offer(graph_.representatives());
    return Verdict::kClosed;
  }
  if (std::vector<Piece> pieces = graph_.small_pieces(); !pieces.empty()) {
    pieces_.emplace(graph_, std::move(pieces), incumbent_, warm_start_);
    return Verdict::kContinue;
  }
  if (!warm_start_.prices.prices.empty() && start_prices()) return Verdict::kContinue;
  meter = Meter(stop());
  const DisjointBound* const disjoint = node_->pack_disjoint(fractional_ ? &warm_start_ : nullptr, meter);
  work_ += meter.work();
  if (disjoint != nullptr && raise_bound(disjoint->bound, disjoint->packing)) return Verdict::kClosed;
  if (stop().reached()) return Verdict::kContinue;
  if (!fractional_) return Verdict::kBranch;
  fractional_->load(warm_start_, target(), is_root_, !std::exchange(is_new_, false));
  is_reduced_ = true;
  return Verdict::kContinue;
}

Search::Verdict Search::solve_pieces(Work quota, const Team& team) {
  work_ += pieces_->advance(quota, team, lineage(), proof_, statistics_);
  if (pieces_->are_stuck()) return Verdict::kStuck;
  if (!pieces_->are_solved()) return Verdict::kContinue;
  pieces_->settle();
  pieces_.reset();
  return Verdict::kContinue;
}

Search::Verdict Search::bound_fractionally(const Team& team) {
  using Trend = FractionalPacking::Trend;
  statistics_.shared_rounds += team.size > 1 ? 1 : 0;
  const Trend trend = fractional_->improve(target(), team);
  if (stop().reached()) return Verdict::kContinue;
  const bool stalled = trend == Trend::kStalled;
  if (stalled || (is_root_ && fractional_->rounds() % tuning::kRoundsPerRounding == 0))
    work_ += node_->offer(node_->round(fractional_->ascent(), random_), random_, stop());
  if (trend == Trend::kRising && !fractional_->worth_fixing(target())) return Verdict::kContinue;

  const ExactBound& exact = fractional_->evaluate();
  if (raise_bound(exact.rounded(), exact.packing)) return Verdict::kClosed;
  // Another thread may just have lowered the cutoff.
  const Weight wanted = target();
  if (exact.rounded() >= wanted) return Verdict::kContinue;
  // Fixing starts the averages anew, which a node with semidefinite vectors is too short to make good.
  if (!is_root_ && !stalled && fractional_->ascent().has_semidefinite()) return Verdict::kContinue;
  const Fixings fixings = find_fixings(graph_, fractional_->ascent().rows(), exact, wanted);
  work_ += form_ == Form::kMatrix ? graph_.vertices().size() * graph_.vertices().size()
                                  : 10 * exact.reduced.size();
  if (node_->is_worth_fixing(fixings)) {
    node_->log_fixings(proof_, exact.packing, wanted, fixings);
    return fix(fixings);
  }
  if (!stalled || start_regions(exact) || fractional_->escalate()) return Verdict::kContinue;
  const bool is_wide =
      static_cast<double>(wanted) - fractional_->estimate() > tuning::kWideGap * static_cast<double>(wanted);
  if (is_wide && fractional_->add_semidefinite()) return Verdict::kContinue;
  const bool tries_prices =
      is_wide && is_root_ && !std::exchange(has_tried_prices_, true) && may_suit_prices(graph_);
  return tries_prices && start_prices() ? Verdict::kContinue : Verdict::kBranch;
}

bool Search::start_prices() {
  const Graph subgraph = graph_.extract(graph_.vertices());
  if (suits_prices(subgraph))
    prices_.emplace(graph_, subgraph, warm_start_.prices, incumbent_.clustering(), limits_, random_.next());
  return prices_.has_value();
}

// If prices beat the packing at the root by enough for their dearer nodes, the whole tree goes by them.
Search::Verdict Search::bound_by_prices(const Team& team) {
  PriceBound& prices = prices_->bound();
  work_ += prices.improve(target(), team);
  if (stop().reached() || (!prices.stalled() && prices.bound() < target())) return Verdict::kContinue;
  if (is_worth_logging(prices.bound())) {
    if (prices.bound() > 0) proof_.prices(prices_->best());
    bound_ = graph_.paid() + prices.bound();
  }
  if (bound_ >= incumbent_.cutoff()) return Verdict::kClosed;
  work_ += node_->offer(prices_->round(), random_, stop());
  const auto wanted = static_cast<double>(target());
  if (is_root_ && (!prices.is_exact() ||
                   wanted - prices.estimate() > tuning::kPricesPay * (wanted - fractional_->estimate())))
    prices_.reset();
  return Verdict::kBranch;
}

// Each try reaches further around the gap than the one before.
bool Search::start_regions(const ExactBound& exact) {
  if (!(is_root_ || regions_pay_) || hops_ > tuning::kMostHops ||
      graph_.vertices().size() < tuning::kLeastGraphForRegions)
    return false;
  Clustering best = incumbent_.clustering();
  std::vector<Region> sets =
      choose_regions(graph_, fractional_->ascent(), best, hops_++, random_, stop(), work_);
  if (sets.empty()) return false;
  const auto allowance = static_cast<Work>(tuning::kRegionWork * static_cast<double>(total_work_ + work_));
  regions_.emplace(graph_, fractional_->ascent(), exact, std::move(sets), std::move(best), allowance, board_);
  return true;
}

Search::Verdict Search::solve_regions(Work quota, const Team& team) {
  work_ += regions_->advance(quota, team, lineage(), statistics_);
  if (regions_->has_failed()) regions_.reset();
  if (!regions_ || !regions_->is_over()) return Verdict::kContinue;
  work_ += node_->offer(regions_->patched(), random_, stop());
  const Weight proven = regions_->bound().rounded();
  const Weight wanted = target();
  const Fixings fixings = proven < wanted ? regions_->fixings(wanted) : Fixings();
  const bool fixes = node_->is_worth_fixing(fixings);
  const double gap_before = static_cast<double>(wanted) - fractional_->estimate();
  if (static_cast<double>(wanted - proven) < (1 - tuning::kRegionsPay) * gap_before)
    edge_between_regions_ = regions_->edge_between();
  if (fixes || is_worth_logging(proven)) {
    regions_->log(proof_);
    bound_ = std::max(bound_, graph_.paid() + proven);
  }
  regions_.reset();
  if (!fixes) return Verdict::kContinue;
  proof_.fix_named(wanted, fixings);
  return fix(fixings);
}

Search::Verdict Search::fix(const Fixings& fixings) {
  warm_start_ = fractional_->save();
  counts().reduced_cost += fixings.size();
  is_reduced_ = false;
  return graph_.fix(fixings) ? Verdict::kContinue : Verdict::kClosed;
}

void Search::branch() {
  if (!has_room_to_branch()) return abandon();
  regions_pay_ = edge_between_regions_.has_value();
  const Pair edge = prices_        ? prices_->most_undecided_edge()
                    : regions_pay_ ? *edge_between_regions_
                                   : node_->branching_edge(fractional_ ? &fractional_->ascent() : nullptr);
  if (fractional_) warm_start_ = prices_ ? WarmStart{{}, {}, 0, 0, prices_->save()} : fractional_->save();
  const double reached = prices_ ? prices_->bound().estimate() : fractional_ ? fractional_->estimate() : 0;
  const auto gap = static_cast<float>(std::max(static_cast<double>(target() - 1) - reached, kLeastGap));
  leave_node(gap);
  open_.push_back({edge, graph_.mark(), warm_start_, bound_, gap, regions_pay_, {}});
  proof_.step("branch", {{edge.u, edge.v}});
  graph_.fix({{edge}, {}});
  is_root_ = false;
  enter_node({gap, false});
  if (winds_down_) state_ = State::kWoundDown;
}

// A matrix has its memory set aside, and never dives deeper than it has vertices.
bool Search::has_room_to_branch() const {
  return form_ == Form::kMatrix ||
         node_->trail_bytes() + open_.size() * warm_start_.bytes() < limits_.bytes / 2;
}

void Search::backtrack() {
  leave_node(0);
  pieces_.reset();
  regions_.reset();
  if (!has_open_branch()) {
    state_ = State::kFinished;
    while (!open_.empty()) leave_merge_side();
    return proof_.seal();
  }
  OpenBranch& next = open_.back();
  graph_.undo(next.mark);
  graph_.fix({{}, {next.edge}});
  warm_start_ = std::move(next.warm_start);
  bound_ = next.bound;
  regions_pay_ = next.regions_pay;
  const float gap = next.gap;
  leave_merge_side();
  enter_node({gap, true});
  if (winds_down_) state_ = State::kWoundDown;
}

void Search::leave_node(float gap) { visits_.push_back({origin_, gap, total_work_ + work_ - entered_at_}); }

void Search::enter_node(Origin origin) {
  origin_ = origin;
  entered_at_ = total_work_ + work_;
  ++statistics_.nodes;
  is_reduced_ = false;
  is_new_ = true;
  prices_.reset();
  hops_ = tuning::kFirstHops;
}

void Search::leave_merge_side() {
  proof_.step("end");
  if (open_.back().proof) proof_.include(open_.back().proof);
  open_.pop_back();
}

void Search::abandon() {
  if (stalled()) return;
  record_bound();
  bound_ = bound();
  while (!open_.empty()) leave_merge_side();
  state_ = State::kAbandoned;
}

Weight Search::bound() const {
  if (state_ == State::kFinished) return incumbent_.cutoff();
  return std::min(incumbent_.cutoff(), has_open_branch() ? open_[given_away_].bound : bound_);
}

bool Search::wants_team() const {
  if (!is_root_ || !fractional_ || regions_) return false;
  return pieces_ ? pieces_->wants_team()
                 : fractional_->ascent().rows().cell_count() >= tuning::kLeastCellsForTeam;
}

// `copy` is at or below the node of that branching, and is left there.
std::shared_ptr<const Branch> Search::forbid_side(const OpenBranch& open, WorkingGraph& copy) const {
  copy.undo(open.mark);
  copy.fix({{}, {open.edge}});
  return std::make_shared<const Branch>(Branch{Branch::Stage::kInner,
                                               copy.changes(),
                                               open.warm_start,
                                               open.bound,
                                               {open.gap, true},
                                               open.regions_pay,
                                               proof_.sibling()});
}

// The pieces and regions of the node at hand would start anew.
Branches Search::sketch(ProofLog& ending) const {
  Branches branches{std::make_shared<const Branch>(Branch{
      is_root_ ? Branch::Stage::kRoot : Branch::Stage::kInner, graph_.changes(),
      is_reduced_ ? fractional_->save() : warm_start_, bound_, origin_, regions_pay_, proof_.sibling()})};
  ending.include(branches.back()->proof);
  const std::unique_ptr<Node> copy = has_open_branch() ? node_->copy() : nullptr;
  for (std::size_t i = open_.size(); i-- > 0;) {
    if (i >= given_away_) branches.push_back(forbid_side(open_[i], copy->graph()));
    ending.step("end");
    ending.include(i >= given_away_ ? branches.back()->proof : open_[i].proof);
  }
  return branches;
}

Branches Search::split() {
  if (state_ == State::kWoundDown) {
    Branches rest = sketch(proof_);
    proof_.seal();
    open_.clear();
    --statistics_.nodes;
    state_ = State::kFinished;
    return rest;
  }
  if (!has_open_branch()) return {};
  OpenBranch& first = open_[given_away_++];
  Branches taken{forbid_side(first, node_->copy()->graph())};
  first.proof = taken[0]->proof;
  first.warm_start = {};
  return taken;
}

// Lets a long climb show in bound() before it ends.
void Search::record_bound() {
  if (stalled() || !is_reduced_ || has_open_branch() || bound_ >= incumbent_.cutoff()) return;
  recorded_at_ = total_work_;
  const ExactBound& exact = fractional_->evaluate();
  raise_bound(exact.rounded(), exact.packing);
}

// A bound that does not close the node counts only where no open branch above it holds the search's bound
// down, which keeps most packings out of the proof.
bool Search::is_worth_logging(Weight beyond_paid) const {
  return beyond_paid >= target() || (graph_.paid() + beyond_paid > bound_ && !has_open_branch());
}

// Returns whether the node is closed.
bool Search::raise_bound(Weight beyond_paid, const Packing& packing) {
  if (!is_worth_logging(beyond_paid)) return false;
  proof_.bound(packing);
  bound_ = graph_.paid() + beyond_paid;
  return bound_ >= incumbent_.cutoff();
}

}  // namespace cledit::detail
