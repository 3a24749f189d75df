#include "solver/schedule/crew.hpp"

#include <thread>
#include <utility>

namespace cledit::detail {

Team Crew::lead() {
  is_led_ = true;
  return {size(), [this](unsigned count, const Team::Job& job) { fork(count, job); }};
}

void Crew::dismiss() {
  is_led_ = false;
  ++dismissals_;
}

bool Crew::help(std::unique_lock<std::mutex>& lock) {
  unsigned seat = 1;
  while (seat < size() && seats_[seat].has_helper) ++seat;
  if (!is_led_ || seat == size()) return false;
  seats_[seat].has_helper = true;
  const unsigned dismissals = dismissals_;
  lock.unlock();
  while (dismissals_ == dismissals) {
    if (!take(seat)) std::this_thread::yield();
  }
  lock.lock();
  seats_[seat].has_helper = false;
  return true;
}

void Crew::fork(unsigned count, const Team::Job& job) {
  job_ = &job;
  count_ = count;
  for (unsigned i = 0; i < count; ++i) seats_[i].state = State::kOffered;
  for (unsigned i = 0; i < count; ++i) take(i);
  std::exception_ptr failure;
  for (Seat& seat : seats_) {
    while (seat.state != State::kIdle) std::this_thread::yield();
    if (seat.failure) failure = std::exchange(seat.failure, nullptr);
  }
  if (failure) std::rethrow_exception(failure);
}

bool Crew::take(unsigned index) {
  Seat& seat = seats_[index];
  State offered = State::kOffered;
  if (seat.state != offered || !seat.state.compare_exchange_strong(offered, State::kTaken)) return false;
  try {
    (*job_)({index, count_});
  } catch (...) {
    seat.failure = std::current_exception();
  }
  seat.state = State::kIdle;
  return true;
}

}  // namespace cledit::detail
