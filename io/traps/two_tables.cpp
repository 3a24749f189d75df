// Signs that the two columns of a list hold the ids of two tables, so that one id stands for two records.
#include <algorithm>
#include <array>
#include <boost/unordered_map.hpp>
#include <cstdint>
#include <utility>
#include <vector>

#include "io/traps/traps.hpp"
#include "kernel/support/random.hpp"

namespace cledit::detail {
namespace {

using NameOf = std::function<std::string(Vertex)>;

constexpr std::size_t kSampledIds = 64;
constexpr std::size_t kSampledRows = 1000;

// The places of all items, or of `most` at random.
std::vector<std::size_t> sample_of(std::size_t count, std::size_t most) {
  std::vector<std::size_t> places(std::min(count, most));
  for (std::size_t i = 0; i < places.size(); ++i) places[i] = count <= most ? i : mix(i) % count;
  return places;
}

// Numbers sort by their length and then their text, also after a common prefix.
using Rank = std::pair<std::size_t, std::string>;
Rank rank_of(const std::string& id) { return {id.size(), id}; }

// Both ascend.
bool reaches_beyond(const std::vector<Rank>& longer, const std::vector<Rank>& shorter) {
  return longer[longer.size() * 3 / 4 - 1] > shorter.back();
}

// A few rows spare most lists the pass over all. A word means the same in any table, and two tables of about
// one size would not have the lesser id always in the same column.
bool is_worth_a_look(const std::vector<ListedPair>& pairs, const NameOf& name) {
  std::vector<Rank> firsts;
  std::vector<Rank> seconds;
  std::size_t rising = 0;
  std::size_t falling = 0;
  for (const std::size_t at : sample_of(pairs.size(), kSampledIds)) {
    const Rank& first = firsts.emplace_back(rank_of(name(pairs[at].u)));
    const Rank& second = seconds.emplace_back(rank_of(name(pairs[at].v)));
    if (std::ranges::none_of(first.second, is_digit) || std::ranges::none_of(second.second, is_digit))
      return false;
    rising += first < second ? 1U : 0U;
    falling += first > second ? 1U : 0U;
  }
  if (std::max(rising, falling) < kSampledIds) return true;
  std::ranges::sort(firsts);
  std::ranges::sort(seconds);
  return reaches_beyond(firsts, seconds) || reaches_beyond(seconds, firsts);
}

// Which vertex is in which column, and how often.
class Sides {
 public:
  Sides(const Listing& listing, const ReadOptions& options)
      : pairs_(listing.pairs),
        threshold_(options.threshold.value_or(Decimal())),
        is_small_close_(options.values.value_or(Values::kSimilarity) != Values::kSimilarity),
        uses_(listing.names.size()) {
    for (const ListedPair& pair : pairs_) {
      uses_[pair.u].is_first = uses_[pair.v].is_second = true;
      if (pair.u == pair.v) {
        const bool only_declares =
            pair.weight == Decimal() || pair.weight == kOne || pair.weight == Decimal::of(100);
        has_self_pair_ = true;
        scored_self_pairs_ += only_declares || options.is_network ? 0U : 1U;
      } else if (attracts(pair)) {
        ++uses_[pair.u].as_first;
        ++uses_[pair.v].as_second;
        uses_[pair.v].some_first = pair.u;
      }
    }
    for (const Use& use : uses_) {
      const double first = use.as_first;
      const double second = use.as_second;
      meetings_within_ += (first * (first - 1) + second * (second - 1)) / 2;
      meetings_across_ += first * second;
    }
  }

  bool share_an_id() const { return has_self_pair_ || meetings_across_ > 0; }
  bool has_self_pair() const { return has_self_pair_; }

  // Within one table, a pair is mostly listed with the lesser id first. Only ids that are in both columns can
  // tell.
  bool are_in_no_order(const NameOf& name) const {
    std::vector<const ListedPair*> telling;
    const std::size_t step = 1 + pairs_.size() / (100 * kSampledRows);
    for (std::size_t i = 0; i < pairs_.size(); i += step) {
      const ListedPair& pair = pairs_[i];
      if (pair.u != pair.v && uses_[pair.v].is_first && uses_[pair.u].is_second) telling.push_back(&pair);
    }
    for (std::size_t i = 0; i < pairs_.size() && telling.size() < kSampledIds; i += step) {
      const ListedPair& pair = pairs_[i];
      if (uses_[pair.v].is_first != uses_[pair.u].is_second) telling.push_back(&pair);
    }
    std::size_t rising = 0;
    std::size_t falling = 0;
    for (const std::size_t at : sample_of(telling.size(), kSampledIds))
      ++(rank_of(name(telling[at]->u)) < rank_of(name(telling[at]->v)) ? rising : falling);
    return 20 * std::min(rising, falling) >= rising + falling;
  }

  // A record is not scored against itself, but record 3 of one table is against record 3 of another. A
  // network may have a loop or two.
  bool have_scored_self_pairs() const {
    return scored_self_pairs_ > (meetings_across_ >= 4 * meetings_within_ ? 0U : 2U);
  }

  // Whether pairs seldom meet within a column and often across the two, and not just because they form a path
  // or a ring.
  bool form_a_matching() const {
    if (meetings_across_ < 8 || meetings_across_ < 4 * meetings_within_) return false;
    const auto last =
        std::ranges::find_if(uses_, [](const Use& use) { return use.as_first == 0 && use.as_second > 0; });
    const Vertex end = last == uses_.end() ? pairs_[0].v : static_cast<Vertex>(last - uses_.begin());
    double steps = 0;
    for (Vertex v = uses_[end].some_first; v != kNoVertex && v != end && steps <= meetings_across_;
         v = uses_[v].some_first)
      ++steps;
    double in_turn = 0;
    for (std::size_t i = 1; i < pairs_.size(); ++i)
      in_turn += pairs_[i - 1].v == pairs_[i].u || pairs_[i - 1].u == pairs_[i].v ? 1 : 0;
    return steps + 1 < meetings_across_ && 2 * in_turn < meetings_across_;
  }

