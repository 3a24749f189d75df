#include "branching/bounds/prices/core_size.hpp"

#include <algorithm>
#include <cmath>

namespace cledit::detail {
namespace {

// The charges of a core raise its prices, which makes the searches around it easier. And a core that is too
// large wastes far more work than one that has to grow. So it starts below the hard end, and beyond this size
// with the geometric mean of the two.
constexpr double kModestCore = 1000;
constexpr double kFirstCoreShare = 0.8;
constexpr double kLeastCore = 50;
// These two are shares of the gap.
constexpr double kGrowsAboveSurcharges = 0.2;
constexpr double kShrinksBelowSurcharges = 0.04;
constexpr double kCoreGrowth = 1.3;
constexpr double kGrowthWithoutBound = 1.6;
constexpr double kCoreShrinking = 0.8;
// A change has to be worth loading the packing anew.
constexpr double kLeastShrinking = 0.93;
// In its first rounds a packing charges far too much, so all searches seem easy.
constexpr std::size_t kRoundsBeforeShrinking = 32;
// At each stall, the searches get more work, and so a smaller core may do.
constexpr double kPatienceGrowth = 1.5;
constexpr double kMostCorePatience = 20;
constexpr double kTooSmallDecay = 0.95;

}  // namespace

CoreSize::CoreSize(Vertex hard_end)
    : size_(std::max(std::min(kFirstCoreShare * hard_end, std::sqrt(kModestCore * hard_end)), kLeastCore)) {}

// Once the core has had to grow, it shrinks only at a stall, or it would swing between two sizes.
void CoreSize::learn(const Evidence& evidence) {
  if (evidence.surcharge_share > kGrowsAboveSurcharges) {
    too_small_ = size_;
    size_ *= evidence.surcharge_share < HUGE_VAL ? kCoreGrowth : kGrowthWithoutBound;
    return;
  }
  const double smaller = std::max({kCoreShrinking * size_, std::sqrt(size_ * too_small_), kLeastCore});
  const bool is_settled =
      evidence.is_stalled || (too_small_ == 0 && evidence.rounds >= kRoundsBeforeShrinking);
  if (is_settled && evidence.surcharge_share < kShrinksBelowSurcharges && smaller < kLeastShrinking * size_) {
    size_ = smaller;
  } else if (evidence.is_stalled) {
    patience_ *= kPatienceGrowth;
    too_small_ *= kTooSmallDecay;
  }
}

bool CoreSize::is_final() const { return patience_ > kMostCorePatience; }

}  // namespace cledit::detail
