#include "branching/nodes/indecision.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace cledit::detail {
namespace {

constexpr float kDecidedWithin = 0.02F;
// Where very heavy pairs tie, the gap is too small to show beside them, and they have to be settled first.
constexpr float kLeastRoom = 0.001F;

// As Ascent::loads(), but each conflict counts by the room that `incumbent` leaves in it, plus the mean room.
std::vector<float> loads_by_room(const RowStore& rows, const Clustering& incumbent) {
  std::vector<char> is_together(rows.slot_count());
  for (std::size_t slot = 0; slot < rows.slot_count(); ++slot)
    is_together[slot] = static_cast<char>(incumbent[rows.ends(slot).u] == incumbent[rows.ends(slot).v]);
  std::vector<float> rooms;
  double gap = 1e-9;
  double multipliers = 1e-9;
  for (const Row& row : rows.all()) {
    int room = row.right_side;
    for (const Cell cell : rows.cells(row)) room += is_together[slot_of(cell)] * coefficient_of(cell);
    rooms.push_back(static_cast<float>(std::max(room, 0)));
    gap += row.mean * rooms.back();
    multipliers += row.mean;
  }
  const auto mean_room = kLeastRoom + static_cast<float>(gap / multipliers);
  return rows.loads([&](std::size_t i) { return rows.all()[i].mean * (mean_room + rooms[i]); });
}

// The room of one conflict says little about its own pairs, since the incumbent is one of many that tie. So
// each pair's load is only scaled by the mean room of the conflicts at its two ends.
void scale_by_room(std::span<float> loads, const RowStore& rows, const Clustering& incumbent) {
  const std::vector<float> by_room = loads_by_room(rows, incumbent);
  std::vector<double> rooms(incumbent.size());
  std::vector<double> totals(incumbent.size(), 1e-9);
  for (std::size_t slot = 0; slot < loads.size(); ++slot) {
    for (const Vertex end : {rows.ends(slot).u, rows.ends(slot).v}) {
      rooms[end] += by_room[slot];
      totals[end] += loads[slot];
    }
  }
  for (std::size_t slot = 0; slot < loads.size(); ++slot) {
    const auto [u, v] = rows.ends(slot);
    loads[slot] *= static_cast<float>((rooms[u] + rooms[v]) / (totals[u] + totals[v]));
  }
}

}  // namespace

Indecision::Indecision(const Ascent& ascent, const Clustering& incumbent)
    : ascent_(ascent), loads_(ascent.loads()) {
  if (!ascent.has_semidefinite()) {
    scale_by_room(loads_, ascent.rows(), incumbent);
    return;
  }
  for (std::size_t slot = 0; slot < loads_.size(); ++slot) {
    const auto [u, v, x] = ascent.value(slot);
    ends_.resize(std::max<std::size_t>({ends_.size(), u + 1, v + 1}));
    for (const Vertex end : {u, v}) {
      ends_[end].load += loads_[slot] * x;
      ends_[end].doubt += std::abs(static_cast<double>(ascent.rows().weight(slot))) * x * (1 - x);
    }
  }
}

double Indecision::operator()(Vertex u, Vertex v) const {
  const std::size_t slot = ascent_.rows().find_slot(u, v);
  if (slot >= loads_.size()) return 0;
  const double x = std::clamp(ascent_.value(slot).x, 0.0F, 1.0F);
  const double load = 1e-3 + loads_[slot];
  if (ends_.empty()) return (1e-4 + x * (1 - x)) * load;
  const double doubt = std::sqrt(std::sqrt(ends_[u].doubt * ends_[v].doubt));
  return (1e-4 + x * std::sqrt(x * (1 - x))) * load * std::min(ends_[u].load, ends_[v].load) * doubt;
}

std::optional<Pair> most_undecided_pair(const Ascent& ascent, const Clustering& incumbent) {
  const Indecision indecision(ascent, incumbent);
  std::optional<Pair> best;
  double best_score = 0;
  for (std::size_t slot = 0; slot < ascent.slot_count(); ++slot) {
    const auto [u, v, x] = ascent.value(slot);
    const double score = std::min(x, 1 - x) > kDecidedWithin ? indecision(u, v) : 0;
    if (score <= best_score) continue;
    best = {u, v};
    best_score = score;
  }
  return best;
}

}  // namespace cledit::detail
