// Reads a whole file, gzipped or not, as text.
#pragma once

#include <istream>
#include <memory>
#include <stop_token>
#include <string>

#include "io/text/text.hpp"

namespace cledit::detail {

inline constexpr std::size_t kLongestLine = std::size_t{64} << 20;
inline constexpr std::size_t kLargestFile = std::size_t{4} << 30;

// A request to stop came while the input was keeping us waiting.
class ReadInterrupted : public FileError {
 public:
  using FileError::FileError;
};

class DamagedArchive : public FileError {
 public:
  using FileError::FileError;
};

class InputFile {
 public:
  // "-" is standard input. Throws FileError.
  InputFile(const std::string& path, Notes& notes, const std::stop_token& stop = {});

  Text text() const { return {name_, content_}; }

 private:
  std::string name_;
  std::string content_;
};

// For a file that can outgrow memory, gzipped or not. Its bytes are not decoded. Throws FileError.
std::unique_ptr<std::istream> open_stream(const std::string& path, const std::stop_token& stop = {});

// What InputFile makes of the bytes that it has read.
std::string unpack_and_decode(std::string_view file, std::string bytes, Notes& notes);

}  // namespace cledit::detail
