// CLEDIT_VECTORIZED compiles a function for AVX-512, AVX2 and plain x86-64; the loader picks one.
// Elsewhere it does nothing, and likewise under ThreadSanitizer, whose runtime starts after that choice.
#pragma once

#include <cstddef>
#include <cstdint>  // Defines __GLIBC__, which provides the dispatch.

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12 && \
    !defined(__SANITIZE_THREAD__)
#define CLEDIT_VECTORIZED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define CLEDIT_VECTORIZED
#endif

namespace cledit::detail {

// So many 32-bit numbers fill the widest vector.
inline constexpr std::size_t kLanes = 16;

}  // namespace cledit::detail
