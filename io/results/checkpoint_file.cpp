#include "io/results/checkpoint_file.hpp"

#include <zlib.h>
#include <boost/iostreams/concepts.hpp>
#include <boost/iostreams/stream.hpp>
#include <filesystem>
#include <string_view>

#include "io/text/input_file.hpp"

namespace cledit::detail {
namespace {

constexpr std::string_view kName = "cledit-checkpoint ";
constexpr std::string_view kFirstLine = "cledit-checkpoint 2\n";
// That of any bytes which are followed by their own CRC-32, low byte first.
constexpr uLong kResidue = 0x2144DF1C;
constexpr std::streamsize kSummedChunk = 1 << 16;

uLong checksum(uLong before, const char* data, std::streamsize size) {
  return ::crc32_z(before, reinterpret_cast<const Bytef*>(data), static_cast<z_size_t>(size));
}

struct SummingSink : boost::iostreams::sink {
  std::ostream* out;
  uLong* sum;

  std::streamsize write(const char* data, std::streamsize size) const {
    *sum = checksum(*sum, data, size);
    out->write(data, size);
    return size;
  }
};

OpenCheckpoint open_past_head(const std::string& path) {
  std::unique_ptr<std::istream> in = open_stream(path);
  std::string head(kFirstLine.size(), '\0');
  in->read(head.data(), std::ssize(head));
  if (!head.starts_with(kName))
    throw FileError(path, "this is not a cledit checkpoint, and will not be overwritten");
  if (head != kFirstLine && head != "cledit-checkpoint 1\n")
    throw FileError(path, "the checkpoint has a format version that this cledit does not know");
  return {std::move(in), head[kName.size()] - '0'};
}

}  // namespace

CheckpointLock::CheckpointLock(const std::filesystem::path& checkpoint)
    : path_(checkpoint.parent_path() / ('.' + checkpoint.filename().string() + ".cledit-lock")) {
  // The run before may remove the file between the opening and the locking.
  do {
    held_ = File(path_, File::Use::kLock);
    if (!held_) throw FileError(path_.string(), "cannot write it: " + std::generic_category().message(errno));
    if (!held_.try_lock()) throw FileError(checkpoint.string(), "another run is using this checkpoint");
  } while (held_.is_removed());
}

CheckpointLock::~CheckpointLock() {
  std::error_code ignored;
  std::filesystem::remove(path_, ignored);
}

void write_checkpoint_file(std::ostream& out, const OutputFile::Writer& write_content) {
  uLong sum = 0;
  boost::iostreams::stream<SummingSink> summed(SummingSink{{}, &out, &sum}, kSummedChunk);
  summed.exceptions(std::ios::badbit);
  write_content(summed << kFirstLine);
  summed.flush();
  for (int shift = 0; shift < 32; shift += 8) out.put(static_cast<char>(sum >> shift));
}

OpenCheckpoint open_checkpoint_file(const std::string& path) {
  if (!std::filesystem::exists(path)) return {};
  OpenCheckpoint checkpoint = open_past_head(path);
  const std::unique_ptr<std::istream> in = open_stream(path);
  uLong sum = 0;
  for (std::string chunk(kSummedChunk, '\0'); *in;) {
    in->read(chunk.data(), kSummedChunk);
    sum = checksum(sum, chunk.data(), in->gcount());
  }
  if (sum != kResidue)
    throw FileError(path, "the checkpoint is damaged or cut off; move it away to start anew");
  return checkpoint;
}

}  // namespace cledit::detail
