// Adds up the rows of the vertices that a merge turns into one.
#pragma once

#include <vector>

#include "kernel/model/graph.hpp"

namespace cledit::detail {

class RowSum {
 public:
  // The listed pairs between the merged vertices and one target.
  struct Entry {
    Vertex target;
    Weight listed = 0;       // Their summed weight.
    Weight edges = 0;        // The summed weight of the edges among them.
    Weight input_pairs = 0;  // How many input pairs they stand for.

    // The weight of all `all_input_pairs` between the two sides, listed or not.
    Weight total(Weight missing, Weight all_input_pairs) const {
      return add_weights(listed, repeated(missing, all_input_pairs - input_pairs));
    }
  };

  void add(Vertex target, Weight weight, Weight input_pairs) {
    if (target >= index_.size()) index_.resize(2 * std::size_t{target} + 1, kNoVertex);
    if (index_[target] == kNoVertex) {
      index_[target] = static_cast<Vertex>(entries_.size());
      entries_.push_back({target});
    }
    Entry& entry = entries_[index_[target]];
    entry.listed = add_weights(entry.listed, weight);
    entry.edges = add_costs(entry.edges, cost_apart(weight));
    entry.input_pairs += input_pairs;
  }
  const std::vector<Entry>& entries() const { return entries_; }
  void clear() {
    for (const Entry& entry : entries_) index_[entry.target] = kNoVertex;
    entries_.clear();
  }

 private:
  std::vector<Vertex> index_;
  std::vector<Entry> entries_;
};

}  // namespace cledit::detail
