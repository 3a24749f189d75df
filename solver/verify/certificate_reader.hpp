// The words and numbers of a certificate, line by line.
#pragma once

#include <charconv>
#include <istream>
#include <streambuf>
#include <string>
#include <string_view>

#include "solver/verify/exact.hpp"

namespace cledit::detail::verify {

class CertificateReader {
 public:
  explicit CertificateReader(std::istream& in) : in_(*in.rdbuf()) {}

  std::size_t line() const { return line_; }
  bool at_end_of_file() { return skip(" \t\r\n") == EOF; }
  bool at_end_of_line() {
    const int next = skip(" \t\r");
    return next == '\n' || next == EOF;
  }
  // Moves on to the next line that is not blank.
  void next_line() {
    require(at_end_of_line(), "the line holds too much");
    require(!at_end_of_file(), "the certificate ends before its proof does");
  }

  std::string_view word() {
    require(!at_end_of_line(), "the line ends too early");
    word_.clear();
    for (; in_.sgetc() > ' '; in_.sbumpc()) {
      require(word_.size() < kLongestWord, "a word is too long");
      word_ += static_cast<char>(in_.sgetc());
    }
    return word_;
  }

  // Of the next line.
  std::string_view first_word() {
    next_line();
    return word();
  }

  // Reads `expected` if the next word starts like it.
  bool takes(std::string_view expected) {
    if (at_end_of_line() || in_.sgetc() != expected[0]) return false;
    require(word() == expected, "the word is unknown");
    return true;
  }

  template <class Integer>
  Integer number(Integer least, Integer most) {
    const std::string_view text = word();
    Integer value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    require(error == std::errc() && end == text.data() + text.size(), "an integer is expected");
    require(least <= value && value <= most, "a number is out of range");
    return value;
  }

 private:
  static constexpr std::size_t kLongestWord = 512;

  int skip(std::string_view blanks) {
    for (; in_.sgetc() != EOF && in_.sgetc() <= ' ' &&
           blanks.find(static_cast<char>(in_.sgetc())) != std::string_view::npos;) {
      if (in_.sbumpc() == '\n') ++line_;
    }
    return in_.sgetc();
  }

  std::streambuf& in_;
  std::string word_;
  std::size_t line_ = 1;
};

}  // namespace cledit::detail::verify
