#include "branching/bounds/disjoint/disjoint_stars.hpp"

#include <algorithm>
#include <array>

#include "branching/structure.hpp"
#include "branching/subsolver.hpp"
#include "kernel/support/bits.hpp"

namespace cledit::detail {
namespace {

constexpr Work kWorkPerArc = 30;
// On a dense graph the whole packing would take cubic time, in which the ascent gains far more.
constexpr std::size_t kMostVisits = 500'000'000;
constexpr std::size_t kMostVisitsPerArc = 100;
constexpr std::size_t kMostEnds = 32;
// A centre fills this many stars at once, each a bit of a Word.
constexpr std::size_t kOpenStars = 64;

class StarPacker {
 public:
  explicit StarPacker(const Graph& graph)
      : graph_(graph), open_star_of_(graph.size()), joined_(graph.size()) {}

  // Each neighbour goes to the first star that can take it, the heaviest first.
  void pack_at(Vertex centre) {
    // The edges that are taken lead to the centres of the stars that this one has joined.
    for (const Vertex star : joined_[centre]) open_star_of_[centre_of(star)] = 1;
    free_.clear();
    for (const Arc& arc : graph_.arcs(centre)) {
      if (arc.weight > 0 && open_star_of_[arc.to] == 0) free_.push_back(arc);
    }
    for (const Vertex star : joined_[centre]) open_star_of_[centre_of(star)] = 0;
    std::stable_sort(free_.begin(), free_.end(),
                     [](const Arc& a, const Arc& b) { return a.weight > b.weight; });
    for (std::size_t i = 0; i < free_.size(); ++i) {
      place(free_[i]);
      if (i + 1 == free_.size() || i % (kOpenStars * kMostEnds / 2) + 1 == kOpenStars * kMostEnds / 2)
        close_stars(centre);
    }
  }

  std::size_t visits() const { return visits_; }
  DisjointBound take() { return std::move(packed_); }

 private:
  Vertex centre_of(Vertex star) const { return packed_.packing.conflicts.terms(star).front().vertex; }

  // Two ends must have an unlisted pair, which no earlier star uses.
  void place(const Arc& end) {
    visits_ += graph_.arcs(end.to).size() + joined_[end.to].size();
    Word barred = full_;
    for (const Arc& arc : graph_.arcs(end.to)) barred |= open_star_of_[arc.to];
    for (const Vertex star : joined_[end.to]) barred |= open_stars_touching_[star];
    if (barred == ~Word{0}) return;
    const auto index = static_cast<std::size_t>(std::countr_one(barred));
    const Word bit = open_star_of_[end.to] = Word{1} << index;
    for (const Vertex star : joined_[end.to]) open_stars_touching_[star] |= bit;
    open_[index].push_back(end);
    if (open_[index].size() == kMostEnds) full_ |= bit;
  }

  void close_stars(Vertex centre) {
    full_ = 0;
    for (std::vector<Arc>& ends : open_) {
      if (ends.empty()) break;
      terms_.assign(1, {centre, -1});
      for (const Arc& end : ends) {
        open_star_of_[end.to] = 0;
        for (const Vertex star : joined_[end.to]) open_stars_touching_[star] = 0;
        if (ends.size() > 1) joined_[end.to].push_back(static_cast<Vertex>(open_stars_touching_.size()));
        terms_.push_back({end.to, 1});
      }
      if (ends.size() > 1) {
        const Weight lightest = std::min(ends.back().weight, -graph_.missing());
        packed_.packing.conflicts.add(terms_, lightest);
        packed_.bound += lightest * (std::ssize(ends) - 1);
        open_stars_touching_.push_back(0);
      }
      ends.clear();
    }
  }

  const Graph& graph_;
  DisjointBound packed_;
  std::array<std::vector<Arc>, kOpenStars> open_;
  Word full_ = 0;
  std::size_t visits_ = 0;
  std::vector<Word> open_star_of_;           // By vertex.
  std::vector<std::vector<Vertex>> joined_;  // By vertex: the closed stars that it is an end of.
  std::vector<Word> open_stars_touching_;    // By closed star: the open ones that share an end with it.
  std::vector<Arc> free_;
  std::vector<Term> terms_;
};

class DisjointStars : public Subsolver {
 public:
  explicit DisjointStars(const Assignment& assignment) : assignment_(assignment) {}

  Work advance(Work /*quota*/, const Team& /*team*/) override {
    Meter meter(assignment_.limits.stop);
    const DisjointBound packed = pack_disjoint_stars(assignment_.incumbent.graph(), meter);
    assignment_.proof.bound(packed.packing);
    assignment_.bulletin->start = start_from(packed);
    bound_ = packed.bound;
    return meter.work();
  }
  double appetite() const override { return 0; }
  Weight bound() const override { return bound_; }
  ProofLog proof() const override { return assignment_.proof; }

 private:
  Assignment assignment_;
  Weight bound_ = 0;
};

}  // namespace

// High degrees go first, which makes the stars long, and the rows that are read short.
DisjointBound pack_disjoint_stars(const Graph& graph, Meter& meter) {
  if (graph.missing() == 0 || meter.stopped()) return {};
  std::vector<Pair> by_degree;
  for (Vertex v = 0; v < graph.size(); ++v)
    by_degree.push_back({static_cast<Vertex>(graph.arcs(v).size()), v});
  std::stable_sort(by_degree.begin(), by_degree.end(),
                   [](const Pair& a, const Pair& b) { return a.u > b.u; });
  StarPacker packer(graph);
  const std::size_t most_visits = std::max(kMostVisits, kMostVisitsPerArc * graph.arc_count());
  for (std::size_t i = 0; i < by_degree.size() && !meter.stopped() && packer.visits() < most_visits; ++i) {
    const std::size_t visits = packer.visits();
    packer.pack_at(by_degree[i].v);
    meter.count(kWorkPerArc * by_degree[i].u + packer.visits() - visits);
  }
  return packer.take();
}

WarmStart start_from(const DisjointBound& packed) {
  const ConflictList<std::int64_t>& stars = packed.packing.conflicts;
  WarmStart start;
  start.sigma = kSparseSigma;
  for (std::size_t i = 0; i < stars.size(); ++i) {
    const std::span<const Term> ends = stars.terms(i).subspan(1);
    start.conflicts.add(stars.terms(i), static_cast<double>(stars.multiplier(i)));
    for (const Term& end : ends)
      start.point.push_back({stars.terms(i)[0].vertex, end.vertex, 1 / static_cast<float>(ends.size())});
  }
  return start;
}

// The ends of these stars are joined by unlisted pairs, so those have to be most of the non-edges.
std::unique_ptr<Subsolver> start_disjoint_stars(const Assignment& assignment) {
  const Graph& graph = assignment.incumbent.graph();
  const bool suits = is_large(graph) && 2 * graph.arc_count() <
                                            std::size_t{graph.size()} * graph.size() + 2 * graph.edge_count();
  return assignment.wants_bound(suits) ? std::make_unique<DisjointStars>(assignment) : nullptr;
}

}  // namespace cledit::detail
