#include "kernel/techniques/ledger.hpp"

#include <algorithm>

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
      started_(std::chrono::steady_clock::now()) {}

Spending::~Spending() {
  const std::chrono::nanoseconds time = std::chrono::steady_clock::now() - started_;
  innermost = outer_;
  if (outer_ != nullptr) {
    outer_->inner_time_ += time;
    outer_->counted_ += counter_ - began_at_;
  }
  if (context.ledger == nullptr) return;
  Ledger::Account& account = (*context.ledger)[technique_];
  account.nanoseconds.fetch_add((time - inner_time_).count(), std::memory_order_relaxed);
  account.work.fetch_add(counter_ - std::min(counted_, counter_), std::memory_order_relaxed);
}

Technique Spending::technique_or(Technique otherwise) {
  return innermost == nullptr ? otherwise : innermost->technique_;
}

}  // namespace cledit::detail
