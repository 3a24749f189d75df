#include "io/traps/two_tables.hpp"

#include <algorithm>
#include <boost/unordered_map.hpp>
#include <cstdint>
#include <utility>
#include <vector>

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

// Numbers sort by this, also after a common prefix.
std::pair<std::size_t, std::string> rank_of(const std::string& id) { return {id.size(), id}; }

// Within one table, a pair is mostly listed with the lesser id first. And a word means the same in any table.
bool has_numbers_in_no_order(const std::vector<ListedPair>& pairs, const NameOf& name) {
  std::size_t rising = 0;
  std::size_t falling = 0;
  for (const std::size_t at : sample_of(pairs.size(), kSampledIds)) {
    const std::string first = name(pairs[at].u);
    const std::string second = name(pairs[at].v);
    if (std::ranges::none_of(first, is_digit) || std::ranges::none_of(second, is_digit)) return false;
    if (first != second) ++(rank_of(first) < rank_of(second) ? rising : falling);
  }
  return 20 * std::min(rising, falling) >= rising + falling;
}

// Who is in which column, among the pairs that attract.
class Sides {
 public:
  Sides(const Listing& listing, const ReadOptions& options)
      : pairs_(listing.pairs),
        threshold_(options.threshold.value_or(Decimal())),
        is_small_close_(options.values.value_or(Values::kSimilarity) != Values::kSimilarity),
        uses_(listing.names.size()) {
    for (const ListedPair& pair : pairs_) {
      if (pair.u == pair.v) {
        const bool only_declares =
            pair.weight == Decimal() || pair.weight == kOne || pair.weight == Decimal::of(100);
        has_self_pair_ = true;
        has_scored_self_pair_ = has_scored_self_pair_ || !(only_declares || options.is_network);
      } else if (attracts(pair)) {
        ++uses_[pair.u].as_first;
        ++uses_[pair.v].as_second;
        uses_[pair.v].some_first = pair.u;
      }
    }
  }

  bool share_an_id() const {
    return has_self_pair_ ||
           std::ranges::any_of(uses_, [](const Use& use) { return use.as_first > 0 && use.as_second > 0; });
  }

  // A record is not scored against itself, but record 3 of one table is against record 3 of another.
  bool has_scored_self_pair() const { return has_scored_self_pair_; }

  // Whether pairs seldom meet within a column and often across the two, and not just because the rows follow
  // a path.
  bool form_a_matching() const {
    double within = 0;
    double across = 0;
    for (const Use& use : uses_) {
      const double first = use.as_first;
      const double second = use.as_second;
      within += (first * (first - 1) + second * (second - 1)) / 2;
      across += first * second;
    }
    if (across < 8 || across < 4 * within) return false;
    double in_turn = 0;
    for (std::size_t i = 1; i < pairs_.size(); ++i)
      in_turn += pairs_[i - 1].v == pairs_[i].u || pairs_[i - 1].u == pairs_[i].v ? 1 : 0;
    return 2 * in_turn < across;
  }

  // Whether one column has just the lower ids of the other, as the rows of a shorter table are.
  bool count_to_different_ends(const NameOf& name) const {
    std::vector<Vertex> in_both;
    std::vector<Vertex> in_first;
    std::vector<Vertex> in_second;
    for (Vertex v = 0; v < uses_.size(); ++v) {
      const auto [first, second, partner] = uses_[v];
      if (first + second > 0) (first == 0 ? in_second : second == 0 ? in_first : in_both).push_back(v);
    }
    const std::vector<Vertex>& beyond = in_first.size() > in_second.size() ? in_first : in_second;
    if (in_both.size() < 8 || 10 * beyond.size() < in_both.size() + 30) return false;
    std::pair<std::size_t, std::string> greatest;
    for (const std::size_t at : sample_of(in_both.size(), kSampledIds))
      greatest = std::max(greatest, rank_of(name(in_both[at])));
    const std::vector<std::size_t> sample = sample_of(beyond.size(), kSampledIds);
    return 4 * std::ranges::count_if(sample,
                                     [&](std::size_t at) { return rank_of(name(beyond[at])) > greatest; }) >=
           3 * std::ssize(sample);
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
  bool has_scored_self_pair_ = false;
};

}  // namespace

bool seems_of_two_tables(const Listing& listing, const ReadOptions& options, const NameOf& name) {
  if (listing.ids == Listing::Ids::kOfOneSet || options.has_separate_ids.has_value()) return false;
  const bool is_headed_so = listing.ids == Listing::Ids::kHeadedApart;
  if (!is_headed_so && !has_numbers_in_no_order(listing.pairs, name)) return false;
  const Sides sides(listing, options);
  if (!sides.share_an_id() || !(is_headed_so || sides.has_scored_self_pair() || sides.form_a_matching() ||
                                sides.count_to_different_ends(name)))
    return false;
  const auto [paths, closed, by_chance, mirrored] = sides.closure();
  return closed <= 2 * by_chance + 1 + paths / 50 && ((is_headed_so && paths < 4) || 2 * mirrored <= paths);
}

}  // namespace cledit::detail
