// When long work has to end early.
#pragma once

#include <stop_token>
#include <utility>

#include "kernel/system/clock.hpp"

namespace cledit::detail {

class Stop {
 public:
  Stop() = default;
  // The deadline is on the clock of seconds_now().
  Stop(std::stop_token token, double deadline) : token_(std::move(token)), deadline_(deadline) {}

  const std::stop_token& token() const { return token_; }
  double deadline() const { return deadline_; }
  // Ends when half of the time that is left has passed.
  Stop halved() const { return {token_, (seconds_now() + deadline_) / 2}; }
  bool reached() const { return token_.stop_requested() || seconds_now() >= deadline_; }

 private:
  std::stop_token token_;
  double deadline_ = kNever;
};

}  // namespace cledit::detail
