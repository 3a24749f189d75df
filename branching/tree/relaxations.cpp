#include "branching/tree/relaxations.hpp"

#include "branching/structure.hpp"
#include "branching/tree/packing_relaxation.hpp"
#include "branching/tree/price_relaxation.hpp"

namespace cledit::detail {
namespace {

// Prices are tried from this size to kSmallGraph, and below kPricedDegree.
constexpr unsigned kLeastPricedTree = 20;
CLEDIT_PARAMETER(double, kPricesPay, 0.65, 0, 1,
                 "a tree is bounded by prices if they leave at most this share of the packing's gap");

// Among many neighbours, the search for underpriced sets takes longer than the tree that it could save.
bool may_suit_prices(const WorkingGraph& graph) {
  const std::size_t size = graph.vertices().size();
  return size >= kLeastPricedTree && size <= kSmallGraph &&
         static_cast<double>(2 * graph.edges().size()) < kPricedDegree() * static_cast<double>(size);
}

// The packing goes first. If it leaves a wide gap at the root, prices are tried there. If they beat it by
// enough for their dearer nodes, the whole tree goes by them.
class PackingOrPrices final : public Relaxation {
 public:
  explicit PackingOrPrices(NodeState& at) : at_(at), packing_(at), prices_(at) {}

  Verdict load(WarmStart& start, bool is_new_node, const Team& team) override {
    is_on_trial_ = false;
    if (!start.prices.prices.empty() && switches_to_prices(start)) return Verdict::kGoOn;
    in_use_ = &packing_;
    return packing_.load(start, is_new_node, team);
  }

  Verdict improve(Work quota, const Team& team) override {
    const Verdict verdict = (is_on_trial_ ? &prices_ : in_use_)->improve(quota, team);
    if (verdict != Verdict::kStalled || !at_.is_root || in_use_ == &prices_) return verdict;
    if (std::exchange(is_on_trial_, false)) {
      const auto wanted = static_cast<double>(at_.target());
      if (prices_.is_exact() && wanted - prices_.estimate() <= kPricesPay() * (wanted - packing_.estimate()))
        in_use_ = &prices_;
      return verdict;
    }
    WarmStart cold;
    is_on_trial_ = packing_.is_gap_wide() && !std::exchange(has_tried_prices_, true) &&
                   may_suit_prices(at_.graph) && prices_.load(cold, true, team) == Verdict::kGoOn;
    return is_on_trial_ ? Verdict::kGoOn : verdict;
  }

  void record_bound(const Team& team) override { in_use_->record_bound(team); }
  bool wants_team() const override { return in_use_->wants_team(); }
  Fixings fixings() override { return in_use_->fixings(); }
  double estimate() const override { return in_use_->estimate(); }
  Clustering round() override { return in_use_->round(); }
  Pair branching_edge() override { return in_use_->branching_edge(); }
  WarmStart save() const override { return in_use_->save(); }

 private:
  bool switches_to_prices(WarmStart& start) {
    in_use_ = &prices_;
    return prices_.load(start, true, {}) == Verdict::kGoOn;
  }

  NodeState& at_;
  PackingRelaxation packing_;
  PriceRelaxation prices_;
  Relaxation* in_use_ = &packing_;
  bool is_on_trial_ = false;
  bool has_tried_prices_ = false;
};

}  // namespace

std::unique_ptr<Relaxation> make_relaxation(NodeState& at) {
  if (at.fractional && is_on(Technique::kPacking)) return std::make_unique<PackingOrPrices>(at);
  return std::make_unique<DisjointRelaxation>(at);
}

}  // namespace cledit::detail
