// The checker's numbers. An operation gives the true result or rejects the proof: nothing wraps or saturates.
#pragma once

#include <compare>
#include <concepts>
#include <stdexcept>
#include <utility>

#include "kernel/model/weight.hpp"

namespace cledit::detail::verify {

// What was to be verified is wrong.
class Rejection : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Overflow : public Rejection {
 public:
  Overflow() : Rejection("an amount is too large for the checker") {}
};

inline void require(bool condition, const char* otherwise) {
  if (!condition) throw Rejection(otherwise);
}

[[noreturn, gnu::cold, gnu::noinline]] inline void overflow() { throw Overflow(); }

// An integer that is stored as a `Storage`. It never turns into a built-in one by itself.
template <class Storage>
class Checked {
 public:
  Checked() = default;
  template <std::integral Integer>
  Checked(Integer value) : value_(converted<Storage>(value)) {}
  template <class Other>
  explicit Checked(Checked<Other> other) : value_(other.template as<Storage>()) {}

  template <class Integer>
  Integer as() const {
    return converted<Integer>(value_);
  }

  friend Checked operator+(Checked a, Checked b) {
    if (__builtin_add_overflow(a.value_, b.value_, &a.value_)) overflow();
    return a;
  }
  friend Checked operator-(Checked a, Checked b) {
    if (__builtin_sub_overflow(a.value_, b.value_, &a.value_)) overflow();
    return a;
  }
  friend Checked operator*(Checked a, Checked b) {
    if (__builtin_mul_overflow(a.value_, b.value_, &a.value_)) overflow();
    return a;
  }
  Checked operator-() const { return Checked() - *this; }
  Checked& operator+=(Checked other) { return *this = *this + other; }
  Checked& operator-=(Checked other) { return *this = *this - other; }
  // Divides by 2^shift, and rounds down.
  friend Checked operator>>(Checked a, int shift) {
    a.value_ >>= shift;
    return a;
  }
  // Rounds down. The divisor is positive.
  friend Checked operator/(Checked a, Checked divisor) {
    a.value_ = a.value_ / divisor.value_ - (a.value_ % divisor.value_ < 0 ? 1 : 0);
    return a;
  }
  friend Checked positive_part(Checked a) { return a.value_ > 0 ? a : Checked(); }
  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of the defaulted comparison for a pointer.
  friend auto operator<=>(const Checked&, const Checked&) = default;

 private:
  template <class To, class From>
  static To converted(From value) {
    To result = 0;
    if (__builtin_add_overflow(value, From{0}, &result)) overflow();
    return result;
  }

  Storage value_ = 0;
};

using Exact = Checked<Wide>;

inline Exact power_of_two(int shift) { return std::uint64_t{1} << shift; }

// An integer or one of the two infinities: a weight, a cost or a bound.
class Amount {
 public:
  Amount() = default;
  Amount(Exact value) : value_(value) {}
  template <std::integral Integer>
  Amount(Integer value) : value_(value) {}

  static Amount infinity() { return {1, 0}; }
  // From the form in which graphs store it, and back.
  static Amount of(Weight weight) {
    return weight == kInfinite ? infinity() : weight == kForbidden ? -infinity() : Amount(weight);
  }
  Weight stored() const {
    if (!is_finite()) return infinite_sign_ > 0 ? kInfinite : kForbidden;
    if (value_ <= kForbidden || value_ >= kInfinite) overflow();
    return value_.as<Weight>();
  }

  bool is_finite() const { return infinite_sign_ == 0; }
  Exact finite() const {
    require(is_finite(), "an amount is infinite");
    return value_;
  }

  friend Amount operator+(Amount a, Amount b) {
    if (a.is_finite() && b.is_finite()) return a.value_ + b.value_;
    require(a.infinite_sign_ != -b.infinite_sign_, "two infinities cancel");
    return a.is_finite() ? b : a;
  }
  Amount operator-() const { return {-infinite_sign_, -value_}; }
  friend Amount operator-(Amount a, Amount b) { return a + -b; }
  Amount& operator+=(Amount other) { return *this = *this + other; }
  // The sum of `count` of them, so no times an infinity is 0.
  Amount times(Exact count) const {
    require(count >= 0, "a count is negative");
    return {count == 0 ? 0 : infinite_sign_, value_ * count};
  }
  friend Amount positive_part(Amount a) { return a > 0 ? a : Amount(); }
  friend Amount magnitude(Amount a) { return a < 0 ? -a : a; }
  // NOLINTNEXTLINE(modernize-use-nullptr)
  friend auto operator<=>(const Amount&, const Amount&) = default;

 private:
  Amount(int infinite_sign, Exact value) : infinite_sign_(infinite_sign), value_(value) {}

  int infinite_sign_ = 0;
  Exact value_;  // 0 for an infinity.
};

}  // namespace cledit::detail::verify
