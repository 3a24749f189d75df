#include "branching/bounds/warm_start.hpp"

#include <algorithm>

namespace cledit::detail {
namespace {

// Merged vertices add their entries.
void rename_terms(std::span<const Term> terms, std::span<const Vertex> image, std::vector<Term>& renamed) {
  renamed.clear();
  for (const Term& term : terms) {
    const Vertex v = image[term.vertex];
    if (v == kNoVertex) continue;
    const auto same =
        std::find_if(renamed.begin(), renamed.end(), [v](const Term& t) { return t.vertex == v; });
    if (same == renamed.end()) {
      renamed.push_back({v, term.entry});
    } else {
      same->entry += term.entry;
    }
  }
  std::erase_if(renamed, [](const Term& term) { return term.entry == 0; });
}

}  // namespace

WarmStart WarmStart::renamed(std::span<const Vertex> image) const {
  WarmStart result;
  result.sigma = sigma;
  result.unit = unit;
  std::vector<Term> terms;
  for (std::size_t i = 0; i < conflicts.size(); ++i) {
    rename_terms(conflicts.terms(i), image, terms);
    if (terms.size() > 1) result.conflicts.add(terms, conflicts.multiplier(i));
  }
  for (const PairValue& value : point) {
    const Vertex u = image[value.u];
    const Vertex v = image[value.v];
    if (u != v && u != kNoVertex && v != kNoVertex) result.point.push_back({u, v, value.x});
  }
  return result;
}

}  // namespace cledit::detail
