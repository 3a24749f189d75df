#include "solver/schedule/subsolvers.hpp"

#include <algorithm>
#include <cassert>
#include <span>
#include <utility>

#include "branching/structure.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kWarmUp, 200, 0, 1e6,
                 "the work for each listed pair that the heuristics get before the bounds start");
CLEDIT_PARAMETER(
    double, kPricesHeadStart, 2000, 0, 1e6,
    "the work for each listed pair for which prices go first, since they mostly succeed soon if at all");
constexpr double kLongestWarmUp = 1e8;
constexpr std::size_t kHeuristicBytesPerArc = 100;

}  // namespace

Work Subsolvers::Task::run(Work quota, Team team) {
  return spend(kind.technique, [&] {
    const Weight cost = assignment->incumbent.cost();
    team.is_wanted = &wants_team;
    if (!subsolver) {
      subsolver = kind.start(*assignment);
      if (!subsolver || !subsolver->has_task()) return Work{0};
    }
    const Work work = subsolver->advance(quota, team);
    cost_gain = cost - assignment->incumbent.cost();
    return work;
  });
}

// The first bound of the table goes ahead of the heuristics, whose first tasks are long on a large graph.
Subsolvers::Subsolvers(Incumbent& incumbent, const SolveSettings& settings, const NodePool::Setup& setup,
                       std::uint64_t seed, ProofLog proof)
    : incumbent_(incumbent),
      settings_(settings),
      packing_bytes_(setup.packing_bytes),
      random_(seed),
      proof_(std::move(proof)),
      tree_(incumbent.graph(), settings, setup),
      allocator_(settings.heuristic) {
  for (const SubsolverKind& kind : subsolvers_in_use()) members_.push_back({kind});
  members_.push_back({{Technique::kBranching, SubsolverKind::kPacking, nullptr}});
  members_.back().idle.push_back(tree_.make_worker());
  const auto arcs = static_cast<double>(incumbent.graph().arc_count());
  for (const Member& member : members_) {
    if (member.kind.role == SubsolverKind::kHeuristic) {
      allocator_.add({false, true, std::min(kWarmUp() * arcs, kLongestWarmUp)});
    } else {
      allocator_.add(
          {true, &member == members_.data(),
           member.kind.role == SubsolverKind::kBound && !settings.heuristic ? kPricesHeadStart() * arcs : 0});
    }
  }
}

// A frontier that is one whole component gets a new place for the other bounds, ahead of its root.
void Subsolvers::adopt(Frontier frontier) {
  Branches& branches = frontier.branches;
  if (!branches.empty() && branches.back()->stage >= Branch::Stage::kBeside) {
    side_place_ = branches.back()->proof;
  } else if (branches.size() == 1 && branches[0]->stage == Branch::Stage::kBeforeSearch) {
    ProofLog place = branches[0]->proof;
    branches[0] =
        std::make_shared<const Branch>(Branch{.bound = branches[0]->bound, .proof = proof_.sibling()});
    place.include(side_place_.emplace(proof_.sibling()));
    place.include(branches[0]->proof);
  } else {
    close(SubsolverKind::kBound);
  }
  adopt_branches(std::move(frontier));
}

void Subsolvers::adopt_branches(Frontier frontier) {
  if (!frontier.branches.empty() && frontier.branches.back()->stage >= Branch::Stage::kBeside) {
    side_bound_ = std::max(side_bound_, frontier.branches.back()->bound);
    // Prices on the bulletin are not stored. A tree takes them up at its root, or below if the graph is
    // small.
    const auto is_root = [](const auto& branch) {
      return branch->stage == Branch::Stage::kBeforeSearch || branch->stage == Branch::Stage::kRoot;
    };
    if (frontier.branches.back()->stage == Branch::Stage::kBesideOver &&
        incumbent_.graph().size() > kSmallGraph && std::ranges::none_of(frontier.branches, is_root))
      close(SubsolverKind::kBound);
    frontier.branches.pop_back();
  }
  tree_.adopt(frontier);
  raised_by_ = Technique::kRanks;
  if (tree_.is_whole()) return;
  has_started_ = true;
  close(SubsolverKind::kPacking);
  if (bulletin_.root_estimate < 0) bulletin_.root_estimate = static_cast<double>(tree_.bound());
}

