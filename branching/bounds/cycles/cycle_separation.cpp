#include "branching/bounds/cycles/cycle_separation.hpp"
#include "branching/bounds/cycles/odd_walk.hpp"

#include <algorithm>

#include <functional>
#include "kernel/model/clustering.hpp"
#include "kernel/model/unions.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

// The least violation that is sought. The threshold rises while rounds cannot try all pairs, so that the most
// violated go first. It has to exceed kNegligibleLength, or an edge could be its own detour.
constexpr float kCycleViolation = 0.01F;
constexpr float kMostCycleViolation = 0.3F;
constexpr float kMostDetourViolation = 0.1F;
// A path search may always expand this many vertices of the mean degree, and one for a detour no more.
constexpr Work kLeastExpansions = 32;
constexpr Work kMostEffort = 64;
constexpr float kNegligibleLength = 0.003F;
// A path of this many steps is charged the whole violation, so that shorter ones are preferred.
constexpr float kHopsPerViolation = 25.0F;
// A search is given up after this multiple of its equal share of the round.
constexpr double kSharesPerPathSearch = 8.0;
// A search ends at the first path that has this share of the greatest violation possible.
constexpr float kEnoughViolation = 0.3F;
CLEDIT_PARAMETER(double, kCycleWorkPerCell, 60.0, 1, 1000,
                 "the work that a round may spend on finding cycles, in passes over the packing");
CLEDIT_PARAMETER(double, kCyclesPerSource, 8, 1, 100,
                 "the cycles that a round seeks for each vertex, where non-edges are light");
// At the root, a round also seeks this many cycles for each conflict in use.
constexpr double kCyclesPerRow = 0.5;
// A round keeps the best of this many times as many cycles as it seeks.
constexpr double kCycleChoice = 2.0;
// Each step of a path is charged up to this, since short cycles are cheaper to step. The charge halves after
// a round that finds less than this share of what it sought, and else doubles.
constexpr float kLongestHop = 0.04F;
constexpr double kHopPaysAbove = 0.3;

// The edges that a violated cycle can use.
std::vector<Link> short_edges(const Ascent& ascent) {
  std::vector<Link> links;
  for (std::size_t slot = 0; slot < ascent.slot_count(); ++slot) {
    const auto [u, v, x] = ascent.value(slot);
    if (ascent.rows().weight(slot) > 0 && x > kNegligibleLength)
      links.push_back({u, v, 1 - x < kNegligibleLength ? 0 : 1 - x});
  }
  return links;
}

// Neighbours in the list are mostly near in the graph, and so share the cache.
template <class Item>
void shuffle_runs(std::vector<Item>& items, Random& random) {
  const std::size_t length = std::min<std::size_t>(64, 1 + items.size() / 64);
  const auto run = [&](std::size_t i) { return items.begin() + static_cast<std::ptrdiff_t>(i * length); };
  for (std::size_t left = items.size() / length; left > 1; --left) {
    if (const std::size_t drawn = random.below(left); drawn + 1 < left)
      std::swap_ranges(run(drawn), run(drawn + 1), run(left - 1));
  }
}

// A round may spend on separation a multiple of what one pass takes.
Work allowance(const Ascent& ascent) {
  return static_cast<Work>(kCycleWorkPerCell() *
                           static_cast<double>(ascent.rows().cell_count() + 4 * ascent.slot_count()));
}

}  // namespace

void CyclesByPair::reload() {
  non_edges_.clear();
  graph_.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (weight < 0) non_edges_.push_back({u, v, 0});
  });
}

bool CyclesByPair::try_harder() {
  if (!is_behind_ || effort_ >= kMostEffort) return false;
  effort_ *= 4;
  return true;
}

void CyclesByPair::read_point(const Ascent& ascent, const Team& team) {
  links_ = short_edges(ascent);
  team.run([&](Share share) {
    const std::span<Link> own = share.of(non_edges_);
    visit_fetched(
        own.size(),
        [&](std::size_t i) {
          ascent.prefetch({own[i].u, own[i].v});
        },
        [&](std::size_t i) { own[i].length = ascent.x(own[i].u, own[i].v); });
  });
  if (has_two_sides()) add_second_side();
}

