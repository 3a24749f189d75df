#include "branching/search.hpp"

#include "branching/incumbent/crossover.hpp"
#include "branching/nodes/conflict_triples.hpp"
#include "branching/tuning.hpp"

namespace cledit::detail {

// A component that is not the largest, with a search of its own. That at least halves the graph, so
// such searches nest only logarithmically deep.
struct Search::Part {
  Part(const DenseGraph& whole, std::vector<Vertex> members)
      : vertices(std::move(members)), graph(whole.extract(vertices)), incumbent(graph) {}

  std::vector<Vertex> vertices;
  Graph graph;
  Incumbent incumbent;
  ProofLog proof;
  std::optional<Search> search;
};

Search::~Search() = default;

Search::Search(Assignment assignment) : Search(std::move(assignment), std::nullopt, true) {}

Search::Search(Assignment assignment, std::optional<DenseGraph> graph, bool is_root)
    : graph_(graph ? std::move(*graph) : DenseGraph(assignment.incumbent.graph())),
      incumbent_(assignment.incumbent),
      limits_(assignment.limits),
      random_(assignment.seed),
      proof_(std::move(assignment.proof)),
      polisher_(incumbent_.graph(), 0),
      warm_start_(std::move(assignment.start)),
      bound_(assignment.bound),
      is_root_(is_root) {
  if (assignment.fractional) fractional_.emplace(graph_, limits_, random_.next());
  enter_node();
}

Assignment Search::assign(Incumbent& incumbent, ProofLog proof, Weight bound, WarmStart start) {
  return {incumbent,        limits_, random_.next(),  fractional_.has_value(),
          std::move(proof), bound,   std::move(start)};
}

Work Search::advance(Work quota, const Team& team) {
  work_ = 0;
  while (!finished_ && work_ < quota && !stop().reached()) {
    Verdict verdict = Verdict::kClosed;
    if (bound_ < incumbent_.cutoff()) {
      verdict = part_ ? advance_part(quota - work_, team) : is_reduced_ ? bound_fractionally(team) : reduce();
    }
    if (verdict == Verdict::kBranch) branch();
    if (verdict == Verdict::kClosed) backtrack();
    if (fractional_) work_ += fractional_->take_work();
  }
  total_work_ += work_;
  if (total_work_ > recorded_at_ + recorded_at_ / 2 && !stop().reached()) record_bound();
  return work_;
}

// The kernel rule, then components, then the disjoint packing.
Search::Verdict Search::reduce() {
  if (graph_.paid() >= incumbent_.cutoff()) return Verdict::kClosed;
  work_ += 1000 + 20 * graph_.vertices().size() * graph_.words();
  counts().edge_cut += edge_cut_.apply(graph_, proof_);
  if (graph_.vertices().empty()) {
    offer_leaf();
    return Verdict::kClosed;
  }
  if (std::vector<std::vector<Vertex>> parts = graph_.components(); parts.size() > 1) {
    start_part(std::move(parts.front()));
    return Verdict::kContinue;
  }
  work_ += 5 * graph_.vertices().size() * graph_.vertices().size();
  const Weight packed = disjoint_.pack(graph_);
  if (raise_bound(packed, disjoint_.packing())) return Verdict::kClosed;
  if (!fractional_) return Verdict::kBranch;
  fractional_->load(warm_start_, incumbent_.cutoff() - graph_.paid(), is_root_,
                    !std::exchange(is_new_, false));
  is_reduced_ = true;
  return Verdict::kContinue;
}

Search::Verdict Search::bound_fractionally(const Team& team) {
  using Trend = FractionalPacking::Trend;
  statistics_.shared_rounds += team.size > 1 ? 1 : 0;
  const Trend trend = fractional_->improve(incumbent_.cutoff() - graph_.paid(), team);
  if (stop().reached()) return Verdict::kContinue;
  const bool stalled = trend == Trend::kStalled;
  if (stalled || (is_root_ && fractional_->rounds() % tuning::kRoundsPerRounding == 0)) offer_rounding();
  if (trend == Trend::kRising && !fractional_->worth_fixing(incumbent_.cutoff() - graph_.paid())) {
    return Verdict::kContinue;
  }
  const ExactBound& exact = fractional_->evaluate();
  if (raise_bound(exact.rounded(), exact.packing)) return Verdict::kClosed;
  return fix_pairs(exact).value_or(stalled ? Verdict::kBranch : Verdict::kContinue);
}

void Search::branch() {
  const Pair edge =
      fractional_ ? most_undecided_edge(graph_, fractional_->ascent()) : edge_in_most_triples(graph_);
  if (fractional_) warm_start_ = fractional_->save();
  open_.push_back({edge, graph_.mark(), warm_start_, bound_, {}});
  proof_.step("branch", {{edge.u, edge.v}});
  graph_.merge(edge.u, edge.v);
  is_root_ = false;
  enter_node();
}

void Search::backtrack() {
  part_.reset();
  if (!can_split()) {
    finished_ = true;
    abandon();
    return;
  }
  OpenBranch& next = open_.back();
  graph_.undo(next.mark);
  graph_.forbid(next.edge.u, next.edge.v);
  warm_start_ = std::move(next.warm_start);
  bound_ = next.bound;
  leave_merge_side();
  enter_node();
}

void Search::enter_node() {
  ++statistics_.nodes;
  is_reduced_ = false;
  is_new_ = true;
}

void Search::leave_merge_side() {
  proof_.step("end");
  if (open_.back().proof) proof_.include(open_.back().proof);
  open_.pop_back();
}

void Search::abandon() {
  record_bound();
  bound_ = bound();
  while (!open_.empty()) leave_merge_side();
  given_away_ = 0;
}

Weight Search::bound() const {
  if (finished_) return incumbent_.cutoff();
  return std::min(incumbent_.cutoff(), can_split() ? open_[given_away_].bound : bound_);
}

bool Search::wants_team() const {
  if (!is_root_ || !fractional_) return false;
  return part_ ? part_->search->wants_team()
               : fractional_->ascent().rows().cell_count() >= tuning::kLeastCellsForTeam;
}

std::unique_ptr<Prover> Search::split() {
  if (!can_split()) return nullptr;
  OpenBranch& first = open_[given_away_];
  DenseGraph graph = graph_;
  graph.undo(first.mark);
  graph.forbid(first.edge.u, first.edge.v);
  const ProofLog proof = proof_.sibling();
  auto other = std::make_unique<Search>(assign(incumbent_, proof, first.bound, first.warm_start),
                                        std::move(graph), false);
  first.proof = proof;
  first.warm_start = {};
  ++given_away_;
  return other;
}

// Lets a long climb show in bound() before it ends.
void Search::record_bound() {
  if (finished_ || !is_reduced_ || can_split() || bound_ >= incumbent_.cutoff()) return;
  recorded_at_ = total_work_;
  const ExactBound& exact = fractional_->evaluate();
  raise_bound(exact.rounded(), exact.packing);
}

// Returns whether the node is closed. A bound that does not close it counts only where no open branch
// above it holds the search's bound down, which keeps most packings out of the proof.
bool Search::raise_bound(Weight beyond_paid, const Packing& packing) {
  const Weight bound = graph_.paid() + beyond_paid;
  const bool closes = bound >= incumbent_.cutoff();
  if (closes || (bound > bound_ && !can_split())) {
    proof_.bound(packing);
    bound_ = bound;
  }
  return closes;
}

// Returns nothing if the graph is left as it was.
std::optional<Search::Verdict> Search::fix_pairs(const ExactBound& exact) {
  const Weight cutoff = incumbent_.cutoff();
  // Another thread may just have lowered the cutoff.
  if (graph_.paid() + exact.rounded() >= cutoff) return Verdict::kContinue;
  fractional_->fixings(cutoff - graph_.paid(), fixings_);
  const std::size_t size = graph_.vertices().size();
  work_ += size * size;
  const double enough = tuning::kFixedPairsPerVertex * static_cast<double>(size);
  if (fixings_.together.empty() && static_cast<double>(fixings_.apart.size()) < enough) return std::nullopt;

  warm_start_ = fractional_->save();
  proof_.fix(exact.packing, cutoff - graph_.paid());
  counts().reduced_cost += fixings_.together.size() + fixings_.apart.size();
  is_reduced_ = false;
  for (const Pair& pair : fixings_.apart) graph_.forbid(pair.u, pair.v);
  for (const Pair& pair : fixings_.together) {
    const Vertex u = graph_.representative(pair.u);
    const Vertex v = graph_.representative(pair.v);
    if (graph_.weight(u, v) == kForbidden) return Verdict::kClosed;
    if (u != v) graph_.merge(u, v);
  }
  return Verdict::kContinue;
}

void Search::start_part(std::vector<Vertex> vertices) {
  std::vector<Vertex> image(graph_.capacity(), kNoVertex);
  for (Vertex i = 0; i < vertices.size(); ++i) image[vertices[i]] = i;
  for (Vertex v = 0; v < graph_.capacity(); ++v) image[v] = image[graph_.representative(v)];

  part_ = std::make_unique<Part>(graph_, std::move(vertices));
  part_->proof = proof_.sibling();
  Search& search = part_->search.emplace(
      assign(part_->incumbent, part_->proof, 0, warm_start_.renamed(image)), std::nullopt, is_root_);
  search.polisher_.assign(restricted(incumbent_.clustering(), part_->vertices));
  work_ += search.polisher_.descend(stop());
  part_->incumbent.offer(search.polisher_.clustering());
}

Search::Verdict Search::advance_part(Work quota, const Team& team) {
  Search& search = *part_->search;
  work_ += search.advance(quota, team);
  if (!search.finished_) return Verdict::kContinue;
  statistics_ += search.statistics_;
  --statistics_.nodes;  // Its root is this node.
  ++counts().components;
  proof_.part(part_->vertices, part_->proof);
  graph_.settle(part_->vertices, part_->incumbent.clustering(), part_->incumbent.cost());
  part_.reset();
  return Verdict::kContinue;
}

void Search::offer_rounding() {
  Clustering labels = singletons(graph_.capacity());
  fractional_->round(labels);
  for (Vertex v = 0; v < graph_.capacity(); ++v) labels[v] = labels[graph_.representative(v)];
  polisher_.assign(labels);
  work_ += polisher_.descend(stop());
  incumbent_.offer(best_of_both(incumbent_.graph(), incumbent_.clustering(), polisher_.clustering()));
}

void Search::offer_leaf() {
  if (graph_.paid() >= incumbent_.cutoff()) return;
  Clustering labels(graph_.capacity());
  for (Vertex v = 0; v < graph_.capacity(); ++v) labels[v] = graph_.representative(v);
  incumbent_.offer(labels);
}

}  // namespace cledit::detail
