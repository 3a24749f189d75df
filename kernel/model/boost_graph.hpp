// Lets Boost.Graph's algorithms run on a Graph without a copy. It is an undirected IncidenceGraph and
// VertexListGraph, whose edges are the listed pairs of either sign.
#pragma once

#include <boost/graph/graph_traits.hpp>
#include <boost/graph/properties.hpp>
#include <boost/iterator/counting_iterator.hpp>
#include <boost/iterator/transform_iterator.hpp>
#include <utility>

#include "kernel/model/graph.hpp"

namespace cledit::detail {

// A listed pair, seen from `from`. It equals its reverse.
struct BoostEdge {
  Vertex from = kNoVertex;
  Arc arc{};

  bool operator==(const BoostEdge& other) const {
    return std::minmax(from, arc.to) == std::minmax(other.from, other.arc.to);
  }
  BoostEdge operator()(const Arc& own) const { return {from, own}; }
};

inline auto vertices(const Graph& graph) {
  return std::pair(boost::counting_iterator<Vertex>(0), boost::counting_iterator<Vertex>(graph.size()));
}
inline auto out_edges(Vertex v, const Graph& graph) {
  using Iterator = boost::transform_iterator<BoostEdge, const Arc*, BoostEdge, BoostEdge>;
  const std::span<const Arc> arcs = graph.arcs(v);
  return std::pair(Iterator(arcs.data(), {v}), Iterator(arcs.data() + arcs.size(), {v}));
}
inline Vertex num_vertices(const Graph& graph) { return graph.size(); }
inline std::size_t out_degree(Vertex v, const Graph& graph) { return graph.arcs(v).size(); }
inline Vertex source(const BoostEdge& edge, const Graph& /*graph*/) { return edge.from; }
inline Vertex target(const BoostEdge& edge, const Graph& /*graph*/) { return edge.arc.to; }
inline auto get(boost::vertex_index_t /*property*/, const Graph& /*graph*/) {
  return boost::typed_identity_property_map<Vertex>();
}

}  // namespace cledit::detail

// NOLINTBEGIN(readability-identifier-naming)
template <>
struct boost::graph_traits<cledit::detail::Graph> {
  using vertex_descriptor = cledit::detail::Vertex;
  using edge_descriptor = cledit::detail::BoostEdge;
  using directed_category = undirected_tag;
  using edge_parallel_category = disallow_parallel_edge_tag;
  struct traversal_category : incidence_graph_tag, vertex_list_graph_tag {};
  using vertex_iterator = counting_iterator<vertex_descriptor>;
  using out_edge_iterator = decltype(out_edges(0, cledit::detail::Graph()).first);
  using in_edge_iterator = void;
  using edge_iterator = void;
  using vertices_size_type = vertex_descriptor;
  using edges_size_type = std::size_t;
  using degree_size_type = std::size_t;

  static vertex_descriptor null_vertex() { return cledit::detail::kNoVertex; }
};

template <>
struct boost::graph_traits<const cledit::detail::Graph> : graph_traits<cledit::detail::Graph> {};

template <>
struct boost::property_map<cledit::detail::Graph, boost::vertex_index_t> {
  using type = typed_identity_property_map<cledit::detail::Vertex>;
  using const_type = type;
};
// NOLINTEND(readability-identifier-naming)
