// A sparse graph on its way through the reductions.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "kernel/instance/constrained_graph.hpp"
#include "kernel/lifting.hpp"
#include "kernel/model/clustering.hpp"
#include "kernel/proof/proof_log.hpp"
#include "kernel/rule_counts.hpp"

namespace cledit::detail {

// Keeps opt(input) = paid() + opt(graph()). Vertices in the arguments are those of graph().
class Reduction {
 public:
  explicit Reduction(std::shared_ptr<const Graph> input, ProofLog proof = {});

  // One that was stored. It takes no further steps.
  Reduction(std::shared_ptr<const Graph> reduced, Vertex input_size, std::vector<Vertex> names, Weight paid,
            Lifting lifting, RuleCounts counts)
      : graph_(std::move(reduced)),
        input_size_(input_size),
        names_(std::move(names)),
        paid_(paid),
        lifting_(std::move(lifting)),
        counts_(counts) {}

  const Graph& graph() const { return *graph_; }
  const std::shared_ptr<const Graph>& shared_graph() const { return graph_; }
  Vertex input_size() const { return input_size_; }
  Weight paid() const { return paid_; }
  // The input vertex that names each vertex of graph(); they ascend.
  const std::vector<Vertex>& names() const { return names_; }
  const Lifting& lifting() const { return lifting_; }
  ProofLog& proof() { return proof_; }
  RuleCounts& counts() { return counts_; }
  const RuleCounts& counts() const { return counts_; }

  Clustering lift(const Clustering& reduced) const { return lifting_.lift(input_size_, names_, reduced); }

  // For the rules: one records its steps, and then replaces the graph once.
  void record(Lifting::Kind kind, std::span<const Vertex> members, Weight cost);
  void replace(Graph graph, std::span<const Vertex> kept);
  void keep_only(std::span<const Vertex> kept);
  // Merges each group, as a proof step `word` if there is one, and returns how many had more than one vertex.
  std::size_t merge(const Clusters& groups, std::string_view word);

 private:
  std::shared_ptr<const Graph> graph_;
  Vertex input_size_;
  std::vector<Vertex> names_;
  std::vector<Vertex> named_;
  Weight paid_ = 0;
  Lifting lifting_;
  ProofLog proof_;
  RuleCounts counts_;
};

// Merges the ends of every infinite edge, as the first step on input.graph. A contradiction makes paid()
// infinite. The checker does the same by itself.
void merge_inseparable(Reduction& reduction, const ConstrainedGraph& input);

}  // namespace cledit::detail