void CyclesByPair::add_second_side() {
  const Vertex second = graph_.capacity();
  for (std::size_t i = links_.size(); i-- > 0;)
    links_.push_back({second + links_[i].u, second + links_[i].v, links_[i].length});
  for (const auto [u, v, x] : non_edges_) {
    if (1 - x <= kNegligibleLength) continue;
    const float length = x < kNegligibleLength ? 0 : x;
    links_.insert(links_.end(), {{u, second + v, length}, {second + u, v, length}});
  }
}

// The last path of the finder, closed by the pair of its ends.
void CyclesByPair::keep_cycle(Searcher& searcher) const {
  const std::vector<Vertex>& path = searcher.finder.vertices();
  if (!has_two_sides()) return searcher.cycles.add_cycle(path, 0);
  const Vertex second = graph_.capacity();
  searcher.walk.clear();
  for (std::size_t i = 0; i < path.size(); ++i) {
    const bool stays = i + 1 < path.size() && (path[i] < second) == (path[i + 1] < second);
    searcher.walk.push_back({path[i] % second, stays ? kStays : kCrosses});
  }
  shorten_odd_walk(searcher.walk);
  if (!searcher.walk.empty()) searcher.cycles.add(searcher.walk, 0);
}

// A search that fails would walk through whole clusters, where all lengths are 0. So each is first tried on a
// coarse network, in which such clusters are single vertices.
void CyclesByPair::find_candidates(const Ascent& ascent, Meter& meter) {
  Unions unions(network_size());
  for (const Link& link : links_) {
    if (link.length == 0) unions.join(link.u, link.v);
  }
  const Clustering group = unions.clustering();
  std::vector<Link> between;
  for (const auto [u, v, length] : links_) {
    if (group[u] != group[v]) between.push_back({group[u], group[v], length});
  }
  coarse_.assign(network_size(), between);

  if (is_on(Technique::kDetours)) find_detours(ascent, group);
  std::vector<Candidate>& non_edges = candidates_[kNonEdge];
  std::vector<Candidate> across;
  for (const Link& link : non_edges_) {
    const Pair ends{link.u, link.v};
    const float limit = 1 - link.length - least_violation_;
    if (limit <= 0) continue;
    if (group[ends.u] == group[ends.v]) {
      non_edges.push_back({ends, limit, 0});
    } else if (!coarse_.steps(group[ends.u]).empty() && !coarse_.steps(group[ends.v]).empty()) {
      across.push_back({ends, limit, 0});
    }
  }
  const auto groups_of = [&](const Candidate& candidate) -> std::pair<Vertex, Vertex> {
    return std::minmax(group[candidate.ends.u], group[candidate.ends.v]);
  };
  std::sort(across.begin(), across.end(), [&](const Candidate& a, const Candidate& b) {
    return std::pair(groups_of(a), b.limit) < std::pair(groups_of(b), a.limit);
  });
  float shortest = 0;
  for (std::size_t i = 0; i < across.size() && !meter.stopped(); ++i) {
    const auto [u, v] = groups_of(across[i]);
    if (i == 0 || groups_of(across[i - 1]) != std::pair(u, v))
      shortest = searchers_[0].finder.find(coarse_, {u, v}, {0, across[i].limit, 0}, meter).value_or(1);
    if (shortest < across[i].limit) non_edges.push_back({across[i].ends, across[i].limit, shortest});
  }
  meter.count(10 * non_edges_.size() + 10 * ascent.slot_count() + 4 * std::size_t{graph_.capacity()});
}

void CyclesByPair::find_detours(const Ascent& ascent, const Clustering& group) {
  for (std::size_t slot = 0; slot < ascent.slot_count(); ++slot) {
    const auto [u, v, x] = ascent.value(slot);
    const float limit = 1 - x - std::min(least_violation_, kMostDetourViolation);
    if (limit > 0 && group[u] == group[v] && ascent.rows().weight(slot) > 0)
      candidates_[kDetour].push_back({{u, v}, limit, 0});
  }
}

void CyclesByPair::find_deleted_edges(const Ascent& ascent) {
  closers_.assign(network_size(), non_edges_);
  const Clustering best = incumbent_.clustering();
  for (std::size_t slot = 0; slot < ascent.slot_count(); ++slot) {
    const auto [u, v, x] = ascent.value(slot);
    if (ascent.rows().weight(slot) > 0 && best[u] != best[v] && x > least_violation_)
      candidates_[kDeletedEdge].push_back({{u, v}, x - least_violation_, 0});
  }
}

