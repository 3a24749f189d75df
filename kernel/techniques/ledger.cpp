#include "kernel/techniques/ledger.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernel/system/clock.hpp"

namespace cledit::detail {
namespace {

constinit thread_local Spending* innermost = nullptr;

}  // namespace

Spending::Spending(Technique technique, const Work& counter)
    : technique_(technique),
      counter_(counter),
      counted_(counter),
      began_at_(counter),
      outer_(std::exchange(innermost, this)),
      started_(seconds_now()) {}

Spending::~Spending() {
  const double time = seconds_now() - started_;
  innermost = outer_;
  if (outer_ != nullptr) {
    outer_->inner_time_ += time;
    outer_->counted_ += counter_ - began_at_;
  }
  if (context.ledger == nullptr) return;
  Ledger::Account& account = (*context.ledger)[technique_];
  account.nanoseconds.fetch_add(static_cast<std::int64_t>(std::ceil(1e9 * (time - inner_time_))),
                                std::memory_order_relaxed);
  account.work.fetch_add(counter_ - std::min(counted_, counter_), std::memory_order_relaxed);
}

Technique Spending::technique_or(Technique otherwise) {
  return innermost == nullptr ? otherwise : innermost->technique_;
}

}  // namespace cledit::detail
