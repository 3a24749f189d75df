// The checker's arithmetic: 128-bit integers that reject the proof instead of overflowing.
#pragma once

#include <stdexcept>
#include <utility>

#include "kernel/model/weight.hpp"

namespace cledit::detail::verify {

// What was to be verified is wrong.
class Rejection : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void require(bool condition, const char* otherwise) {
  if (!condition) throw Rejection(otherwise);
}

inline Wide plus(Wide a, Wide b) {
  Wide sum = 0;
  require(!__builtin_add_overflow(a, b, &sum), "a sum overflows");
  return sum;
}

inline Wide minus(Wide a, Wide b) {
  Wide difference = 0;
  require(!__builtin_sub_overflow(a, b, &difference), "a difference overflows");
  return difference;
}

// A product of two 64-bit numbers always fits.
inline Wide times(std::int64_t a, std::int64_t b) { return Wide{a} * b; }

inline Wide positive_part(Wide a) { return a > 0 ? a : 0; }

inline Weight finite(Wide a) {
  require(a > kForbidden && a < kInfinite, "a weight overflows");
  return static_cast<Weight>(a);
}

}  // namespace cledit::detail::verify
