#include "branching/bounds/cycles/odd_walk.hpp"

#include <algorithm>

namespace cledit::detail {

// An even loop is cut out, and an odd one is all that is kept.
void shorten_odd_walk(std::vector<Term>& walk) {
  const auto crossings = [](auto first, auto last) {
    return std::ranges::count(first, last, kCrosses, &Term::entry);
  };
  auto end = walk.begin();
  for (const Term term : walk) {
    const auto earlier = std::ranges::find(walk.begin(), end, term.vertex, &Term::vertex);
    if (crossings(earlier, end) % 2 == 1) {
      end = std::copy(earlier, end, walk.begin());
      break;
    }
    *earlier = term;
    end = earlier + 1;
  }
  walk.erase(end - walk.begin() < 3 ? walk.begin() : end, walk.end());
  if (crossings(walk.begin(), walk.end()) != 1) return;
  std::rotate(walk.begin(), std::ranges::find(walk, kCrosses, &Term::entry) + 1, walk.end());
  for (Term& term : walk) term.entry = 0;
}

}  // namespace cledit::detail
