// Threads that have nothing else to do help the one that works on a large packing.
//
// A round of the ascent forks dozens of times, often for less than a millisecond, and waking a thread can
// take as long. So the helpers wait for their shares without sleeping. They may come at any time, and the
// leader does the shares of those that are away.
#pragma once

#include <atomic>
#include <exception>
#include <mutex>
#include <vector>

#include "branching/team.hpp"

namespace cledit::detail {

// All calls need one and the same lock. The team does not.
class Crew {
 public:
  explicit Crew(unsigned size) : seats_(size) {}

  unsigned size() const { return static_cast<unsigned>(seats_.size()); }
  bool is_led() const { return is_led_; }
  // The calling thread leads, until it dismisses the crew. It may not fork from within a share.
  Team lead();
  void dismiss();
  // Takes shares, without the lock, until the crew is dismissed. Returns false at once if no help is wanted.
  bool help(std::unique_lock<std::mutex>& lock);

 private:
  enum class State { kIdle, kOffered, kTaken };

  struct alignas(64) Seat {
    std::atomic<State> state = State::kIdle;
    std::exception_ptr failure;
    bool has_helper = false;
  };

  void fork(unsigned count, const Team::Job& job);
  bool take(unsigned index);

  std::vector<Seat> seats_;  // The first is the leader's.
  bool is_led_ = false;
  std::atomic<unsigned> dismissals_ = 0;
  const Team::Job* job_ = nullptr;
  unsigned count_ = 0;
};

}  // namespace cledit::detail
