#include "kernel/lifting.hpp"

namespace cledit::detail {

void Lifting::push(Kind kind, std::span<const Vertex> members) {
  kinds_.push_back(kind);
  members_.insert(members_.end(), members.begin(), members.end());
  first_.push_back(members_.size());
}

// A pendant step needs no look at where its stand-in vertices went. If the anchor has other company,
// they cost at least what cutting the members off costs, wherever they are. If it has none, joining
// the anchor is the cheapest that the members can do.
Clustering Lifting::lift(Vertex input_size, std::span<const Vertex> names, const Clustering& reduced) const {
  Clustering label(input_size, kNoVertex);
  std::vector<Vertex> population(names.size());
  const auto new_cluster = [&] {
    population.push_back(0);
    return static_cast<Vertex>(population.size() - 1);
  };
  const auto place = [&](Vertex v, Vertex cluster) {
    if (label[v] != kNoVertex) --population[label[v]];
    label[v] = cluster;
    ++population[cluster];
  };
  for (std::size_t i = 0; i < names.size(); ++i) place(names[i], reduced[i]);

  for (std::size_t i = size(); i-- > 0;) {
    const auto [kind, members] = (*this)[i];
    const Vertex first = members.front();
    if (kind == Kind::kCluster || label[first] == kNoVertex) place(first, new_cluster());
    if (kind == Kind::kPendant) {
      const Vertex apart = new_cluster();
      for (const Vertex v : members.subspan(1)) place(v, apart);
      if (population[label[first]] > 1) continue;
    }
    for (const Vertex v : members.subspan(1)) place(v, label[first]);
  }

  std::vector<Vertex> leader(population.size(), kNoVertex);
  for (Vertex v = 0; v < input_size; ++v) {
    if (label[v] != kNoVertex && leader[label[v]] == kNoVertex) leader[label[v]] = v;
    label[v] = label[v] == kNoVertex ? v : leader[label[v]];
  }
  return label;
}

}  // namespace cledit::detail
