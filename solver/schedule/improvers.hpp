// The improvers of one component. Most of their work goes to the one that has lately gained most for it.
#pragma once

#include <optional>
#include <vector>

#include "branching/registry.hpp"

namespace cledit::detail {

class Improvers {
 public:
  // A stretch of work for one improver, which any thread can run without a lock.
  class Slice {
   public:
    Work run(Incumbent& incumbent, Work quota, std::uint64_t seed, const Stop& stop);

   private:
    friend class Improvers;
    std::size_t kind_ = 0;
    NamedImprover named_{};
    std::unique_ptr<Improver> improver_;  // Made by the first slice that needs it.
    Weight gain_ = 0;
  };

  Improvers();

  // Whether any still wants work.
  bool are_open() const;
  std::size_t slices_out() const { return slices_out_; }
  // They are open.
  Slice take();
  void give_back(Slice slice, Work work);
  // Frees those that wait.
  void clear();

 private:
  struct Kind {
    NamedImprover named;
    std::vector<std::unique_ptr<Improver>> waiting{};  // Threads may run several at once.
    double appetite = 1;
    double gain = 0;  // This and the work fade with each slice.
    double work = 1;
    double charged = 0;  // Its work so far, each part over the share that it then had.

    double rate() const { return gain / work; }
  };

  std::vector<Kind> kinds_;
  std::size_t slices_out_ = 0;
};

}  // namespace cledit::detail
