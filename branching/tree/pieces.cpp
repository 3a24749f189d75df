#include "branching/tree/pieces.hpp"

#include <algorithm>

namespace cledit::detail {

Pieces::Pieces(WorkingGraph& graph, std::vector<Piece> pieces, const Incumbent& incumbent,
               const WarmStart& start)
    : graph_(graph),
      pieces_(std::move(pieces)),
      best_(incumbent.clustering()),
      tolerance_(incumbent.tolerance()) {
  std::vector<std::vector<Vertex>> sets;
  for (const Piece& piece : pieces_) sets.push_back(piece.vertices);
  starts_ = start.renamed(graph.images()).dealt(sets, graph.capacity());
}

// The pieces share the tolerance by size, and each pays only what is proven.
Work Pieces::advance(Work quota, const Team& team, const Lineage& lineage, ProofLog& proof,
                     SearchStatistics& statistics) {
  const Piece& piece = pieces_[next_];
  if (!current_) {
    const Weight tolerance = tolerance_ / graph_.capacity() * (std::ssize(piece.vertices) - 1);
    current_.emplace(graph_.extract(piece.vertices), restricted(best_, piece.vertices), tolerance,
                     std::move(starts_[next_]), lineage);
  }
  const Work work = current_->advance(quota, team);
  if (!current_->is_solved()) return work;
  current_->finish(statistics);
  ++(lineage.is_root ? statistics.root : statistics.below_root).components;
  proof.part(piece.vertices, current_->proof(), piece.anchor);
  place(piece, current_->incumbent().clustering());
  cost_ += std::max<Weight>(current_->incumbent().cutoff(), 0);
  current_.reset();
  ++next_;
  return work;
}

void Pieces::place(const Piece& piece, const Clustering& clustering) {
  const std::vector<Vertex>& vertices = piece.vertices;
  std::vector<Vertex> leader(vertices.size(), kNoVertex);
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    if (leader[clustering[i]] == kNoVertex || vertices[i] == piece.anchor)
      leader[clustering[i]] = vertices[i];
  }
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    if (vertices[i] != piece.anchor) placements_.push_back({vertices[i], leader[clustering[i]]});
  }
}

}  // namespace cledit::detail
