#include "io/text/input_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <boost/iostreams/device/array.hpp>
#include <boost/iostreams/device/file_descriptor.hpp>
#include <boost/iostreams/filter/gzip.hpp>
#include <boost/iostreams/filtering_stream.hpp>
#include <system_error>

#include "io/text/encoding.hpp"

namespace cledit::detail {
namespace {

namespace streams = boost::iostreams;

constexpr std::size_t kChunk = std::size_t{1} << 16;
constexpr int kPatienceMilliseconds = 200;

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

// Checks the limits as the bytes arrive, so that endless junk is refused at once.
template <class Read>
std::string collect(std::string_view file, std::size_t expected, Read read) {
  std::string bytes;
  std::string chunk(kChunk, '\0');
  std::size_t line_start = 0;
  for (std::size_t count = 0; (count = read(chunk.data())) > 0;) {
    const std::size_t before = bytes.size();
    if (before >= kChunk && bytes.capacity() < expected) bytes.reserve(expected);
    bytes.append(chunk, 0, count);
    if (std::max(bytes.size(), expected) > kLargestFile)
      throw FileError(file, "the input is larger than the limit of 4 GiB");
    if (is_gzip(bytes)) continue;
    if (before < kChunk && bytes.size() >= kChunk) refuse_binary(file, bytes);
    const std::size_t line_end = std::string_view(chunk).substr(0, count).find_last_of("\n\r");
    if (line_end != std::string_view::npos) line_start = before + line_end;
    if (bytes.size() - line_start > kLongestLine) {
      const auto line = static_cast<std::size_t>(std::count(bytes.begin(), bytes.end(), '\n')) + 1;
      throw FileError(file, line, "the line is longer than the limit of 64 MiB");
    }
  }
  return bytes;
}

std::string gunzip(std::string_view file, std::string_view packed) {
  streams::filtering_istream in;
  in.push(streams::gzip_decompressor(streams::gzip::default_window_bits, kChunk), kChunk);
  in.push(streams::array_source(packed.data(), packed.size()));
  in.exceptions(std::ios::badbit);
  try {
    return collect(file, 0,
                   [&](char* chunk) { return static_cast<std::size_t>(in.read(chunk, kChunk).gcount()); });
  } catch (const std::ios::failure&) {
    throw FileError(file, "the gzip data is damaged or cut off");
  }
}

std::string read_bytes(const std::string& path, std::string_view file, const std::stop_token& stop) {
  const auto fail = [&] {
    throw FileError(file, "cannot read it: " + std::generic_category().message(errno));
  };
  const int handle =
      path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (handle < 0) fail();
  const streams::file_descriptor_source closer(handle, streams::close_handle);
  struct stat status {};
  if (::fstat(handle, &status) != 0) fail();
  return collect(file, S_ISREG(status.st_mode) ? static_cast<std::size_t>(status.st_size) : 0,
                 [&](char* chunk) {
                   for (pollfd wanted{handle, POLLIN, 0};;) {
                     if (::poll(&wanted, 1, kPatienceMilliseconds) == 0) {
                       if (stop.stop_requested())
                         throw ReadInterrupted(file, "stopped while waiting for the input");
                       continue;
                     }
                     const ssize_t count = ::read(handle, chunk, kChunk);
                     if (count >= 0) return static_cast<std::size_t>(count);
                     if (errno != EINTR && errno != EAGAIN) fail();
                   }
                 });
}

}  // namespace

std::string unpack_and_decode(std::string_view file, std::string bytes, Notes& notes) {
  if (is_gzip(bytes)) bytes = gunzip(file, bytes);
  return decode(file, std::move(bytes), notes);
}

InputFile::InputFile(const std::string& path, Notes& notes, const std::stop_token& stop)
    : name_(path == "-" ? "standard input" : path),
      content_(unpack_and_decode(name_, read_bytes(path, name_, stop), notes)) {}

}  // namespace cledit::detail
