#include "kernel/working/sparse_graph.hpp"

#include <algorithm>
#include <utility>

#include "kernel/model/clustering.hpp"
#include "kernel/model/unions.hpp"
#include "kernel/working/blocks.hpp"
#include "kernel/working/row_sum.hpp"

namespace cledit::detail {

SparseGraph::SparseGraph(const Graph& graph)
    : WorkingGraph(graph.size()), whole_(&graph), lists_(std::shared_ptr<void>(), &graph) {}

std::size_t SparseGraph::trail_bytes() const {
  std::size_t bytes = 0;
  for (const Snapshot& snapshot : trail_)
    bytes += sizeof(Arc) * snapshot.lists->arc_count() + 20 * std::size_t{capacity()};
  return bytes;
}

std::vector<Pair> SparseGraph::edges() const {
  std::vector<Pair> edges;
  lists_->for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (weight > 0) edges.push_back({u, v});
  });
  return edges;
}

// If unlisted pairs are forbidden, a pair leaves the lists when it is forbidden.
std::vector<Pair> SparseGraph::forbidden_pairs() const {
  if (lists_->missing() != kForbidden) return WorkingGraph::forbidden_pairs();
  const std::vector<Vertex> image = images();
  std::vector<Pair> pairs;
  whole_->for_each_pair([&](Vertex first, Vertex second, Weight) {
    const auto [u, v] = std::minmax(image[first], image[second]);
    if (u != v && v != kNoVertex && weight(u, v) == kForbidden) pairs.push_back({u, v});
  });
  return pairs;
}

std::vector<Piece> SparseGraph::small_pieces() const {
  const Clustering component = components(*lists_);
  std::vector<Vertex> piece_of(capacity(), kNoVertex);
  std::vector<Piece> pieces;
  for (const Vertex v : vertices_) {
    Vertex& piece = piece_of[component[v]];
    if (piece == kNoVertex) {
      piece = static_cast<Vertex>(pieces.size());
      pieces.emplace_back();
    }
    pieces[piece].vertices.push_back(v);
  }
  if (pieces.size() == 1 && lists_->missing() == 0 && cluster_limits().is_free())
    return small_blocks(*lists_);
  std::stable_sort(pieces.begin(), pieces.end(),
                   [](const Piece& a, const Piece& b) { return a.vertices.size() < b.vertices.size(); });
  if (!pieces.empty()) pieces.pop_back();
  return pieces;
}

// An anchor may have a row far longer than its piece, so the shorter of the two is walked.
Graph SparseGraph::extract(std::span<const Vertex> part) const {
  std::vector<WeightedPair> pairs;
  std::vector<Vertex> bulk;
  for (Vertex i = 0; i < part.size(); ++i) {
    bulk.push_back(lists_->bulk(part[i]));
    if (lists_->arcs(part[i]).size() > part.size()) {
      for (Vertex j = i + 1; j < part.size(); ++j) pairs.push_back({i, j, weight(part[i], part[j])});
      continue;
    }
    auto next = part.begin() + i;
    for (const Arc& arc : lists_->arcs(part[i])) {
      next = std::lower_bound(next, part.end(), arc.to);
      if (next != part.end() && *next == arc.to)
        pairs.push_back({i, static_cast<Vertex>(next - part.begin()), arc.weight});
    }
  }
  Graph graph(static_cast<Vertex>(part.size()), pairs, lists_->missing(), std::move(bulk));
  graph.limit_clusters_as(*lists_, part);
  return graph;
}

bool SparseGraph::fix(const Fixings& fixings) {
  Unions unions(capacity());
  for (const auto [u, v] : fixings.together) unions.join(u, v);
  const Clustering group = unions.clustering();
  Clustering leader(capacity(), kNoVertex);
  Clustering group_of(capacity(), kNoVertex);
  for (const Vertex v : vertices_) {
    if (leader[group[v]] == kNoVertex) leader[group[v]] = v;
    parent_[v] = group_of[v] = leader[group[v]];
    is_settled_[v] = false;
  }
  return rebuild(group_of, fixings.apart);
}

