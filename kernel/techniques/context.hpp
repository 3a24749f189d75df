// The tuning and the ledger of the solve that this thread works for. Every technique needs them, and solves
// run side by side, so they go with the thread and not through each call.
#pragma once

#include <utility>

namespace cledit::detail {

class Ledger;
class Tuning;

// Without one of them, the defaults hold or nothing is recorded.
struct Context {
  const Tuning* tuning = nullptr;
  Ledger* ledger = nullptr;
};

inline constinit thread_local Context context;

// Whoever starts a thread passes the context on with this.
class WithContext {
 public:
  explicit WithContext(Context own) : before_(std::exchange(context, own)) {}
  WithContext(const WithContext&) = delete;
  WithContext& operator=(const WithContext&) = delete;
  ~WithContext() { context = before_; }

 private:
  Context before_;
};

}  // namespace cledit::detail
