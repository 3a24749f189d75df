#include "branching/bounds/prices/odd_sets.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <set>
#include <span>
#include <utility>
#include <vector>

namespace cledit::detail {
namespace {

constexpr float kOddSetViolation = 0.05F;
constexpr std::size_t kLargestOddSet = 200;
// The search ends once the violated sets have this many members in all.
constexpr std::size_t kMostViolatedMembers = 1 << 24;
// Noise on the order of the columns makes each search find other sets.
constexpr double kOrderNoise = 0.3;
// A set with a smaller share counts as if its members were uncovered.
constexpr float kLeastColumn = 0.005F;

std::vector<Vertex> in_only_one(std::span<const Vertex> one, std::span<const Vertex> other) {
  std::vector<Vertex> result;
  result.reserve(one.size() + other.size());
  std::ranges::set_symmetric_difference(one, other, std::back_inserter(result));
  return result;
}

// A column is a set that is taken in part, or the part of one vertex that no such set covers. An odd set is
// violated by half of 1 less the shares of the columns that it meets an odd number of times. Gaussian
// elimination modulo 2 (Koster, Zymolka and Kutschka 2009) gets rid of those columns, the greatest share
// first.
class OddSetFinder {
 public:
  OddSetFinder(const PriceAscent& ascent, Vertex size, Random& random, Meter& meter)
      : meter_(meter), uncovered_(size, 1), uses_(size) {
    list_columns(ascent, random);
    for (std::size_t i = 0; i < ascent.odd_sets().size(); ++i)
      known_.emplace(ascent.odd_sets()[i].begin(), ascent.odd_sets()[i].end());
    meter.count(30 * ascent.set_count() + 50 * std::size_t{size} + 10 * ascent.odd_sets().member_count());
  }

  void eliminate() {
    for (std::size_t column = 0;
         column < by_first_.size() && members_ < kMostViolatedMembers && !meter_.stopped(); ++column) {
      const std::vector<Candidate> own = std::move(by_first_[column]);
      const auto pivot =
          std::ranges::min_element(own, {}, [](const Candidate& c) { return c.members.size(); });
      for (auto other = own.begin(); other != own.end(); ++other) {
        if (other != pivot)
          consider({in_only_one(pivot->members, other->members), in_only_one(pivot->odd, other->odd)});
      }
    }
  }

  // Those that are violated most for their size come first. A set is left out once its members are in one
  // chosen set each on average.
  SetList choose() {
    std::ranges::sort(violated_, std::greater());
    SetList chosen;
    for (const auto& [score, members] : violated_) {
      if (meter_.stopped()) break;
      std::size_t uses = 0;
      for (const Vertex v : members) uses += uses_[v];
      meter_.count(50 + members.size());
      if (uses >= members.size() || !known_.insert(members).second) continue;
      for (const Vertex v : members) ++uses_[v];
      chosen.add(members);
    }
    return chosen;
  }

 private:
  struct Candidate {
    std::vector<Vertex> members;
    std::vector<Vertex> odd;  // The columns that it meets an odd number of times. Both lists ascend.
  };

  void list_columns(const PriceAscent& ascent, Random& random) {
    SetList sets;
    std::vector<float> shares;
    for (std::size_t i = 0; i < ascent.set_count(); ++i) {
      if (ascent.share(i) < kLeastColumn || ascent.share(i) > 1 - kLeastShare) continue;
      sets.add(ascent.set(i));
      shares.push_back(ascent.share(i));
      for (const Vertex v : ascent.set(i)) uncovered_[v] -= ascent.share(i);
    }
    std::vector<std::pair<double, std::size_t>> order;
    const auto list = [&](float share) {
      order.emplace_back(share * (1 + kOrderNoise * random.unit()), order.size());
    };
    for (const float share : shares) list(share);
    for (Vertex v = 0; v < uncovered_.size(); ++v) {
      if (uncovered_[v] < kLeastShare || uncovered_[v] > 1 - 2 * kOddSetViolation) continue;
      sets.add({&v, 1});
      shares.push_back(0);
      list(uncovered_[v]);
    }
    std::ranges::sort(order, std::greater());
    SetList columns;
    for (const auto& [key, i] : order) {
      columns.add(sets[i]);
      shares_.push_back(shares[i]);
    }
    by_first_.resize(columns.size());
    const SetList columns_of = columns.transposed(uncovered_.size());
    for (Vertex v = 0; v < uncovered_.size(); ++v) {
      if (uncovered_[v] > 1 - 2 * kOddSetViolation) continue;
      Candidate single{{v}, {}};
      std::ranges::copy(columns_of[v], std::back_inserter(single.odd));
      consider(std::move(single));
    }
  }

  void consider(Candidate candidate) {
    const std::size_t size = candidate.members.size();
    meter_.count(100 + 4 * (size + candidate.odd.size()));
    if (size > kLargestOddSet) return;
    if (size % 2 == 1 && size > 1) {
      float violation = 0.5F;
      for (const Vertex v : candidate.members) violation -= uncovered_[v] / 2;
      for (const Vertex column : candidate.odd) violation -= shares_[column] / 2;
      if (violation > kOddSetViolation) {
        violated_.emplace_back(violation / std::sqrt(static_cast<float>(size)), candidate.members);
        members_ += size;
      }
    }
    if (!candidate.odd.empty()) by_first_[candidate.odd.front()].push_back(std::move(candidate));
  }

  Meter& meter_;
  std::vector<float> uncovered_;                  // By vertex.
  std::vector<float> shares_;                     // By column. That of a vertex counts in uncovered_ instead.
  std::vector<std::vector<Candidate>> by_first_;  // By the first of their odd columns.
  std::vector<std::pair<float, std::vector<Vertex>>> violated_;
  std::size_t members_ = 0;     // Of those.
  std::vector<unsigned> uses_;  // By vertex, in the chosen sets.
  std::set<std::vector<Vertex>> known_;
};

}  // namespace

SetList find_odd_sets(const PriceAscent& ascent, Vertex size, Random& random, Meter& meter) {
  OddSetFinder finder(ascent, size, random, meter);
  finder.eliminate();
  return finder.choose();
}

}  // namespace cledit::detail
