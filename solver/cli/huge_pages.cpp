// Asks Linux for huge pages under the large blocks of this program. The bounds read those at random, and
// would otherwise wait for the page tables much of the time. The library leaves its host's memory alone.
#include <algorithm>
#include <cstdlib>
#include <new>

#include "kernel/system/process.hpp"

namespace {

constexpr std::size_t kLargeBlock = std::size_t{1} << 20;

void* advised(void* block, std::size_t size) {
  if (block == nullptr) throw std::bad_alloc();
  if (size >= kLargeBlock) cledit::detail::advise_huge_pages(block, size);
  return block;
}

}  // namespace

void* operator new(std::size_t size) { return advised(std::malloc(size == 0 ? 1 : size), size); }

void* operator new(std::size_t size, std::align_val_t alignment) {
  const std::size_t unit = std::max(static_cast<std::size_t>(alignment), sizeof(void*));
  const std::size_t units = size / unit + 1;  // aligned_alloc() takes only whole units.
  return advised(units * unit > size ? std::aligned_alloc(unit, units * unit) : nullptr, size);
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  std::free(block);
}