// The tree is never closed.
void Subsolvers::close(SubsolverKind::Role role) {
  for (Member& member : std::span(members_).first(members_.size() - 1))
    member.is_over = member.is_over || member.kind.role == role;
}

bool Subsolvers::has_task(std::size_t index) const {
  const Member& own = members_[index];
  const auto is_open_packing = [](const Member& member) {
    return member.kind.role == SubsolverKind::kPacking && !member.is_over;
  };
  if (own.is_over || (own.kind.role != SubsolverKind::kHeuristic && tree_.is_lent_whole()) ||
      (own.kind.role == SubsolverKind::kPacking && std::any_of(members_.data(), &own, is_open_packing)))
    return false;
  if (own.kind.role == SubsolverKind::kHeuristic) {
    std::size_t copies = 1;
    for (const Member& member : members_)
      copies += member.kind.role == SubsolverKind::kHeuristic ? member.running : 0;
    if (copies > 1 && copies * kHeuristicBytesPerArc * incumbent_.graph().arc_count() > packing_bytes_)
      return false;
  }
  return own.idle.empty() ? own.running == 0 || own.kind.role == SubsolverKind::kHeuristic
                          : own.idle.back()->has_task();
}

bool Subsolvers::has_open(SubsolverKind::Role role) const {
  for (std::size_t index = 0; index < members_.size(); ++index) {
    if (members_[index].kind.role == role && (members_[index].running > 0 || has_task(index))) return true;
  }
  return false;
}

bool Subsolvers::has_open_bound() const {
  return !tree_.is_exhausted() || has_open(SubsolverKind::kPacking) || has_open(SubsolverKind::kBound);
}

bool Subsolvers::has_open_heuristic() const { return has_open(SubsolverKind::kHeuristic); }

// A heuristic is due if no subsolver that is running or that is passed over here is owed more.
std::optional<Subsolvers::Task> Subsolvers::take(Offer offer) {
  bool is_due = true;
  for (const std::size_t index : allocator_.order()) {
    const bool is_heuristic = members_[index].kind.role == SubsolverKind::kHeuristic;
    is_due = is_due && members_[index].running == 0;
    if (!has_task(index)) {
      if (members_[index].running == 0) allocator_.pause(index);
    } else if (is_heuristic ? is_due || offer == Offer::kAnyWork : offer != Offer::kDueHeuristic) {
      return start_task(index);
    } else {
      is_due = false;
    }
  }
  return std::nullopt;
}

Subsolvers::Task Subsolvers::start_task(std::size_t index) {
  Member& own = members_[index];
  // A packing leaves half of its memory to a bound that runs beside it.
  const bool shares = own.kind.role == SubsolverKind::kPacking && has_open(SubsolverKind::kBound);
  Task task{index, own.kind,
            std::make_unique<Assignment>(Assignment{incumbent_,
                                                    {packing_bytes_ / (shares ? 2 : 1), settings_.stop},
                                                    random_.next(),
                                                    settings_.fractional,
                                                    own.idle.empty() ? proof_.sibling() : ProofLog(),
                                                    bound(),
                                                    &bulletin_,
                                                    !tree_.can_ever_start()}),
            nullptr};
  if (own.idle.empty()) {
    // A new copy frees one of another heuristic, so that the memory of the copies does not add up.
    for (Member& other : members_) {
      if (other.idle.size() < 2) continue;
      other.idle.back()->flush();
      other.idle.pop_back();
    }
  } else {
    task.subsolver = std::move(own.idle.back());
    own.idle.pop_back();
    task.subsolver->take_task(*task.assignment);
  }
  if (&own == &members_.back() && own.idle.empty()) own.idle.push_back(tree_.make_worker());
  has_started_ = has_started_ || own.kind.role != SubsolverKind::kHeuristic;
  ++own.running;
  return task;
}

