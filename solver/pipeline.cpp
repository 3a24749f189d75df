#include "solver/pipeline.hpp"

#include "branching/incumbent/crossover.hpp"
#include "branching/incumbent/greedy_contraction.hpp"
#include "branching/incumbent/polish.hpp"
#include "kernel/isolation_rule.hpp"
#include "kernel/model/unions.hpp"
#include "solver/checkpoint.hpp"
#include "solver/schedule/scheduler.hpp"

namespace cledit::detail {
namespace {

// Returns whether it ran to its end.
bool apply_kernel(Reduction& reduction, StandIn stand_in, const Stop& stop) {
  bool is_kernel = false;
  spend(Technique::kEdgeCut, [&] {
    const Work work = reduction.graph().arc_count();
    is_kernel = reduce_to_kernel(reduction, stand_in, stop);
    return work;
  });
  return is_kernel;
}

// No dearer than either, and the second wins a tie. Parts of both may add up to a count that is not allowed.
Clustering crossed(const Graph& graph, const Clustering& first, const Clustering& second) {
  Clustering both = best_of_both(graph, first, second);
  if (!graph.cluster_limits().has_count() || cost_of_solution(graph, both) < kInfinite) return both;
  return cost_of_solution(graph, first) < cost_of_solution(graph, second) ? first : second;
}

void save(const Instance& instance, const SolveSettings& settings, const StoredSolve& from,
          const ScheduleState* state) try {
  if (state == nullptr) throw std::bad_alloc();
  settings.long_run.save([&](std::ostream& out) {
    write_checkpoint(out, instance, settings,
                     {from.reduction, from.kernel_vertices, from.kernel_edges, *state});
  });
} catch (const std::exception& error) {
  const bool lacks_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
  if (settings.long_run.save_failed)
    settings.long_run.save_failed(lacks_memory ? "out of memory" : error.what());
}

// All costs here count in units of the common divisor. A search that is not resumed takes only the solution
// and the proof from the schedule of `from`.
void search(const Instance& instance, const ConstrainedGraph& input, const StoredSolve& from, bool is_resumed,
            const SolveSettings& settings, Outcome& outcome) {
  const Reduction& reduction = *from.reduction;
  Continuity continuity{is_resumed ? &from.schedule : nullptr};
  if (settings.long_run.save)
    continuity.save = [&](const ScheduleState* state) { save(instance, settings, from, state); };
  // A count ties the components together.
  const bool is_counted = instance.cluster_limits.has_count();
  const Clusters parts(is_counted ? Clustering(reduction.graph().size()) : components(reduction.graph()));
  const Weight paid = input.paid + reduction.paid();
  SolveSettings lifting = settings;
  if (settings.inspect) {
    lifting.inspect = [&](const Inspection& seen) {
      return settings.inspect({reduction.lift(seen.best), seen.standing, seen.work});
    };
  }
  ComponentResults results;
  try {
    results = solve_components(reduction.graph(), parts, from.schedule.best, paid, lifting,
                               from.schedule.proof, continuity);
  } catch (const std::bad_alloc&) {
    // The work has not begun, since it deals with this by itself.
    results = {from.schedule.best, {0, paid}, {}, {}, true};
    if (continuity.save) continuity.save(nullptr);
  }
  outcome.clustering = reduction.lift(results.clustering);
  outcome.standing = results.standing;
  outcome.out_of_memory = results.out_of_memory;
  outcome.kernel_vertices = from.kernel_vertices;
  outcome.kernel_edges = from.kernel_edges;
  outcome.proof = from.schedule.proof;
  outcome.statistics = results.statistics;
  outcome.statistics.root += reduction.counts();
  if (parts.count() > 1) outcome.statistics.root.components += parts.count();
}

void reduce_and_search(const Instance& instance, const ConstrainedGraph& input, const SolveSettings& settings,
                       Outcome& outcome) {
  Reduction reduction(input.graph, outcome.proof);
  merge_inseparable(reduction, input);
  const auto report = [&](Technique technique) {
    if (settings.moved) settings.moved({kInfinite, input.paid + reduction.paid()}, technique, technique);
  };
  const bool is_counted = instance.cluster_limits.has_count();
  if (reduction.graph().size() < instance.cluster_limits.least) {
    outcome.proof.step("few");
    outcome.standing.bound = kInfinite;
    return;
  }
  const bool is_kernel = !is_counted && apply_kernel(reduction, {}, settings.stop);
  report(Technique::kEdgeCut);
  outcome.kernel_vertices = reduction.graph().size();
  outcome.kernel_edges = reduction.graph().edge_count();

  // The size bound rests on a theorem that the checker does not know.
  if (settings.budget && is_kernel && !settings.certify && instance.cluster_limits.is_free()) {
    const Weight bound = input.paid + reduction.paid() + kernel_size_bound(reduction.graph());
    if (bound > settings.budget->most) {
      outcome.standing.bound = bound;
      outcome.statistics.root = reduction.counts();
      return;
    }
  }
  const auto from = [&](const Clustering& whole) {
    return descended(reduction.graph(), restricted(whole, reduction.names()), settings.stop);
  };
  Clustering start = local_optimum(reduction.graph(), settings.stop);
  if (!settings.first_guess.empty()) start = crossed(reduction.graph(), start, from(settings.first_guess));
  if (settings.moved) {
    const Weight paid = input.paid + reduction.paid();
    settings.moved({add_costs(paid, cost_of_solution(reduction.graph(), start)), paid}, Technique::kDescent,
                   Technique::kEdgeCut);
  }
  if (settings.fractional && !is_counted)
    start = isolate_local_optimum(reduction, std::move(start), {}, settings.stop);
  report(Technique::kIsolation);
  for (const Clustering& whole : settings.starts) start = crossed(reduction.graph(), start, from(whole));
  outcome.statistics.root = reduction.counts();
  // Even setting the components up takes long in a graph of millions.
  if (settings.stop.reached()) {
    outcome.clustering = reduction.lift(start);
    outcome.standing.bound = input.paid + reduction.paid();
    return;
  }
  search(instance, input,
         {std::make_shared<const Reduction>(std::move(reduction)),
          outcome.kernel_vertices,
          outcome.kernel_edges,
          {std::move(start), {}, {}, outcome.proof, {}}},
         false, settings, outcome);
}

}  // namespace

Clustering local_optimum(const Graph& graph, const Stop& stop) {
  Clustering clustering = singletons(graph.size());
  if (graph.missing() == 0 && !stop.reached()) {
    spend(Technique::kGreedyContraction, [&] {
      Meter meter(stop);
      clustering = contract_greedily(graph, meter);
      return meter.work();
    });
  }
  return descended(graph, std::move(clustering), stop);
}

Clustering descended(const Graph& graph, Clustering clustering, const Stop& stop) {
  if (!stop.reached() || !graph.cluster_limits().is_free())
    spend(Technique::kDescent, [&] { return descend(graph, clustering, stop); });
  return clustering;
}

Clustering keep_start_on_ties(const ConstrainedGraph& input, const Clustering& found,
                              const Clustering& start) {
  Unions unions(input.graph->size());
  for (const Clustering* labels : {&start, &input.inseparable}) {
    const Clusters clusters(*labels);
    for (Vertex v = 0; v < labels->size(); ++v) unions.join(v, clusters[clusters.labels()[v]].front());
  }
  return crossed(*input.graph, found, unions.clustering());
}

Clustering isolate_local_optimum(Reduction& reduction, Clustering optimum, StandIn stand_in,
                                 const Stop& stop) {
  if (stop.reached()) return optimum;
  const std::vector<Vertex> names = reduction.names();
  spend(Technique::kIsolation, [&] {
    const Work work = reduction.graph().arc_count();
    isolate_clusters(reduction, Clusters(optimum), stop);
    return work;
  });
  if (reduction.names().size() == names.size()) return optimum;
  apply_kernel(reduction, stand_in, stop);
  std::vector<Vertex> kept;
  for (Vertex v = 0; kept.size() < reduction.names().size(); ++v) {
    if (names[v] == reduction.names()[kept.size()]) kept.push_back(v);
  }
  return restricted(optimum, kept);
}

Outcome solve_instance(const Instance& instance, const SolveSettings& settings) {
  const Weight divisor = instance.graph->common_divisor();
  const auto scaled = [divisor](Standing standing) {
    const auto times = [divisor](Weight amount) {
      return amount >= kInfinite ? kInfinite : amount * divisor;
    };
    return Standing{times(standing.cost), times(standing.bound), standing.nodes, standing.seconds_left};
  };
  SolveSettings divided = settings;
  const auto divide = [divisor](Weight limit) { return limit < 0 ? -1 : limit / divisor; };
  if (settings.budget) divided.budget = {divide(settings.budget->enough), divide(settings.budget->most)};
  if (settings.progress)
    divided.progress = [&](const Standing& standing) { settings.progress(scaled(standing)); };
  if (settings.is_close_enough)
    divided.is_close_enough = [&](const Standing& now) { return settings.is_close_enough(scaled(now)); };
  if (settings.inspect) {
    divided.inspect = [&](const Inspection& seen) {
      return settings.inspect({seen.best, scaled(seen.standing), seen.work});
    };
  }
  if (settings.moved) {
    divided.moved = [&](const Standing& standing, Technique for_cost, Technique for_bound) {
      settings.moved(scaled(standing), for_cost, for_bound);
    };
  }

  Outcome outcome;
  if (settings.certify) outcome.proof = ProofLog::recording();
  const ConstrainedGraph input = apply_constraints(instance, divisor);
  if (!input.contradiction.empty()) {
    outcome.contradiction = input.contradiction;
    outcome.standing = {kInfinite, kInfinite, 0};
    return outcome;
  }
  try {
    if (std::istream* const checkpoint = settings.long_run.checkpoint) {
      search(instance, input,
             read_checkpoint(*checkpoint, settings.long_run.checkpoint_version, instance, divided), true,
             divided, outcome);
    } else {
      reduce_and_search(instance, input, divided, outcome);
    }
  } catch (const std::bad_alloc&) {
    outcome = {};
    outcome.out_of_memory = true;
    if (settings.long_run.save_failed) settings.long_run.save_failed("out of memory");
  }
  if (outcome.clustering.empty()) outcome.clustering = input.inseparable;
  for (const Clustering& start : settings.starts)
    outcome.clustering = keep_start_on_ties(input, outcome.clustering, start);
  // Parts of a cluster that no edge joins would only add free insertions.
  if (input.graph->has_zero_weight() && !instance.cluster_limits.has_count())
    outcome.clustering = connected_clusters(*input.graph, outcome.clustering);
  // Lifting and splitting clusters can make an unproven solution cheaper.
  outcome.standing.cost = add_costs(input.paid, cost_of_solution(*input.graph, outcome.clustering));
  outcome.standing = scaled(outcome.standing);
  return outcome;
}

}  // namespace cledit::detail