  // Whether one column has just the lower ids of the other, as the rows of a shorter table are.
  bool count_to_different_ends(const NameOf& name) const {
    std::array<std::vector<Vertex>, 2> sides;
    for (Vertex v = 0; v < uses_.size(); ++v) {
      if (uses_[v].is_first) sides[0].push_back(v);
      if (uses_[v].is_second) sides[1].push_back(v);
    }
    if (std::min(sides[0].size(), sides[1].size()) < 8) return false;
    std::array<std::vector<Rank>, 2> ranks;
    for (std::size_t side = 0; side < 2; ++side) {
      for (const std::size_t at : sample_of(sides[side].size(), kSampledIds))
        ranks[side].push_back(rank_of(name(sides[side][at])));
      std::ranges::sort(ranks[side]);
    }
    return reaches_beyond(ranks[0], ranks[1]) || reaches_beyond(ranks[1], ranks[0]);
  }

  struct Closure {
    std::size_t paths = 0;
    std::size_t closed = 0;     // The ends are one vertex, or a pair that attracts.
    std::size_t by_chance = 0;  // The same, for the start of one path and the end of another.
    std::size_t mirrored = 0;   // The second row is also listed the other way round.
  };

  // Of sampled paths "a b", "b c". If both b are one record, then a and c are often alike.
  Closure closure() const {
    std::vector<const ListedPair*> seconds;
    for (const std::size_t at : sample_of(pairs_.size(), kSampledRows)) {
      const ListedPair& pair = pairs_[at];
      if (pair.u != pair.v && attracts(pair) && uses_[pair.u].as_second > 0) seconds.push_back(&pair);
    }
    const auto start_of = [&](std::size_t path) {
      return uses_[seconds[path % seconds.size()]->u].some_first;
    };
    const auto other_start_of = [&](std::size_t path) { return start_of(path + seconds.size() / 2); };
    boost::unordered_map<std::pair<Vertex, Vertex>, bool> is_listed;
    std::vector<bool> is_asked(uses_.size());
    for (std::size_t path = 0; path < seconds.size(); ++path) {
      const Vertex end = seconds[path]->v;
      is_asked[end] = true;
      for (const Vertex other : {start_of(path), other_start_of(path), seconds[path]->u}) {
        is_asked[other] = true;
        is_listed[{end, other}] = is_listed[{other, end}] = end == other;
      }
    }
    for (const ListedPair& pair : pairs_) {
      if (!is_asked[pair.u] || !is_asked[pair.v]) continue;
      if (const auto found = is_listed.find({pair.u, pair.v}); found != is_listed.end() && attracts(pair))
        found->second = true;
    }
    const auto joined = [&](Vertex u, Vertex v) { return is_listed[{u, v}] || is_listed[{v, u}] ? 1U : 0U; };
    Closure closure{seconds.size()};
    for (std::size_t path = 0; path < seconds.size(); ++path) {
      const Vertex end = seconds[path]->v;
      closure.closed += joined(start_of(path), end);
      closure.by_chance += joined(other_start_of(path), end);
      closure.mirrored += is_listed[{end, seconds[path]->u}] ? 1U : 0U;
    }
    return closure;
  }

 private:
  struct Use {
    bool is_first = false;  // Of any pair. The others are of those that attract.
    bool is_second = false;
    std::uint32_t as_first = 0;
    std::uint32_t as_second = 0;
    Vertex some_first = kNoVertex;  // Of a pair that has this vertex second.
  };

  bool attracts(const ListedPair& pair) const {
    return is_small_close_ ? pair.weight < threshold_ : pair.weight > threshold_;
  }

  const std::vector<ListedPair>& pairs_;
  Decimal threshold_;
  bool is_small_close_;
  std::vector<Use> uses_;
  bool has_self_pair_ = false;
  std::size_t scored_self_pairs_ = 0;
  double meetings_within_ = 0;  // Of two pairs that attract, in an id that both have in the same column.
  double meetings_across_ = 0;
};

}  // namespace

bool seems_of_two_tables(const Listing& listing, const ReadOptions& options, const NameOf& name) {
  if (listing.ids == IdsOfPairs::kOfOneSet || options.has_separate_ids.has_value()) return false;
  const bool names_tables = listing.ids == IdsOfPairs::kOfTwoTables;
  const bool is_headed_so = listing.ids != IdsOfPairs::kOpen;
  if (!is_headed_so && !is_worth_a_look(listing.pairs, name)) return false;
  const Sides sides(listing, options);
  if (!sides.share_an_id()) return false;
  const bool has_sign = is_headed_so ? names_tables || sides.has_self_pair() || sides.are_in_no_order(name)
                                     : (sides.have_scored_self_pairs() || sides.form_a_matching() ||
                                        sides.count_to_different_ends(name)) &&
                                           sides.are_in_no_order(name);
  if (!has_sign) return false;
  const auto [paths, closed, by_chance, mirrored] = sides.closure();
  return closed <= 2 * by_chance + 1 + paths / 50 && ((is_headed_so && paths < 4) || 2 * mirrored <= paths);
}

}  // namespace cledit::detail
