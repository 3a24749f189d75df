// The other end of a courier: it answers the requests of ranks.hpp.
#pragma once

#include "solver/schedule/ranks.hpp"

namespace cledit::detail {

class RankServer {
 public:
  RankServer(unsigned threads, std::size_t memory) : threads_(threads), memory_(memory) {}

  // A failure goes into the answer.
  std::string answer(const std::string& request, const Stop& stop);

 private:
  void serve(const std::string& request, const Stop& stop, std::ostream& answer);

  unsigned threads_;
  std::size_t memory_;
  std::shared_ptr<const Graph> graph_;
};

}  // namespace cledit::detail
