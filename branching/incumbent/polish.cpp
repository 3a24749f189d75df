#include "branching/incumbent/polish.hpp"

#include "branching/incumbent/annealer.hpp"
#include "branching/incumbent/counted_annealer.hpp"
#include "branching/incumbent/crossover.hpp"

namespace cledit::detail {

Work descend(const Graph& graph, Clustering& clustering, const Stop& stop) {
  const auto descend_by = [&](auto annealer) {
    annealer.assign(clustering);
    const Work work = annealer.descend(stop);
    clustering = annealer.clustering();
    return work;
  };
  return graph.cluster_limits().has_count() ? descend_by(CountedAnnealer(graph, 0))
                                            : descend_by(Annealer(graph, 0));
}

Work offer_polished(Incumbent& incumbent, const Clustering& clustering, std::uint64_t seed,
                    const Stop& stop) {
  const Graph& graph = incumbent.graph();
  Annealer annealer(graph, seed);
  annealer.assign(clustering);
  const double temperature = kColdest() * typical_weight(graph);
  Work work = 30 * (graph.arc_count() + graph.size());
  for (int epoch = 0; epoch < kPolishEpochs && !stop.reached(); ++epoch) work += annealer.epoch(temperature);
  work += annealer.descend(stop);
  if (!stop.reached()) incumbent.offer(best_of_both(graph, incumbent.clustering(), annealer.clustering()));
  return work;
}

}  // namespace cledit::detail
