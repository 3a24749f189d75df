// The inner loop of the fractional packing: one coordinate step for each conflict.
//
// Conflicts are short and of many lengths, so a loop over one of them spends its time in mispredicted
// branches and horizontal sums. Here 16 conflicts of about equal length step at once, one to a lane.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "branching/bounds/rows.hpp"
#include "branching/team.hpp"
#include "kernel/support/random.hpp"
#include "kernel/support/vectorized.hpp"

namespace cledit::detail {

class alignas(64) Stepper {
 public:
  template <class T>
  using Lanes = std::array<T, kLanes>;
  struct alignas(64) Column {
    Lanes<Cell> cells;
  };
  // The scales of the slots of a column.
  struct alignas(64) ScaleColumn {
    Lanes<float> scales;
  };
  struct Batch {
    Lanes<float> multiplier;
    Lanes<float> mean;
    Lanes<float> right_side;
    Lanes<float> clipped_curvature;
    Lanes<float> least_curvature;
    Lanes<std::uint32_t> row;
    std::size_t first;
    std::size_t length;
  };

  // Deals its share of the rows that have live cells into batches, at random among those of equal length.
  // `scales` is empty, or holds a factor on sigma for each slot.
  void deal(std::span<const Row> rows, std::span<const Cell> cells, std::span<const float> scales,
            Share share, Random random);
  // Copies the cells into some more of those batches, and returns their number. A pass needs all to be
  // filled.
  std::size_t fill_batches(std::span<const Row> rows, std::span<const Cell> cells);
  bool is_filled() const { return filled_ == batches_.size(); }
  // The live cells that it was dealt.
  std::size_t cell_count() const { return cell_count_; }
  // Shortens the steps of the batches that are dealt with scales from now on.
  void set_damping(float damping) { damping_ = damping; }
  // `levels` holds z = x0 + sigma r for each slot; the point x is z clipped to [0, 1].
  void make_pass(std::span<float> levels, float sigma);
  // Moves each mean towards its multiplier by `rate`.
  void average(float rate);
  // Writes the multipliers back.
  void collect(std::span<Row> rows) const;

 private:
  void fill_scales(Batch& batch);
  void fill(Batch& batch, std::span<const Row> rows, std::span<const Cell> cells);

  // A row that would leave most lanes empty steps alone.
  struct LongRow {
    std::uint32_t index;
    Row row;
    std::span<const Cell> cells;
  };

  std::vector<LongRow> long_rows_;
  std::vector<Batch> batches_;
  std::size_t filled_ = 0;
  std::vector<Column> columns_;
  std::span<const float> scales_;
  std::size_t cell_count_ = 0;
  float damping_ = 1;
  std::vector<ScaleColumn> scale_columns_;
  struct Member {
    std::uint32_t row;
    std::uint32_t cells;
  };
  std::vector<Member> members_;
  std::vector<std::uint32_t> shuffled_;
  std::vector<std::uint32_t> order_;
  std::vector<std::uint32_t> next_of_length_;
};

}  // namespace cledit::detail