void SparseGraph::settle(std::span<const Placement> placements, Weight cost) {
  Clustering group_of(capacity(), kNoVertex);
  for (const Vertex v : vertices_) group_of[v] = v;
  for (const auto [v, leader] : placements) {
    parent_[v] = leader;
    is_settled_[v] = true;
    group_of[v] = kNoVertex;
  }
  rebuild(group_of, {});
  paid_ += cost;
}

// Sums the rows of each group into that of its least vertex, and drops the vertices of no group. Between two
// groups, the edges that their sum no longer shows are paid.
bool SparseGraph::rebuild(const Clustering& group_of, std::span<const Pair> apart) {
  const Graph& old = *lists_;
  std::vector<Vertex> bulk(capacity());
  std::vector<Vertex> members(old.cluster_limits().has_size() ? capacity() : 0);
  std::vector<Vertex> next_member(capacity(), kNoVertex);
  for (const Vertex v : vertices_) {
    if (group_of[v] == kNoVertex) continue;
    bulk[group_of[v]] += old.bulk(v);
    if (!members.empty() && (members[group_of[v]] += old.members(v)) > old.cluster_limits().largest)
      return false;
    if (group_of[v] != v) next_member[v] = std::exchange(next_member[group_of[v]], v);
  }
  std::vector<std::pair<Vertex, Vertex>> barred;
  for (const auto [u, v] : apart) {
    if (group_of[u] == group_of[v]) return false;
    barred.emplace_back(std::minmax(group_of[u], group_of[v]));
  }
  std::sort(barred.begin(), barred.end());
  auto next_barred = barred.begin();
  std::erase_if(vertices_, [&](Vertex v) { return group_of[v] != v; });

  std::vector<WeightedPair> pairs;
  pairs.reserve(old.arc_count() / 2);
  RowSum row;
  for (const Vertex group : vertices_) {
    Weight unlisted_inside = Weight{bulk[group]} * bulk[group];
    for (Vertex v = group; v != kNoVertex; v = next_member[v]) {
      unlisted_inside -= Weight{old.bulk(v)} * old.bulk(v);
      for (const Arc& arc : old.arcs(v)) {
        const Vertex other = group_of[arc.to];
        const Weight input_pairs = Weight{old.bulk(v)} * old.bulk(arc.to);
        if (other == group) {
          unlisted_inside -= input_pairs;
          if (v < arc.to) paid_ = add_costs(paid_, cost_together(arc.weight));
        } else if (other > group && other != kNoVertex) {
          row.add(other, arc.weight, input_pairs);
        }
      }
    }
    paid_ = add_costs(paid_, -repeated(old.missing(), unlisted_inside / 2));
    if (paid_ == kInfinite) return false;
    for (; next_barred != barred.end() && next_barred->first == group; ++next_barred)
      row.add(next_barred->second, kForbidden, 0);
    for (const RowSum::Entry& entry : row.entries()) {
      const Weight weight = entry.total(old.missing(), Weight{bulk[group]} * bulk[entry.target]);
      pairs.push_back({group, entry.target, weight});
      paid_ += entry.edges - cost_apart(weight);
    }
    row.clear();
  }
  Graph lists(capacity(), pairs, old.missing(), std::move(bulk));
  lists.limit_clusters(old.cluster_limits(), std::move(members));
  lists_ = std::make_shared<const Graph>(std::move(lists));
  return true;
}

std::size_t SparseGraph::mark() {
  trail_.push_back({lists_, vertices_, parent_, paid_});
  return trail_.size() - 1;
}

void SparseGraph::undo(std::size_t mark) {
  Snapshot& snapshot = trail_[mark];
  lists_ = std::move(snapshot.lists);
  vertices_ = std::move(snapshot.vertices);
  parent_ = std::move(snapshot.parent);
  paid_ = snapshot.paid;
  trail_.resize(mark);
}

}  // namespace cledit::detail
