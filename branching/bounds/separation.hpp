// Separation is the search for conflicts that the fractional point violates.
#pragma once

#include <atomic>
#include <memory>
#include <vector>

#include "branching/bounds/ascent.hpp"
#include "kernel/techniques/ledger.hpp"

namespace cledit::detail {

// A conflict costs the square of its length in every pass, so short ones pay best.
inline constexpr float kLeastViolation = 0.02F;

// One family of conflicts, sought on the graph of a node.
class Separation {
 public:
  struct Search {
    bool at_root;
    bool thorough;  // The quick ways to find conflicts have slowed down.
    const Team& team;
    std::uint64_t seed;
    const Stop& stop;
    Share part{};  // A long search comes in parts, between which the point stays as it is.
  };

  Separation() = default;
  Separation(const Separation&) = delete;
  Separation& operator=(const Separation&) = delete;
  virtual ~Separation() = default;

  virtual Technique technique() const = 0;
  // The graph has changed.
  virtual void reload() {}
  // The bound has stalled at a root. Returns whether this family had waited, and now joins in.
  virtual bool escalate() { return false; }
  // The bound is about to stall at a root. Returns whether this family had left much unsearched, and now
  // takes more time.
  virtual bool try_harder() { return false; }
  // Adds what it finds to the ascent, and returns the work done.
  virtual Work separate(Ascent& ascent, const Search& search) = 0;

  Work last_work = 0;  // Of all parts of its latest search.
};

using Separations = std::vector<std::unique_ptr<Separation>>;

// Gives each thread a separator and a share of this part of the search, as `separate(separator, share,
// random)`, and adds what they found() to the ascent. Returns the work of them all.
template <class Separator, class Separate>
Work separate_in_shares(std::vector<Separator>& separators, const Separation::Search& search, Ascent& ascent,
                        Separate separate) {
  separators.resize(search.team.size);
  std::atomic<Work> work = 0;
  search.team.run([&](Share share) {
    const Share own{search.part.index * share.count + share.index, search.part.count * share.count};
    work += separate(separators[share.index], own, Random(search.seed + share.index));
  });
  for (const Separator& separator : separators) ascent.add(separator.found(), search.team);
  return work;
}

}  // namespace cledit::detail
