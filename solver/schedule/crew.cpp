#include "solver/schedule/crew.hpp"

#include <atomic>
#include <exception>
#include <thread>
#include <utility>
#include <vector>

namespace cledit::detail {
namespace {

class Crew {
 public:
  explicit Crew(unsigned size) : seats_(size) {}

  // The first thread to arrive leads.
  void join(const std::function<void(const Team&)>& lead) {
    const unsigned seat = arrived_++;
    while (seat > 0 && !is_dismissed_) {
      if (!take(seat)) std::this_thread::yield();
    }
    if (seat > 0) return;
    try {
      lead({static_cast<unsigned>(seats_.size()),
            [this](unsigned count, const Team::Job& job) { fork(count, job); }});
    } catch (...) {
      is_dismissed_ = true;
      throw;
    }
    is_dismissed_ = true;
  }

 private:
  enum class State { kIdle, kOffered, kTaken };

  struct alignas(64) Seat {
    std::atomic<State> state = State::kIdle;
    std::exception_ptr failure;
  };

  void fork(unsigned count, const Team::Job& job) {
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

  bool take(unsigned index) {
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

  std::vector<Seat> seats_;
  std::atomic<unsigned> arrived_ = 0;
  std::atomic<bool> is_dismissed_ = false;
  const Team::Job* job_ = nullptr;
  unsigned count_ = 0;
};

}  // namespace

void lead_crew(const Team& threads, unsigned size, const std::function<void(const Team&)>& lead) {
  Crew crew(size);
  Team{size, threads.fork}.run([&](Share) { crew.join(lead); });
}

}  // namespace cledit::detail
