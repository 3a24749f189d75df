// Low-rank semidefinite programming (Burer and Monteiro 2003).
//
// Semidefinite vectors in the ascent (kernel/proof/packing.hpp). Taken together they give each of some
// vertices a point in kRank dimensions.
//
// The bound loses the squared length of each point, and a pair's reduced weight gains twice the product of
// its two. That is the dual of "x is positive semidefinite", of low rank, so no eigenvalues are needed. A
// step moves one point against the sum of all points, each weighted by its x to that one. With at most K
// clusters, x - 1 / K takes the place of x.
#pragma once

#include <span>
#include <vector>

#include "branching/bounds/rows.hpp"
#include "branching/bounds/semidefinite/gram_pass.hpp"
#include "kernel/support/random.hpp"

namespace cledit::detail {

class Gram {
 public:
  static constexpr std::size_t kRank = GramPass::kRank;

  // Makes a slot for each pair of `vertices`. `start` is what save() gave, with the vertices as they are
  // named now, or empty. Weights count in `unit`. After a stop it lacks pairs, and must not be used.
  Gram(std::span<const Vertex> vertices, RowStore& rows, std::span<const float> start, double unit,
       const Stop& stop);
  // kRank numbers for each vertex below `capacity`.
  std::vector<float> save(Vertex capacity) const;

  // Those that have a point in what save() gave.
  static std::vector<Vertex> vertices_of(std::span<const float> saved);

  // Adds to each slot what the vectors add to its reduced weight.
  void add_to(std::span<float> reduced, const Team& team) const;
  // The same for what rounded() gave. It adds less than 2^59 to each slot.
  void add_exactly(const SemidefiniteVectors& rounded, std::span<std::int64_t> reduced,
                   const Team& team) const;
  // A direction in which all points are 0 would stay so. This changes the reduced weights.
  void stir(Random& random);
  // Steps each point once, and moves z along. Returns the work done.
  Work make_pass(std::span<float> levels, float sigma, const Team& team);
  void average(float rate);
  // What the points take off the bound, on average.
  double loss() const { return loss_; }
  // The averaged points in integers, whose products count in units of 2^-shift.
  SemidefiniteVectors rounded(int shift) const;

 private:
  template <class Visit>
  void for_each_row(const Team& team, Visit visit) const;

  std::vector<Vertex> vertices_;
  double unit_;
  float even_share_;  // 1 / K, or 0.
  std::size_t stride_;
  std::vector<std::uint32_t> slots_;  // By pair, as a matrix.
  std::vector<float> points_;         // By vertex.
  std::vector<float> mean_;
  double loss_ = 0;
  GramPass pass_;
};

}  // namespace cledit::detail
