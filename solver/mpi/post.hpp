// Messages between ranks. This is all that knows MPI.
#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <utility>

namespace cledit::detail {

// MPI for as long as it lives. Any thread may call it, since it lets in one at a time.
class Post {
 public:
  enum class Kind { kRequest, kAnswer, kHalt, kQuit };

  Post(int& argc, char**& argv);
  Post(const Post&) = delete;
  Post& operator=(const Post&) = delete;
  ~Post();

  int rank() const { return rank_; }
  int size() const { return size_; }

  // Ends all ranks with this exit status.
  [[noreturn]] static void abort(int status);
  void send(int to, Kind kind, const std::string& message);
  // Does not wait for the other rank, which may be sending at the same time.
  void signal(int to, Kind kind);
  // The next message of that rank, if one has come. Waiting in MPI would keep a core busy.
  std::optional<std::pair<Kind, std::string>> receive(int from);

 private:
  std::mutex mutex_;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace cledit::detail
