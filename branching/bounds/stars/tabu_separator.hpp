// Finds stars and short general conflicts that a fractional point violates.
//
// With X the point as a matrix of unit diagonal and h = X b, raising b_u by 1 adds -h_u to the violation
// of b, and lowering it adds h_u - 1. So the best change is at the least or greatest entry of h. With at most
// K clusters, raising the sum of b from S also adds S / K, rounded down.
#pragma once

#include <vector>

#include "branching/bounds/ascent.hpp"
#include "branching/bounds/separation.hpp"
#include "branching/bounds/stars/point_field.hpp"

namespace cledit::detail {

inline constexpr float kLeastGainOfEnd = 0.117F;
inline constexpr int kLongestTabuConflict = 12;

class alignas(64) TabuSeparator {
 public:
  struct Effort {
    int stars;          // For each centre.
    int tabu_searches;  // How many of them start a tabu search.
    int longest_conflict = kLongestTabuConflict;
    float least_violation = kLeastViolation;
    float least_gain_of_end = kLeastGainOfEnd;
  };

  // Takes the point of `ascent` on `vertices`, which `position` inverts.
  void load(const Ascent& ascent, std::span<const Vertex> vertices, std::span<const Vertex> position);
  // Searches from its share of the centres. The multiplier of each conflict found is its violation.
  Work separate(Effort effort, Share share, Random random, const Stop& stop);
  const ConflictList<float>& found() const { return found_; }

 private:
  // What raising the sum of b from `sum` adds to the violation.
  int bonus(int sum) const { return PointField::kOne * static_cast<int>(even_share(sum, clusters_)); }
  void start_conflict();
  void change(Vertex place, int by);
  void grow_clique(Vertex first, Vertex second);
  void grow_star(Vertex centre, Vertex first_end);
  void search_with_tabu();
  void emit(std::span<const Term> terms, int violation);

  Effort effort_{};
  std::vector<char> is_due_;
  std::span<const Vertex> vertices_;
  PointField field_;
  std::vector<Term> terms_;  // By place in the field, as are best_ and tabu_.
  std::vector<Term> best_;
  std::vector<Term> named_;
  std::vector<Vertex> ends_;
  std::vector<Vertex> tabu_;
  ConflictList<float> found_;
  int violation_ = 0;
  int sum_ = 0;  // Of b.
  std::size_t clusters_ = kNoLimit;
};

}  // namespace cledit::detail
