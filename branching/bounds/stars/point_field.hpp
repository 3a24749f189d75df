// The product h = X b of a fractional point with a vector that changes one entry at a time, and the least and
// the greatest entry of h. X has a unit diagonal, and is in fixed point.
//
// If X is sparse, it is kept as lists, and only the vertices that the changes have reached have a place in h.
// Otherwise it is a matrix, and each vertex is its own place.
#pragma once

#include <span>
#include <vector>

#include "branching/bounds/ascent.hpp"

namespace cledit::detail {

inline constexpr Vertex kMostDenseVertices = 8192;

class PointField {
 public:
  static constexpr int kOne = 1 << 10;
  static constexpr int fixed_point(float x) { return static_cast<int>(x * (2 * kOne) + 1) / 2; }

  struct Extreme {
    Vertex place;
    int value;
  };

  // Takes the point of `ascent` on `size` vertices, which `position` numbers.
  void load(const Ascent& ascent, Vertex size, std::span<const Vertex> position);
  // The other vertices whose x with v is above `least`.
  void find_near(Vertex v, int least, std::vector<Vertex>& near) const;

  // Sets b to 0.
  void clear();
  Vertex place_of(Vertex v);
  Vertex vertex_at(Vertex place) const { return is_matrix_ ? place : reached_[place]; }
  int value(Vertex place) const { return words_[place] >> kPlaceBits; }
  // Adds `by` to b at this place, and finds the extremes anew.
  void add(Vertex place, int by);
  // A barred place is left out of the extremes from the next add() on.
  void set_barred(Vertex place, bool is_barred) { barred_[place] = is_barred ? kBarred : 0; }
  Extreme least() const { return extreme(least_); }
  Extreme greatest() const { return extreme(greatest_); }
  // Whether the extremes are of any place, since not all are barred.
  bool has_extremes() const { return least_ < kBarred / 2; }

  Work take_work() { return std::exchange(work_, 0); }

 private:
  // A value sits above its place in each word, so that a minimum carries its own position.
  static constexpr int kPlaceBits = 13;
  static constexpr std::int32_t kBarred = 1 << 30;
  static_assert(kMostDenseVertices == 1 << kPlaceBits);

  struct Link {
    Vertex to;
    std::int32_t word;
  };

  static Extreme extreme(std::int32_t word) {
    return {static_cast<Vertex>(word) & (kMostDenseVertices - 1), word >> kPlaceBits};
  }
  std::span<const Link> links(Vertex v) const {
    return {links_.data() + first_[v], first_[v + 1] - first_[v]};
  }
  void add_links(Vertex v, int by);

  Vertex size_ = 0;
  bool is_matrix_ = true;
  std::size_t stride_ = 0;
  std::vector<std::int32_t> matrix_;
  std::vector<std::size_t> first_;
  std::vector<Link> links_;
  std::vector<Vertex> reached_;  // By place.
  std::vector<Vertex> places_;   // By vertex.
  std::vector<std::int32_t> words_;
  std::vector<std::int32_t> barred_;
  std::int32_t least_ = 0;
  std::int32_t greatest_ = 0;
  Work work_ = 0;
};

}  // namespace cledit::detail
