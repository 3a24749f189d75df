// The inner loop of semidefinite vectors: one gradient step for the point of each vertex (gram.hpp).
//
// A step reads all other points twice. So a group of four points finds its directions at once, and shares
// those reads. Each thread of a team steps the groups of its own range of the vertices.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "branching/team.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

class GramPass {
 public:
  static constexpr std::size_t kRank = 32;

  // The vertices from `size` to `stride` are padding: their points are 0, and their pairs are forbidden.
  struct Field {
    std::size_t size;
    std::size_t stride;                    // A multiple of kLanes.
    std::span<const std::uint32_t> slots;  // By pair, as a symmetric matrix.
    std::span<float> points;               // By vertex.
    std::span<float> levels;               // z, by slot.
    float sigma;
    float even_share;
  };

  // Returns the work done.
  Work run(const Field& field, const Team& team);

 private:
  std::vector<float> columns_;               // The points, by direction.
  std::vector<float> moved_;                 // By vertex: its point after the step.
  std::vector<std::vector<float>> scratch_;  // For the rows of each thread's group.
};

}  // namespace cledit::detail
