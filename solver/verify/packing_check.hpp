// The lower bound of a packing, and the pairs that it fixes (docs/certificates.md).
#pragma once

#include <vector>

#include "solver/verify/proof_graph.hpp"

namespace cledit::detail::verify {

struct Conflict {
  std::int64_t multiplier;  // Not negative, and in units of 2^-shift.
  std::size_t first;        // Its entries are those from here to `end`.
  std::size_t end;
};

// One unit of a conflict's vector. A vertex may occur several times.
struct Entry {
  Vertex vertex;
  int sign;
};

struct StatedPacking {
  int shift = 0;
  std::vector<Conflict> conflicts;
  std::vector<Entry> entries;
};

class PackingCheck {
 public:
  // No solution of `graph` costs less than this beyond graph.paid().
  Wide bound(const ProofGraph& graph, const StatedPacking& packing);
  // Merges and forbids the pairs on which all solutions cheaper than `target` agree. `packing` is the one
  // that bound() saw last, on this graph.
  void fix(ProofGraph& graph, const StatedPacking& packing, Weight target);

 private:
  struct Use {
    Entry entry;
    std::size_t conflict;
  };

  void gather(Vertex u, std::size_t& next_use, const StatedPacking& packing);

  Wide scaled_bound_ = 0;
  std::vector<Use> uses_;   // By vertex.
  std::vector<Wide> load_;  // The sum of y b_u b_v, for one u and each greater v.
  std::vector<unsigned char> is_loaded_;
  Group loaded_;
};

}  // namespace cledit::detail::verify
