// When long work has to end early.
#pragma once

#include <chrono>
#include <stop_token>
#include <utility>

namespace cledit::detail {

class Stop {
 public:
  using Clock = std::chrono::steady_clock;

  Stop() = default;
  Stop(std::stop_token token, Clock::time_point deadline) : token_(std::move(token)), deadline_(deadline) {}

  const std::stop_token& token() const { return token_; }
  Clock::time_point deadline() const { return deadline_; }
  // Ends when half of the time that is left has passed.
  Stop halved() const {
    return {token_,
            deadline_ == Clock::time_point::max() ? deadline_ : deadline_ - (deadline_ - Clock::now()) / 2};
  }
  bool reached() const { return token_.stop_requested() || Clock::now() >= deadline_; }

 private:
  std::stop_token token_;
  Clock::time_point deadline_ = Clock::time_point::max();
};

}  // namespace cledit::detail