// Each step is charged a share of the violation, since short cycles are cheaper to step.
bool CyclesByPair::find_cycle(const Candidate& candidate, Kind kind, PathFinder& finder, Meter& meter) const {
  const float room = candidate.limit - candidate.shortest;
  PathFinder::Wish wish{room / kHopsPerViolation, candidate.limit, candidate.limit - room * kEnoughViolation,
                        kind == kDetour ? most_detour_work_ : most_search_work_};
  if (kind == kDeletedEdge)
    return finder.find_around(network_, closers_, candidate.ends, wish, meter).has_value();
  if (finder.find(network_, candidate.ends, wish, meter)) return true;
  if (kind == kDetour) return false;
  wish.hop /= kHopsPerViolation;
  return finder.find(network_, candidate.ends, wish, meter).has_value();
}

// Searches next from whichever kind of pair has yielded more for its work.
Work CyclesByPair::search_share(Share share, Work most_work, Searcher& searcher, const Stop& stop) const {
  struct Source {
    std::span<const Candidate> candidates;
    std::size_t next = 0;
    double found = 30;  // As if it had done well so far, or one long search would end it.
    double work = 30000;

    double yield() const { return next < candidates.size() ? found / work : 0; }
  };
  std::array<Source, kKinds> sources;
  for (std::size_t kind = 0; kind < kKinds; ++kind) sources[kind] = {candidates_[kind], share.index};
  const auto yields_less = [](const Source& a, const Source& b) { return a.yield() < b.yield(); };
  searcher.cycles.clear();
  searcher.given_up = 0;
  Meter meter(stop);
  while (sources[kNonEdge].yield() + sources[kDetour].yield() > 0 && meter.work() < most_work &&
         !meter.stopped()) {
    Source& source = *std::max_element(sources.begin(), sources.end(), yields_less);
    const auto kind = static_cast<Kind>(&source - sources.data());
    const Work before = meter.work();
    if (find_cycle(source.candidates[source.next], kind, searcher.finder, meter)) {
      keep_cycle(searcher);
      ++source.found;
    } else if (kind != kDetour && meter.work() - before >= most_search_work_) {
      ++searcher.given_up;
    }
    source.work += static_cast<double>(meter.work() - before);
    source.next += share.count;
  }
  return meter.work();
}

Work CyclesByPair::prepare(const Ascent& ascent, const Search& search) {
  Meter meter(search.stop);
  read_point(ascent, search.team);
  least_violation_ = std::max(least_violation_, kCycleViolation);
  for (std::vector<Candidate>& of_kind : candidates_) of_kind.clear();
  search.team.run_both([&] { find_candidates(ascent, meter); },
                       [&] {
                         network_.assign(network_size(), links_);
                         if (has_ever_been_short_) find_deleted_edges(ascent);
                       });
  Random random(search.seed);
  for (std::vector<Candidate>& of_kind : candidates_) shuffle_runs(of_kind, random);
  searching_ = 0;
  most_work_ = (search.at_root ? effort_ : 1) * allowance(ascent);
  const auto searches =
      static_cast<double>(candidates_[kNonEdge].size() + candidates_[kDeletedEdge].size() + 1);
  most_detour_work_ = kLeastExpansions * (20 + 20 * ascent.slot_count() / (graph_.vertices().size() + 1));
  most_search_work_ = most_detour_work_ +
                      static_cast<Work>(kSharesPerPathSearch * static_cast<double>(most_work_) / searches);
  return meter.work();
}

Work CyclesByPair::separate(Ascent& ascent, const Search& search) {
  const Work preparing = search.part.index == 0 ? prepare(ascent, search) : 0;
  const Work searching =
      separate_in_shares(searchers_, search, ascent, [&](Searcher& searcher, Share share, Random) {
        return search_share(share, most_work_ / share.count, searcher, search.stop);
      });
  searching_ += searching;
  if (!search.part.is_last()) return preparing + searching;
  const bool is_short = searching_ >= most_work_;
  has_ever_been_short_ = has_ever_been_short_ || is_short;
  is_behind_ = is_short || searchers_[0].given_up > searchers_[0].cycles.size();
  least_violation_ = is_short ? std::min(1.5F * least_violation_, kMostCycleViolation) : least_violation_ / 2;
  return preparing + searching;
}

