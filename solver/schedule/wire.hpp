// Numbers as bytes that are the same on every machine. Doubles are only hints here, and travel as floats.
#pragma once

#include <bit>
#include <concepts>
#include <cstdint>
#include <istream>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace cledit::detail {

// The bytes are not what a Packer wrote, or not for this solve.
class BadState : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// An integer takes seven bits a byte, low ones first, with its sign in the lowest. A float takes its four
// bytes, low one first. A list starts with its length.
class Packer {
 public:
  explicit Packer(std::ostream& out) : out_(out) {}

  template <class Value>
  requires std::integral<Value> || std::is_enum_v<Value>
  void put(Value value) {
    const auto number = static_cast<std::int64_t>(value);
    auto bits = static_cast<std::uint64_t>(number) << 1 ^ static_cast<std::uint64_t>(number >> 63);
    for (; bits >= 128; bits >>= 7) put_byte(bits | 128);
    put_byte(bits);
  }
  void put(float value) {
    for (int shift = 0; shift < 32; shift += 8) put_byte(std::bit_cast<std::uint32_t>(value) >> shift);
  }
  void put(double value) { put(static_cast<float>(value)); }
  void put_text(std::string_view text) {
    put(text.size());
    flush();
    out_ << text;
  }
  // Has to follow the last value.
  void flush() {
    out_ << buffer_;
    buffer_.clear();
  }

 private:
  void put_byte(std::uint64_t bits) {
    buffer_ += static_cast<char>(bits & 255);
    if (buffer_.size() >= std::size_t{1} << 16) flush();
  }

  std::ostream& out_;
  std::string buffer_;
};

class Unpacker {
 public:
  explicit Unpacker(std::istream& in) : in_(*in.rdbuf()) {}

  template <class Value>
  requires std::integral<Value> || std::is_enum_v<Value>
  void get(Value& value) {
    std::uint64_t bits = 0;
    for (std::uint64_t shift = 0, byte = 128; byte >= 128; shift += 7) {
      byte = get_byte();
      bits |= (byte & 127) << (shift % 64);
    }
    value = static_cast<Value>(static_cast<std::int64_t>(bits >> 1) ^ -static_cast<std::int64_t>(bits & 1));
  }
  void get(float& value) {
    std::uint32_t bits = 0;
    for (int shift = 0; shift < 32; shift += 8) bits |= get_byte() << shift;
    value = std::bit_cast<float>(bits);
  }
  void get(double& value) { value = next<float>(); }
  template <class Value>
  Value next() {
    Value value{};
    get(value);
    return value;
  }
  std::string next_text() {
    std::string text(next<std::size_t>(), '\0');
    if (in_.sgetn(text.data(), std::ssize(text)) != std::ssize(text)) throw BadState("it ends too early");
    return text;
  }

 private:
  std::uint32_t get_byte() {
    const int byte = in_.sbumpc();
    if (byte == EOF) throw BadState("it ends too early");
    return static_cast<std::uint32_t>(byte);
  }

  std::streambuf& in_;
};

}  // namespace cledit::detail
