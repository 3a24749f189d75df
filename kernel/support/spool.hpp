// An unnamed temporary file for finished text, which can outgrow memory. Threads share it.
#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "kernel/system/file.hpp"

namespace cledit::detail {

class Spool {
 public:
  struct Extent {
    std::size_t offset = 0;
    std::size_t length = 0;
  };

  // Nothing if the file does not take it, and errno then says why.
  std::optional<Extent> append(std::string_view text);
  // Throws std::system_error.
  std::string read(Extent extent);

  // Gives the room on the disk back, and takes no more. `error` is an errno.
  void discard(int error);
  // What discard() was first given, or 0.
  int error();

 private:
  std::mutex mutex_;
  File file_;
  int error_ = 0;
  std::size_t size_ = 0;
};

}  // namespace cledit::detail
