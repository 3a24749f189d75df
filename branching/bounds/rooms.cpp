#include "branching/bounds/rooms.hpp"

#include <algorithm>
#include <vector>

#include "branching/bounds/cycles/paths.hpp"

namespace cledit::detail {
namespace {

// Sets the entries of a room whose vertices are there, and puts its partners in order.
void fill_room(std::vector<Term>& room, const WorkingGraph& graph) {
  std::ranges::sort(room.begin() + 1, room.end(), {}, &Term::vertex);
  for (Term& term : room) term.entry = static_cast<std::int32_t>(graph.members(term.vertex));
  room.front().entry = kRoom + static_cast<std::int32_t>(graph.cluster_limits().largest) - room.front().entry;
}

}  // namespace

// Each edge is a partner whatever its x, so that a vertex mostly finds the same row again.
Work Rooms::separate(Ascent& ascent, const Search& search) {
  if (search.part.index > 0 || !graph_.cluster_limits().has_size()) return 0;
  std::vector<Link> links;
  for (std::size_t slot = 0; slot < ascent.slot_count(); ++slot) {
    const auto [u, v, x] = ascent.value(slot);
    if (x > kLeastViolation || ascent.rows().weight(slot) > 0) links.push_back({u, v, x});
  }
  Network partners;
  partners.assign(graph_.capacity(), links);
  ConflictList<float> found;
  std::vector<Term> room;
  Meter meter(search.stop);
  for (const Vertex v : graph_.vertices()) {
    if (meter.stopped()) break;
    room.assign(1, {v, 0});
    float size = static_cast<float>(graph_.members(v));
    for (const Network::Step& partner : partners.steps(v)) {
      room.push_back({partner.to, 0});
      size += partner.length * static_cast<float>(graph_.members(partner.to));
    }
    meter.count(5 * room.size());
    const float violation = size - static_cast<float>(graph_.cluster_limits().largest);
    if (violation < kLeastViolation) continue;
    fill_room(room, graph_);
    found.add(room, violation);
  }
  ascent.add(found, search.team);
  return meter.work() + 5 * ascent.slot_count();
}

ConflictList<double> with_rooms_renewed(const ConflictList<double>& conflicts, const WorkingGraph& graph) {
  ConflictList<double> renewed;
  std::vector<Term> terms;
  for (std::size_t i = 0; i < conflicts.size(); ++i) {
    terms.assign(conflicts.terms(i).begin(), conflicts.terms(i).end());
    if (kind_of(terms) == ConflictKind::kRoom) {
      if (!graph.cluster_limits().has_size()) continue;
      fill_room(terms, graph);
    }
    renewed.add(terms, conflicts.multiplier(i));
  }
  return renewed;
}

}  // namespace cledit::detail
