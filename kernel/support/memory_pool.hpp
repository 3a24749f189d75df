// The memory for what searches need beside their packings, which all components draw on.
#pragma once

#include <atomic>
#include <cassert>
#include <cstddef>
#include <memory>

namespace cledit::detail {

class MemoryPool {
  struct Release {
    std::size_t bytes;
    void operator()(MemoryPool* pool) const { pool->used_ -= bytes; }
  };

 public:
  // Holds its bytes for as long as it lives.
  using Reservation = std::unique_ptr<MemoryPool, Release>;

  explicit MemoryPool(std::size_t capacity) : capacity_(capacity) {}

  std::size_t capacity() const { return capacity_; }
  bool has_room_for(std::size_t bytes) const { return bytes <= capacity_ - used_; }
  Reservation reserve(std::size_t bytes) {
    assert(has_room_for(bytes));
    used_ += bytes;
    return {this, Release{bytes}};
  }

 private:
  std::size_t capacity_;
  std::atomic<std::size_t> used_ = 0;
};

}  // namespace cledit::detail