CyclesBySource::CyclesBySource(const WorkingGraph& graph, const Graph& whole)
    : graph_(graph), whole_(whole), hop_(kLongestHop) {}

void CyclesBySource::reload() {
  shares_.assign(graph_.capacity(), 0);
  const std::vector<Vertex> images = graph_.images();
  double total = 0;
  for (Vertex v = 0; v < images.size(); ++v) {
    if (images[v] == kNoVertex) continue;
    shares_[images[v]] += whole_.bulk(v);
    total += whole_.bulk(v);
  }
  for (double& share : shares_) share /= std::max(total, 1.0);
}

// A pair is left to its bulkier end. Of the nearest ends, it takes those whose cycles could gain most.
Work CyclesBySource::search_from(Vertex source, const Ascent& ascent, double most_cycles, Work most_work,
                                 Searcher& searcher) const {
  Ball& ball = searcher.ball;
  auto& ends = searcher.ends;
  const float limit = 1 - kCycleViolation;
  ball.start(network_, source, hop_, limit);
  ends.clear();
  const bool takes_detours = is_on(Technique::kDetours);
  std::size_t seen = 0;
  const auto try_new_ends = [&] {
    for (; seen < ball.reached().size(); ++seen) {
      const Vertex v = ball.reached()[seen];
      if (std::pair(shares_[v], source) >= std::pair(shares_[source], v)) continue;
      const float violation = limit - ball.distance(v) - ascent.x(source, v);
      if (const Weight weight = violation > 0 ? graph_.weight(source, v) : 0;
          weight < 0 || (weight > 0 && takes_detours))
        ends.emplace_back(violation * static_cast<float>(std::abs(weight)), v);
    }
  };
  while (ball.radius() < limit && ball.work() < most_work &&
         static_cast<double>(ends.size()) < kCycleChoice * most_cycles) {
    ball.expand([](Vertex) {});
    try_new_ends();
  }
  // An end may have come nearer since it was tried.
  if (static_cast<double>(ends.size()) < most_cycles) {
    ends.clear();
    seen = 0;
    try_new_ends();
  }
  if (const auto kept = static_cast<std::size_t>(most_cycles) + 1; kept < ends.size()) {
    std::nth_element(ends.begin(), ends.begin() + static_cast<std::ptrdiff_t>(kept), ends.end(),
                     std::greater());
    ends.resize(kept);
  }
  for (const auto& [gain, end] : ends) {
    searcher.path.clear();
    for (Vertex v = end; v != kNoVertex; v = ball.back(v).to) searcher.path.push_back(v);
    searcher.cycles.add_cycle(searcher.path, limit - ball.distance(end));
  }
  return 2 * ball.work();
}

// Each source has a share of the effort by its bulk, as it has of the weight of the non-edges.
Work CyclesBySource::separate(Ascent& ascent, const Search& search) {
  const std::vector<Vertex>& sources = graph_.vertices();
  if (search.part.index == 0) {
    network_.assign(graph_.capacity(), short_edges(ascent));
    most_work_ = static_cast<double>(allowance(ascent));
    sought_ = kCyclesPerSource() * static_cast<double>(sources.size()) +
              (search.at_root ? kCyclesPerRow * static_cast<double>(ascent.rows().all().size()) : 0);
    found_ = 0;
  }
  const Work searching =
      separate_in_shares(searchers_, search, ascent, [&](Searcher& searcher, Share share, Random) {
        searcher.cycles.clear();
        Meter meter(search.stop);
        for (std::size_t i = share.index; i < sources.size() && !meter.stopped(); i += share.count) {
          const double own = shares_[sources[i]];
          meter.count(search_from(sources[i], ascent, own * sought_,
                                  1000 + static_cast<Work>(own * most_work_), searcher));
        }
        return meter.work();
      });
  for (const Searcher& searcher : searchers_) found_ += static_cast<double>(searcher.cycles.size());
  if (!search.part.is_last()) return searching;
  hop_ =
      std::clamp(found_ < kHopPaysAbove * sought_ ? hop_ / 2 : 2 * hop_, kNegligibleLength / 4, kLongestHop);
  return 5 * ascent.slot_count() + searching;
}

}  // namespace cledit::detail
