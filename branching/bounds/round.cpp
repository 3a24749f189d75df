#include "branching/bounds/round.hpp"

#include <utility>

#include "kernel/techniques/ledger.hpp"

namespace cledit::detail {
namespace {

// The search of a family is cut into parts of about this much work, going by its last round.
constexpr Work kWorkPerPart = 20'000'000;
constexpr Work kFirstWorkPerSlot = 200;

}  // namespace

Work Round::search_part(Ascent& ascent, const Team& team, std::uint64_t seed, const Stop& stop) {
  Separation& family = *plan_.families.front();
  if (part_.index == 0) {
    const Work expected =
        family.last_work > 0 ? std::exchange(family.last_work, 0) : kFirstWorkPerSlot * ascent.slot_count();
    part_.count = 1 + static_cast<unsigned>(expected / kWorkPerPart);
  }
  return spend(family.technique(), [&] {
    const Work raw = family.separate(ascent, {plan_.at_root, plan_.thorough, team, seed, stop, part_});
    // A search reads the graph as much as the slots.
    const Work work = (raw + ascent.rows().with_cache_misses(raw)) / 2;
    searching_ += raw;
    family.last_work += work;
    return work + ascent.take_work();
  });
}

std::optional<double> Round::advance(Ascent& ascent, Work quota, const Team& team, Random& random,
                                     const Stop& stop, Work& work) {
  const Team own = team.resized(threads_);
  std::optional<double> estimate;
  const Work before = work;
  do {
    if (ascent.has_backlog()) {
      ascent.add_backlog(own);
    } else if (!plan_.families.empty()) {
      work += ascent.take_work();
      work += search_part(ascent, own, random.next(), stop);
      part_.index = (part_.index + 1) % part_.count;
      if (part_.index == 0) plan_.families = plan_.families.subspan(1);
    } else {
      if (!pace_) pace_ = plan_.pace_after(searching_);
      estimate = ascent.climb(*pace_, own);
    }
    work += ascent.take_work();
  } while (!estimate && work - before < quota && !stop.reached());
  return estimate;
}

}  // namespace cledit::detail
