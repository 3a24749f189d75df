// Asks Linux for huge pages under the large blocks of this program. The bounds read those at random, and
// would otherwise wait for the page tables much of the time. The library leaves its host's memory alone.
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <new>

namespace {

// The range is rounded outwards, so that those of neighbouring blocks join.
void* advised(void* block, [[maybe_unused]] std::size_t size) {
  if (block == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kLargeBlock = std::size_t{1} << 20;
  if (size >= kLargeBlock) {
    const std::size_t before =
        reinterpret_cast<std::uintptr_t>(block) % static_cast<std::size_t>(getpagesize());
    madvise(static_cast<char*>(block) - before, before + size, MADV_HUGEPAGE);
  }
#endif
  return block;
}

}  // namespace

void* operator new(std::size_t size) { return advised(std::malloc(size == 0 ? 1 : size), size); }

void* operator new(std::size_t size, std::align_val_t alignment) {
  void* block = nullptr;
  const std::size_t unit = std::max(static_cast<std::size_t>(alignment), sizeof block);
  return advised(posix_memalign(&block, unit, size == 0 ? 1 : size) == 0 ? block : nullptr, size);
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  std::free(block);
}
