#include "branching/bounds/prices/odd_sets.hpp"

#include <algorithm>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "branching/bounds/cycles/paths.hpp"
#include "branching/bounds/prices/price_ascent.hpp"

namespace cledit::detail {
namespace {

constexpr float kOddSetHop = 0.005F;
constexpr float kOddSetViolation = 0.05F;
constexpr unsigned kOddSetWorkPerSet = 1000;

class OddSetFinder {
 public:
  OddSetFinder(const PriceAscent& ascent, Vertex size, Meter& meter) : meter_(meter), size_(size) {
    SetList sets;
    for (std::size_t i = 0; i < ascent.set_count(); ++i) {
      if (ascent.share(i) < kLeastShare || ascent.share(i) > 1 - kLeastShare) continue;
      sets.add(ascent.set(i));
      shares_.push_back(ascent.share(i));
    }
    sets_of_ = sets.transposed(size);
    members_in_.resize(sets.size());
    link_pairs(sets);
    for (std::size_t i = 0; i < ascent.odd_sets().size(); ++i)
      known_.emplace(ascent.odd_sets()[i].begin(), ascent.odd_sets()[i].end());
    meter.count(10 * ascent.set_count() + 10 * std::size_t{size});
  }

  // An odd cycle through v is a path between its two copies.
  void search_from(Vertex v) {
    if (network_.steps(v).empty() || is_used_[v] != 0) return;
    if (!finder_.find(network_, {v, size_ + v}, {kOddSetHop, 1, 0}, meter_)) return;
    std::vector<Vertex> set;
    for (const Vertex copy : finder_.vertices()) set.push_back(copy % size_);
    std::sort(set.begin(), set.end());
    set.erase(std::unique(set.begin(), set.end()), set.end());
    if (set.size() % 2 == 0 || violation(set) < kOddSetViolation || !known_.insert(set).second) return;
    for (const Vertex u : set) is_used_[u] = static_cast<char>(set.size() > 3);
    found_.add(set);
  }

  SetList take() { return std::move(found_); }

 private:
  // A cycle of pairs that are each together x times is violated if the lengths 1 - 2x add up to less than 1.
  void link_pairs(const SetList& sets) {
    std::vector<Link> links;
    std::vector<float> together(size_);
    std::vector<Vertex> partners;
    for (Vertex u = 0; u < size_; ++u) {
      float own = 0;
      for (const Vertex set : sets_of_[u]) {
        own += shares_[set];
        for (const Vertex v : sets[set]) {
          if (v > u && std::exchange(together[v], together[v] + shares_[set]) == 0) partners.push_back(v);
        }
        meter_.count(3 * sets[set].size());
      }
      for (const Vertex v : partners) {
        const float x = std::exchange(together[v], 0);
        // Two vertices that are nearly always together act as one.
        if (x > 0.8F * own || x < 2 * kLeastShare) continue;
        links.push_back({u, size_ + v, std::max(0.0F, 1 - 2 * x)});
        links.push_back({size_ + u, v, links.back().length});
      }
      partners.clear();
    }
    network_.assign(2 * size_, links);
    is_used_.resize(size_);
  }

  float violation(std::span<const Vertex> odd_set) {
    const std::size_t pairs = odd_set.size() / 2;
    auto violation = -static_cast<float>(pairs);
    for (const Vertex v : odd_set) {
      for (const Vertex set : sets_of_[v]) violation += ++members_in_[set] % 2 == 0 ? shares_[set] : 0;
    }
    for (const Vertex v : odd_set) {
      for (const Vertex set : sets_of_[v]) members_in_[set] = 0;
    }
    return violation;
  }

  Meter& meter_;
  Vertex size_;
  std::vector<float> shares_;  // Of the sets that are taken in part.
  SetList sets_of_;
  std::vector<Vertex> members_in_;
  Network network_;  // Two copies of each vertex, with each link from one side to the other.
  PathFinder finder_;
  std::vector<char> is_used_;
  std::set<std::vector<Vertex>> known_;
  SetList found_;
};

}  // namespace

SetList find_odd_sets(const PriceAscent& ascent, Vertex size, Random& random, Meter& meter) {
  OddSetFinder finder(ascent, size, meter);
  const Work most_work = meter.work() + kOddSetWorkPerSet * ascent.set_count();
  const Vertex first = random.below(size);
  for (Vertex i = 0; i < size && meter.work() < most_work && !meter.stopped(); ++i)
    finder.search_from((first + i) % size);
  return finder.take();
}

}  // namespace cledit::detail
