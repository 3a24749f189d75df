#include "solver/schedule/portfolio.hpp"

namespace cledit::detail {

Portfolio::Portfolio(const Graph& graph, const NodePool::Setup& setup, MemoryPool& memory,
                     const ProofLog& proof)
    : proof_(proof), roots_(graph, provers_in_use(), setup.fractional, proof), tree_(graph, setup, memory) {}

std::optional<Portfolio::Slice> Portfolio::take() {
  if (tree_.has_started()) return tree_.take();
  if (roots_.is_busy() || lent_whole_) return std::nullopt;
  if (std::optional<RootBounds::Slice> slice = roots_.take(false)) return slice;
  if (tree_.has_room()) return tree_.start(roots_.hand_over(), bound(), roots_.proof());
  return roots_.take(true);
}

void Portfolio::give_back(Slice slice) {
  if (auto* const root = std::get_if<RootBounds::Slice>(&slice)) {
    roots_.give_back(std::move(*root));
    raised_by_ = roots_.technique();
  } else {
    tree_.give_back(std::get<NodePool::Slice>(std::move(slice)));
    raised_by_ = tree_.raised_by();
  }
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
  std::vector<ProofLog> holes;
  for (const OpenNodes::Item& branch : frontier.branches) holes.push_back(branch->proof);
  frontier.proof = proof_.frozen(endings, holes);
  return frontier;
}

void Portfolio::adopt(const Frontier& frontier) {
  raised_by_ = Technique::kRanks;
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
  tree_.finish();
}

void Portfolio::give_up() {
  roots_.give_up();
  tree_.give_up();
}

bool Portfolio::is_exhausted() const {
  return tree_.has_started() ? tree_.is_exhausted()
                             : !lent_whole_ && roots_.is_exhausted() && !tree_.can_ever_start();
}

}  // namespace cledit::detail
