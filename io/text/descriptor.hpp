// Closes a file descriptor at the end of a scope.
#pragma once

#include <unistd.h>

namespace cledit::detail {

class DescriptorCloser {
 public:
  explicit DescriptorCloser(int handle) : handle_(handle) {}
  DescriptorCloser(const DescriptorCloser&) = delete;
  DescriptorCloser& operator=(const DescriptorCloser&) = delete;
  ~DescriptorCloser() { ::close(handle_); }

 private:
  int handle_;
};

}  // namespace cledit::detail