void Subsolvers::give_back(Task task, Work work) {
  Member& own = members_[task.index];
  assert(own.running > 0);
  --own.running;
  own.wants_team = task.wants_team;
  Allocator::Report report{work, task.cost_gain, 0, 0};
  if (task.subsolver) {
    const Weight before = bound();
    task.subsolver->take_back();
    if (&own != &members_.back()) read_bound(task.index, *task.subsolver);
    if (bound() > before) raised_by_ = &own == &members_.back() ? tree_.raised_by() : own.kind.technique;
    report = {work, task.cost_gain, task.subsolver->bound(), own.is_over ? 0 : task.subsolver->appetite()};
    if (own.kind.role == SubsolverKind::kPacking)
      report.bound = packed_bound_ = std::max(packed_bound_, report.bound);
    own.idle.push_back(std::move(task.subsolver));
  }
  allocator_.count(task.index, report, incumbent_.cost(), bound());
  if (report.appetite > 0) return;
  if (task.index == side_leader_) (side_proof_ = side_proof()).seal();
  own.is_over = true;
  own.idle.clear();
}

void Subsolvers::read_bound(std::size_t index, const Subsolver& subsolver) {
  if (subsolver.bound() <= side_bound_) return;
  side_bound_ = subsolver.bound();
  side_leader_ = index;
}

// Nothing if the tree has proven as much.
ProofLog Subsolvers::side_proof() const {
  const Member& leader = members_[side_leader_];
  if (side_bound_ <= tree_.bound()) return {};
  return !leader.idle.empty() && leader.idle.back()->bound() == side_bound_ ? leader.idle.back()->proof()
                                                                            : side_proof_;
}

OpenNodes::Item Subsolvers::lend() {
  if (tree_.is_whole() && std::exchange(has_started_, true)) return nullptr;
  return tree_.lend(incumbent_.cutoff());
}

void Subsolvers::take_back(const OpenNodes::Item& branch, const Frontier* answer) {
  if (answer != nullptr) ProofLog(branch->proof).include(answer->proof);
  tree_.take_back(branch);
  adopt_branches(answer != nullptr ? *answer : Frontier{{}, {branch}, kInfinite, {}, {}});
}

void Subsolvers::record_bounds() {
  for (std::size_t index = 0; index + 1 < members_.size(); ++index) {
    for (const std::unique_ptr<Subsolver>& subsolver : members_[index].idle) {
      subsolver->flush();
      read_bound(index, *subsolver);
    }
  }
  tree_.record_bounds();
}

// The last branch stands for the bounds beside the tree, and its hole is their place in a resumed proof.
Frontier Subsolvers::sketch() const {
  NodePool::Endings endings;
  Frontier frontier = tree_.sketch(endings);
  if (side_place_) {
    const bool is_open = std::ranges::any_of(members_, [](const Member& member) {
      return member.kind.role == SubsolverKind::kBound && !member.is_over;
    });
    frontier.branches.push_back(std::make_shared<const Branch>(
        Branch{.stage = is_open ? Branch::Stage::kBeside : Branch::Stage::kBesideOver,
               .bound = side_bound_,
               .proof = proof_.sibling()}));
    ProofLog& ending = endings.emplace_back(*side_place_, proof_.sibling()).second;
    ending.include(side_proof());
    ending.include(frontier.branches.back()->proof);
  }
  std::vector<ProofLog> holes;
  for (const OpenNodes::Item& branch : frontier.branches) holes.push_back(branch->proof);
  frontier.proof = proof_.frozen(endings, holes);
  return frontier;
}

void Subsolvers::finish() {
  assert(std::ranges::all_of(members_, [](const Member& member) { return member.running == 0; }));
  if (bound() < incumbent_.cutoff()) record_bounds();
  tree_.finish();
  if (side_place_) side_place_->include(side_proof());
  clear();
}

void Subsolvers::clear() {
  for (Member& member : members_) member = {member.kind, {}, 0, true};
  tree_.give_up();
}

bool Subsolvers::wants_team() const {
  bool is_wanted = false;
  for (std::size_t index = 0; index < members_.size(); ++index) {
    const Member& own = members_[index];
    if (own.kind.role == SubsolverKind::kHeuristic || (own.running == 0 && !has_task(index))) continue;
    if (!own.wants_team) return false;
    is_wanted = true;
  }
  return is_wanted;
}

}  // namespace cledit::detail
