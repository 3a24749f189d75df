// Prices for a whole component, which also suggest solutions.
#pragma once

#include <algorithm>

#include "branching/bounds/prices/price_bound.hpp"
#include "branching/prover.hpp"

namespace cledit::detail {

class PriceProver : public Prover {
 public:
  explicit PriceProver(Assignment assignment);

  // One round.
  Work advance(Work quota, const Team& team) override;
  Weight bound() const override { return std::max(assignment_.bound, prices_.bound()); }
  bool stalled() const override { return is_given_up_ || (prices_.stalled() && !core_); }

  bool wants_team() const override;
  void sketch(ProofLog& ending) const override;
  // Logs the best prices, which until then only replace each other.
  void abandon() override;

 private:
  Work start_core();
  Work pack_core(const Team& team);
  bool does_core_pay() const;

  Assignment assignment_;
  PriceBound prices_;
  Weight known_cost_ = kInfinite;
  std::unique_ptr<CorePacking> core_;  // While it still improves.
  bool is_given_up_ = false;
  unsigned core_rounds_ = 0;
  unsigned price_rounds_due_ = 0;  // Before the core goes on.
};

}  // namespace cledit::detail
