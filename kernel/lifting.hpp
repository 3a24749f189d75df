// What the reductions of the sparse graph leave behind, to turn a solution of the reduced graph into
// one of the input.
#pragma once

#include <span>
#include <vector>

#include "kernel/model/weight.hpp"

namespace cledit::detail {

// All vertices here are vertices of the input. A reduced vertex goes by the name of one of them.
class Lifting {
 public:
  enum class Kind : char {
    kMerge = 'm',    // The members go wherever the first of them goes.
    kCluster = 'c',  // The members are a cluster.
    kPendant = 'p',  // The first is an anchor. The others join it if it is alone, else they are a cluster.
  };
  struct Step {
    Kind kind;
    std::span<const Vertex> members;
  };

  void push(Kind kind, std::span<const Vertex> members);
  std::size_t size() const { return kinds_.size(); }
  Step operator[](std::size_t i) const {
    return {kinds_[i], {members_.data() + first_[i], first_[i + 1] - first_[i]}};
  }

  // Undoes the steps on a clustering of the vertices `names`. The result costs at most what the
  // reductions paid more, even if the clustering is not optimal.
  Clustering lift(Vertex input_size, std::span<const Vertex> names, const Clustering& reduced) const;

 private:
  std::vector<Kind> kinds_;
  std::vector<std::size_t> first_{0};
  std::vector<Vertex> members_;
};

}  // namespace cledit::detail
