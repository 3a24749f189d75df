// CLEDIT_VECTORIZED compiles a function for AVX-512, AVX2 and plain x86-64; the loader picks one.
// Elsewhere it does nothing, and likewise under ThreadSanitizer, whose runtime starts after that choice.
#pragma once

#include <cstddef>
#include <cstdint>  // Defines __GLIBC__, which provides the dispatch.

#if defined(__SANITIZE_THREAD__)
#define CLEDIT_THREAD_SANITIZER
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define CLEDIT_THREAD_SANITIZER
#endif
#endif

#if !defined(__x86_64__) || !defined(__GLIBC__) || defined(CLEDIT_THREAD_SANITIZER)
#define CLEDIT_VECTORIZED
#elif defined(__clang__) && __clang_major__ < 19
// An older clang accepts "arch=x86-64-v3", but may then pick the wrong function at run time.
#define CLEDIT_VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define CLEDIT_VECTORIZED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#endif

namespace cledit::detail {

// So many 32-bit numbers fill the widest vector.
inline constexpr std::size_t kLanes = 16;

}  // namespace cledit::detail
