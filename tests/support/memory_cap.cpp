#include "tests/support/memory_cap.hpp"

#include <malloc.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <new>

namespace {

std::atomic<std::ptrdiff_t> cap = -1;
std::atomic<std::ptrdiff_t> held = 0;
std::atomic<std::ptrdiff_t> most_held = 0;

std::ptrdiff_t size_of(void* block) { return static_cast<std::ptrdiff_t>(::malloc_usable_size(block)); }

}  // namespace

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  if (cap >= 0 && held + static_cast<std::ptrdiff_t>(size) > cap) return nullptr;
  void* const block = std::malloc(std::max<std::size_t>(size, 1));
  if (cap >= 0) most_held = std::max<std::ptrdiff_t>(most_held, held += size_of(block));
  return block;
}

void* operator new(std::size_t size) {
  void* const block = operator new(size, std::nothrow);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void operator delete(void* block) noexcept {
  if (cap >= 0) held -= size_of(block);
  std::free(block);
}

void operator delete(void* block, std::size_t /*size*/) noexcept { operator delete(block); }

namespace cledit::detail {

MemoryCap::MemoryCap(std::ptrdiff_t bytes) {
  held = most_held = 0;
  cap = bytes;
}

MemoryCap::~MemoryCap() { cap = -1; }

std::ptrdiff_t MemoryCap::peak() { return most_held; }

}  // namespace cledit::detail
