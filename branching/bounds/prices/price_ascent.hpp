// Searches for the least prices under which no known set is underpriced, by proximal coordinate ascent.
//
// Each set has a multiplier, and each vertex the level  z = p0 + sigma (the multipliers of its sets - 1). Its
// price is z clipped at 0. At the optimum the multipliers are a fractional choice of disjoint sets.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "branching/bounds/warm_start.hpp"
#include "branching/team.hpp"
#include "kernel/model/graph.hpp"
#include "kernel/proof/prices.hpp"
#include "kernel/support/pair_index.hpp"
#include "kernel/support/random.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

inline constexpr float kLeastShare = 0.02F;

class PriceAscent {
 public:
  // Prices count in `unit`.
  PriceAscent(const Graph& graph, double unit);

  // `set` ascends. Returns whether it is new.
  bool add_set(std::span<const Vertex> set);
  // Also starts from prices at which each cluster is worth just its charge.
  void add_solution(const Clustering& clustering);
  // In these two, vertex i of the graph is order[i].
  void load(const PriceStart& start, std::span<const Vertex> order);
  // The price of a vertex then includes its floor, and half of each toll of its odd sets.
  PriceStart save(std::span<const Vertex> order) const;
  void add_odd_sets(const SetList& odd_sets);
  // The least prices of the last vertices, in the units of `shift`.
  void set_floors(std::span<const Weight> floors, int shift);
  // Returns the work done.
  Work climb(const Team& team, const Stop& stop);
  // Drops the sets that have long been overpriced.
  Work drop_idle();

  // The order is left to the caller.
  void round_prices(Prices& prices) const;
  // The sum of the prices and tolls, in weights.
  double total() const;

  const SetList& odd_sets() const { return odd_sets_; }
  std::size_t set_count() const { return rows_.size(); }
  std::span<const Vertex> set(std::size_t i) const { return slots_[i].first(rows_[i].size); }
  // How much of the set the fractional solution takes, from 0 to about 1.
  float share(std::size_t i) const { return static_cast<float>(rows_[i].multiplier); }
  double value(std::size_t i) const { return rows_[i].value; }
  std::size_t bytes() const { return 8 * slots_.member_count() + 100 * rows_.size(); }

 private:
  struct Row {
    double value;
    double multiplier = 0;
    double before = 0;  // Its multiplier before the climb at hand.
    double sum = 0;     // Of its multipliers in that climb.
    std::uint32_t size;
    std::uint32_t idle_rounds = 0;
  };

  void drop_idle_tolls();
  void append_slots(std::span<const Vertex> set);
  void rebuild(const std::function<bool(const Row&)>& is_kept);
  void make_pass(std::span<const std::uint32_t> rows);
  void restart_from_mean(std::span<const double> price_sums, int count,
                         std::span<const double> prices_before);
  void recentre(Share share);
  double cost_of_slot(std::size_t slot) const;
  double floor_of(std::span<const Vertex> set) const;

  const Graph& graph_;
  double unit_;
  double sigma_;
  std::vector<Row> rows_;
  SetList slots_;  // Of each row: its vertices, and then an odd set for each toll that it pays.
  KeyTable known_;
  SetList odd_sets_;
  SetList odd_sets_of_;
  std::vector<unsigned> idle_tolls_;  // For each odd set, the rounds since it last had a toll.
  std::vector<double> centre_;  // By slot: the vertices, and then the odd sets. Between climbs, the prices.
  std::vector<double> levels_;
  std::vector<Weight> floors_;  // Levels and values count from these, where there are any.
  double floor_unit_ = 0;
  std::vector<Vertex> scratch_;
};

}  // namespace cledit::detail
