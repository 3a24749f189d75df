#include "branching/bounds/warm_start.hpp"

#include <algorithm>

#include "branching/bounds/cycles/odd_walk.hpp"
#include "branching/bounds/set_index.hpp"

namespace cledit::detail {
namespace {

// Gives conflicts the names of their vertices after a merge.
class Renamer {
 public:
  explicit Renamer(std::span<const Vertex> image) : image_(image), place_(image.size(), kNoVertex) {}

  // Empty if nothing of use is left.
  std::span<const Term> operator()(std::span<const Term> conflict) {
    terms_.clear();
    return rename(conflict) ? std::span<const Term>(terms_) : std::span<const Term>();
  }

 private:
  bool rename(std::span<const Term> conflict) {
    const ConflictKind kind = kind_of(conflict);
    if (kind == ConflictKind::kVector) return rename_vector(conflict);
    if (kind == ConflictKind::kCycle) return rename_cycle(conflict);
    return kind == ConflictKind::kRoom ? rename_room(conflict) : rename_odd_cycle(conflict);
  }

  bool holds(Vertex v) const { return place_[v] < terms_.size() && terms_[place_[v]].vertex == v; }

  void append(Term term) {
    place_[term.vertex] = static_cast<Vertex>(terms_.size());
    terms_.push_back(term);
  }

  // Merged vertices add their entries.
  bool rename_vector(std::span<const Term> conflict) {
    for (const Term& term : conflict) {
      const Vertex v = image_[term.vertex];
      if (v == kNoVertex) continue;
      if (holds(v)) {
        terms_[place_[v]].entry += term.entry;
      } else {
        append({v, term.entry});
      }
    }
    std::erase_if(terms_, [](const Term& term) { return term.entry == 0; });
    // A vector whose entries have grown large is stiff, and seldom of use again.
    const auto has_grown = [](const Term& term) { return std::abs(term.entry) > kLargestTabuEntry; };
    const bool is_stiff = std::any_of(terms_.begin(), terms_.end(), has_grown) &&
                          std::none_of(conflict.begin(), conflict.end(), has_grown);
    return terms_.size() > 1 && !is_stiff;
  }

  // A path that comes back to a vertex loses the loop.
  bool rename_cycle(std::span<const Term> conflict) {
    for (const Term& term : conflict) {
      const Vertex v = image_[term.vertex];
      if (v == kNoVertex) return false;
      if (holds(v)) {
        terms_.resize(place_[v] + 1);
      } else {
        append({v, 0});
      }
    }
    return terms_.size() > 2;
  }

  bool rename_odd_cycle(std::span<const Term> conflict) {
    for (const Term& term : conflict) terms_.push_back({image_[term.vertex], term.entry});
    if (std::ranges::count(terms_, kNoVertex, &Term::vertex) > 0) return false;
    shorten_odd_walk(terms_);
    return !terms_.empty();
  }

  // Its entries are then out of date.
  bool rename_room(std::span<const Term> conflict) {
    if (image_[conflict.front().vertex] == kNoVertex) return false;
    for (const Term& term : conflict) {
      if (const Vertex v = image_[term.vertex]; v != kNoVertex && !holds(v)) append({v, term.entry});
    }
    return terms_.size() > 1;
  }

  std::span<const Vertex> image_;
  std::vector<Vertex> place_;  // In terms_, if the vertex is there.
  std::vector<Term> terms_;
};

}  // namespace

PriceStart PriceStart::renamed(std::span<const Vertex> image, Vertex size) const {
  PriceStart result{{}, shares, std::vector<double>(size)};
  for (Vertex v = 0; v < prices.size(); ++v) {
    if (image[v] != kNoVertex) result.prices[image[v]] += prices[v];
  }
  std::vector<Vertex> members;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    members.clear();
    for (const Vertex v : sets[i]) members.push_back(image[v]);
    std::erase(members, kNoVertex);
    std::sort(members.begin(), members.end());
    result.sets.add({members.begin(), std::unique(members.begin(), members.end())});
  }
  // Two members that are merged always pay a toll together, so both leave the odd set.
  for (std::size_t i = 0; i < odd_sets.size(); ++i) {
    members.clear();
    for (const Vertex v : odd_sets[i]) {
      if (image[v] != kNoVertex && std::erase(members, image[v]) == 0) members.push_back(image[v]);
    }
    if (members.size() % 2 == 0 || members.size() == 1) continue;
    std::sort(members.begin(), members.end());
    result.odd_sets.add(members);
    result.tolls.push_back(tolls[i]);
  }
  return result;
}

WarmStart WarmStart::renamed(std::span<const Vertex> image) const {
  WarmStart result;
  result.sigma = sigma;
  result.unit = unit;
  Renamer rename(image);
  for (std::size_t i = 0; i < conflicts.size(); ++i) {
    if (const std::span<const Term> terms = rename(conflicts.terms(i)); !terms.empty())
      result.conflicts.add(terms, conflicts.multiplier(i));
  }
  for (const PairValue& value : point) {
    const Vertex u = image[value.u];
    const Vertex v = image[value.v];
    if (u != v && u != kNoVertex && v != kNoVertex) result.point.push_back({u, v, value.x});
  }
  result.semidefinite.resize(semidefinite.size());
  for (std::size_t at = 0, rank = semidefinite.empty() ? 0 : semidefinite.size() / image.size();
       at < semidefinite.size(); ++at) {
    if (const Vertex v = image[at / rank]; v != kNoVertex)
      result.semidefinite[v * rank + at % rank] += semidefinite[at];
  }
  return result;
}

std::vector<WarmStart> WarmStart::dealt(std::span<const std::vector<Vertex>> sets, Vertex capacity) const {
  const SetIndex index(sets, capacity);
  std::vector<WarmStart> starts(sets.size(), {{}, {}, sigma, unit});
  std::vector<Term> terms;
  for (std::size_t i = 0; i < conflicts.size(); ++i) {
    terms.assign(conflicts.terms(i).begin(), conflicts.terms(i).end());
    if (const std::optional<Vertex> set = index.localize(terms))
      starts[*set].conflicts.add(terms, conflicts.multiplier(i));
  }
  for (const PairValue& value : point) {
    terms = {{value.u, 0}, {value.v, 0}};
    if (const std::optional<Vertex> set = index.localize(terms))
      starts[*set].point.push_back({terms[0].vertex, terms[1].vertex, value.x});
  }
  return starts;
}

}  // namespace cledit::detail
