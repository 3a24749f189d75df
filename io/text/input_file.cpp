#include "io/text/input_file.hpp"

#include <zlib.h>
#include <algorithm>
#include <boost/iostreams/concepts.hpp>
#include <boost/iostreams/stream.hpp>
#include <memory>
#include <system_error>

#include "io/text/encoding.hpp"
#include "kernel/system/file.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kChunk = std::size_t{1} << 16;
// While a pipe keeps the reader waiting, a stop request is checked this often.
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

// Members may follow each other, and tapes and some archivers pad the last with zeros.
std::string gunzip(std::string_view file, std::string_view packed) {
  z_stream stream{};
  if (::inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, ::inflateEnd);
  bool is_over = false;
  return collect(file, 0, [&](char* chunk) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk);
    for (stream.avail_out = kChunk; stream.avail_out > 0 && !is_over;) {
      stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
      const uInt offered = stream.avail_in = static_cast<uInt>(std::min(packed.size(), kChunk));
      const int status = ::inflate(&stream, Z_NO_FLUSH);
      packed.remove_prefix(offered - stream.avail_in);
      if (status != Z_OK && status != Z_STREAM_END)
        throw FileError(file, "the gzip data is damaged or cut off");
      if (status == Z_OK) continue;
      is_over = packed.find_first_not_of('\0') == std::string_view::npos;
      ::inflateReset(&stream);
    }
    return kChunk - stream.avail_out;
  });
}

[[noreturn]] void fail_to_read(std::string_view file) {
  throw FileError(file, "cannot read it: " + std::generic_category().message(errno));
}

// zlib passes plain files through.
struct UnpackingSource : boost::iostreams::source {
  std::shared_ptr<gzFile_s> file;
  std::string path;
  std::stop_token stop;

  std::streamsize read(char* data, std::streamsize size) const {
    if (stop.stop_requested()) throw ReadInterrupted(path, "stopped while reading it");
    const int count = ::gzread(file.get(), data, static_cast<unsigned>(size));
    if (count > 0) return count;
    int status = Z_OK;
    ::gzerror(file.get(), &status);
    if (status == Z_ERRNO) fail_to_read(path);
    if (status != Z_OK) throw DamagedArchive(path, "the gzip data is damaged or cut off");
    return -1;
  }
};

std::string read_bytes(const std::string& path, std::string_view file, const std::stop_token& stop) {
  const File opened = path == "-" ? File::duplicate(kStandardInput) : File(path, File::Use::kRead);
  if (!opened) fail_to_read(file);
  return collect(file, opened.size(), [&](char* chunk) {
    while (true) {
      if (const std::optional<std::size_t> count = opened.read_some({chunk, kChunk}, kPatienceMilliseconds))
        return *count;
      if (errno != EAGAIN) fail_to_read(file);
      if (stop.stop_requested()) throw ReadInterrupted(file, "stopped while waiting for the input");
    }
  });
}

}  // namespace

std::string unpack_and_decode(std::string_view file, std::string bytes, Notes& notes) {
  if (is_gzip(bytes)) bytes = gunzip(file, bytes);
  return decode(file, std::move(bytes), notes);
}

std::unique_ptr<std::istream> open_stream(const std::string& path, const std::stop_token& stop) {
  gzFile file =
      path == "-" ? ::gzdopen(File::duplicate(kStandardInput).release(), "r") : ::gzopen(path.c_str(), "re");
  if (file == nullptr) fail_to_read(path);
  auto in = std::make_unique<boost::iostreams::stream<UnpackingSource>>(
      UnpackingSource{{}, {file, ::gzclose}, path, stop}, kChunk);
  in->exceptions(std::ios::badbit);
  return in;
}

InputFile::InputFile(const std::string& path, Notes& notes, const std::stop_token& stop)
    : name_(path == "-" ? "standard input" : path),
      content_(unpack_and_decode(name_, read_bytes(path, name_, stop), notes)) {}

}  // namespace cledit::detail
