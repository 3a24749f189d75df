// A part of a component's tree that nobody is searching. It stands on its own, so it can wait, go to another
// thread or machine, or be stored.
#pragma once

#include <memory>
#include <vector>

#include "branching/bounds/warm_start.hpp"
#include "branching/tree/tree_model.hpp"
#include "kernel/proof/proof_log.hpp"
#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

struct Branch {
  // The last two are no nodes. In a checkpoint they stand for the bounds beside the tree, which are still
  // running or are over.
  enum class Stage : char { kBeforeSearch, kRoot, kInner, kBeside, kBesideOver };

  Stage stage = Stage::kBeforeSearch;
  Changes changes{};  // To the graph of its component.
  WarmStart start{};
  Weight bound = 0;  // What the proof above it holds.
  Origin origin{};

  ProofLog proof{};  // Empty, and included at its place in the proof of the component.

  std::size_t bytes() const {
    return sizeof(Branch) + start.bytes() + sizeof(Pair) * (changes.settled.size() + changes.fixings.size());
  }
};

using Branches = std::vector<std::shared_ptr<const Branch>>;

}  // namespace cledit::detail
