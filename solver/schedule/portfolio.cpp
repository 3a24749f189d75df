#include "solver/schedule/portfolio.hpp"

namespace cledit::detail {

namespace {

CLEDIT_PARAMETER(double, kHeadStartPerArc, 3000.0, 0, 1e9, "the work for which prices go first");

std::vector<NamedProver> provers_that_run(bool beside) {
  std::vector<NamedProver> provers = provers_in_use();
  std::erase_if(provers, [&](const NamedProver& prover) { return prover.kind.runs_beside != beside; });
  return provers;
}

}  // namespace

Portfolio::Portfolio(const Graph& graph, const NodePool::Setup& setup, MemoryPool& memory,
                     const ProofLog& proof)
    : proof_(proof),
      roots_(graph, provers_that_run(false), setup.fractional, proof),
      tree_(graph, setup, memory),
      beside_(graph, provers_that_run(true), setup.fractional, proof.sibling()),
      race_(kHeadStartPerArc() * static_cast<double>(graph.arc_count())) {}

// The main line has the first slice, so that there is a bound early.
std::optional<Portfolio::Slice> Portfolio::take() {
  if (lent_whole_) return std::nullopt;
  if (!is_beside_placed_ && !has_started()) {
    ProofLog(roots_.proof()).include(beside_.proof());
    is_beside_placed_ = true;
  }
  std::optional<Slice> slice = has_started() && race_.next() == 1 ? take_beside(false) : std::nullopt;
  if (!slice) slice = take_main();
  return slice ? std::move(slice) : take_beside(!tree_.has_started() && !roots_.is_busy());
}

std::optional<Portfolio::Slice> Portfolio::take_main() {
  if (tree_.has_started()) return tree_.take();
  if (roots_.is_busy()) return std::nullopt;
  if (std::optional<RootBounds::Slice> slice = roots_.take(false)) return slice;
  if (tree_.has_room()) return tree_.start(roots_.hand_over(), bound(), roots_.proof());
  return roots_.take(true);
}

std::optional<Portfolio::Slice> Portfolio::take_beside(bool stands_in) {
  const bool lacks_first_bound = !beside_.has_started() && roots_.is_busy() && roots_.bound() == 0;
  if (!is_beside_placed_ || lacks_first_bound) return std::nullopt;
  if (!beside_.has_started()) beside_.assume(roots_.bound());
  return beside_.take(stands_in);
}

bool Portfolio::makes_room(const Slice& slice) const {
  const auto* const root = std::get_if<RootBounds::Slice>(&slice);
  return is_beside_open() && (root == nullptr || !root->is_beside());
}

void Portfolio::give_back(Slice slice, Work work, Weight cost) {
  const Weight before = bound();
  auto* const root = std::get_if<RootBounds::Slice>(&slice);
  const bool is_beside = root != nullptr && root->is_beside();
  RootBounds& line = is_beside ? beside_ : roots_;
  root != nullptr ? line.give_back(std::move(*root))
                  : tree_.give_back(std::get<NodePool::Slice>(std::move(slice)));
  if (bound() > before) raised_by_ = root != nullptr ? line.technique() : tree_.raised_by();
  if (beside_.is_exhausted() || (tree_.has_started() && !beside_.is_open() && !beside_.is_busy()))
    beside_.finish();
  if (is_beside_open())
    race_.count(is_beside ? 1 : 0, work, is_beside ? beside_.bound() : main_bound(), cost);
}

// The whole component as a branch, whose proof is to follow `place`.
OpenNodes::Item Portfolio::whole(const ProofLog& place) const {
  auto branch = std::make_shared<const Branch>(Branch{.bound = bound(), .proof = proof_.sibling()});
  ProofLog(place).include(branch->proof);
  return branch;
}

OpenNodes::Item Portfolio::lend(Weight cutoff) {
  if (!has_started() && std::exchange(may_lend_whole_, false)) return lent_whole_ = whole(roots_.proof());
  return tree_.lend(cutoff);
}

void Portfolio::take_back(const OpenNodes::Item& branch, const Frontier* answer) {
  if (answer != nullptr) ProofLog(branch->proof).include(answer->proof);
  const Frontier unchanged{{}, {branch}, kInfinite, {}, {}};
  tree_.take_back(branch);
  lent_whole_.reset();
  adopt(answer != nullptr ? *answer : unchanged);
}

void Portfolio::record_bounds() {
  roots_.record_bound();
  tree_.record_bounds();
}

Frontier Portfolio::sketch() const {
  NodePool::Endings endings;
  Frontier frontier = tree_.sketch(endings);
  if (lent_whole_) {
    frontier.branches.push_back(lent_whole_);
  } else if (!tree_.has_started()) {
    ProofLog& ending = endings.emplace_back(roots_.proof(), proof_.sibling()).second;
    roots_.sketch(ending);
    frontier.branches.push_back(whole(ending));
  }
  if (is_beside_placed_) {
    ProofLog& ending = endings.emplace_back(beside_.proof(), proof_.sibling()).second;
    beside_.sketch(ending);
    const Branch::Stage stage = beside_.is_open() ? Branch::Stage::kBeside : Branch::Stage::kBesideOver;
    ending.include(frontier.branches
                       .emplace_back(std::make_shared<const Branch>(
                           Branch{.stage = stage, .bound = beside_.bound(), .proof = proof_.sibling()}))
                       ->proof);
  }
  std::vector<ProofLog> holes;
  for (const OpenNodes::Item& branch : frontier.branches) holes.push_back(branch->proof);
  frontier.proof = proof_.frozen(endings, holes);
  return frontier;
}

void Portfolio::adopt(Frontier frontier) {
  raised_by_ = Technique::kRanks;
  if (!frontier.branches.empty() && frontier.branches.back()->stage >= Branch::Stage::kBeside) {
    const Branch& beside = *frontier.branches.back();
    beside_.resume(beside.proof, beside.bound);
    if (beside.stage == Branch::Stage::kBesideOver) beside_.close();
    is_beside_placed_ = true;
    frontier.branches.pop_back();
  }
  const bool is_whole =
      frontier.branches.size() == 1 && frontier.branches[0]->stage == Branch::Stage::kBeforeSearch;
  is_whole ? roots_.resume(frontier.branches[0]->proof, frontier.branches[0]->bound) : tree_.adopt(frontier);
}

void Portfolio::wind_down() {
  winds_down_ = true;
  tree_.wind_down();
}

void Portfolio::finish() {
  roots_.finish();
  beside_.finish();
  tree_.finish();
}

void Portfolio::give_up() {
  roots_.give_up();
  beside_.give_up();
  tree_.give_up();
}

// A tree that branches has better uses for the threads.
bool Portfolio::wants_team() const {
  const bool is_tree_idle = !tree_.has_started() || tree_.is_exhausted();
  return roots_.wants_team() || tree_.wants_team() ||
         (is_tree_idle && is_beside_open() && beside_.wants_team());
}

bool Portfolio::is_wound_down() const {
  return (tree_.is_wound_down() && !is_beside_open()) || (winds_down_ && is_exhausted());
}

bool Portfolio::is_exhausted() const {
  if (tree_.has_started()) return tree_.is_exhausted() && !is_beside_open();
  return !lent_whole_ && roots_.is_exhausted() && beside_.is_exhausted() && !tree_.can_ever_start();
}

}  // namespace cledit::detail
