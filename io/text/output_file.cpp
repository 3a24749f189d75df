#include "io/text/output_file.hpp"

#include <zlib.h>
#include <boost/iostreams/filtering_stream.hpp>
#include <cerrno>
#include <climits>
#include <memory>

#include "io/text/text.hpp"
#include "kernel/system/process.hpp"

namespace cledit::detail {
namespace {

namespace fs = std::filesystem;

constexpr int kMostLinks = 40;
constexpr std::streamsize kBufferSize = 1 << 16;

// Also through a link whose target does not exist yet.
fs::path resolved(fs::path path) {
  std::error_code ignored;
  for (int link = 0; link < kMostLinks && fs::is_symlink(path, ignored); ++link) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  const fs::path canonical = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  return canonical.empty() ? path : canonical;
}

bool is_special(const fs::path& path) {
  std::error_code ignored;
  return fs::is_other(path, ignored);
}

// Appends zeros until the file has `size` bytes. If the disk cannot hold them, the file is left as it was.
bool grow(const File& file, std::size_t size) {
  const std::string zeros(kBufferSize, '\0');
  const std::size_t before = file.size();
  bool has_room = true;
  for (std::size_t end = before; has_room && end < size; end += zeros.size())
    has_room = file.write_at(end, std::string_view(zeros).substr(0, size - end));
  if (has_room && file.sync()) return true;
  file.truncate(before);
  return false;
}

// The room is taken first, so that a full disk leaves the old content.
bool overwrite(const fs::path& target, const fs::path& draft) {
  const File from(draft, File::Use::kRead);
  const File to(target, File::Use::kWrite);
  const std::size_t size = from.size();
  if (!from || !to || !grow(to, size)) return false;
  std::string chunk;
  for (std::size_t done = 0; done < size; done += chunk.size()) {
    chunk.resize(std::min<std::size_t>(kBufferSize, size - done));
    if (!from.read_at(done, chunk) || !to.write(chunk)) return false;
  }
  return to.truncate(size) && to.sync();
}

// Closing a chain swallows what a sink throws, so these also keep the error.
struct PlainSink : boost::iostreams::sink {
  const File* file;
  int* error;

  std::streamsize write(const char* data, std::streamsize size) const {
    if (file->write({data, static_cast<std::size_t>(size)})) return size;
    *error = errno;
    throw std::ios::failure("write");
  }
};

struct PackingSink : boost::iostreams::sink {
  gzFile file;
  int* error;

  std::streamsize write(const char* data, std::streamsize size) const {
    if (size == 0 || ::gzwrite(file, data, static_cast<unsigned>(size)) > 0) return size;
    *error = errno;
    throw std::ios::failure("write");
  }
};

}  // namespace

bool is_same_file(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  return !is_special(a) && (fs::equivalent(a, b, ignored) || resolved(a) == resolved(b));
}

std::optional<int> descriptor_of(const fs::path& path) {
  std::error_code ignored;
  fs::path next = fs::absolute(path, ignored).lexically_normal();
  for (int link = 0; link < kMostLinks; ++link) {
    const std::string name = next.filename();
    const std::optional<std::uint64_t> number = parse_count(name);
    if ((next.parent_path() == "/dev/fd" || next.parent_path() == "/proc/self/fd") && number &&
        *number <= INT_MAX)
      return static_cast<int>(*number);
    if (next == "/dev/stdout" || next == "/dev/stderr")
      return name == "stdout" ? kStandardOutput : kStandardError;
    if (!fs::is_symlink(next, ignored)) break;
    next = (next.parent_path() / fs::read_symlink(next, ignored)).lexically_normal();
  }
  return std::nullopt;
}

std::string extension_of(std::string_view path) {
  const fs::path lower = lowered(path);
  return lower.extension() == ".gz" ? lower.stem().extension() : lower.extension();
}

OutputFile::OutputFile(std::string path, Overwriting overwriting)
    : path_(std::move(path)), overwriting_(overwriting), descriptor_(descriptor_of(path_)) {
  std::error_code ignored;
  if (path_.empty()) fail(ENOENT);
  // Opening its file anew would write at another offset than whoever else writes there.
  if (descriptor_) {
    if (!is_open_for_writing(*descriptor_)) fail(EBADF);
    return;
  }
  if (fs::is_directory(path_, ignored) || path_.ends_with('/')) fail(EISDIR);
  if (!may_write(path_) && errno != ENOENT) fail(errno);
  if (is_special(path_)) return;
  target_ = resolved(path_);
  fs::remove(create_temporary(), ignored);
}

void OutputFile::fail(int error) const {
  throw FileError(path_, "cannot write it: " + std::generic_category().message(error == 0 ? EIO : error));
}

fs::path OutputFile::temporary(int attempt) const {
  return target_.parent_path() / (".cledit-" + std::to_string(process_id()) + '-' + std::to_string(attempt));
}

void OutputFile::remove_temporary() const {
  std::error_code ignored;
  if (!target_.empty()) fs::remove(temporary(0), ignored);
}

fs::path OutputFile::create_temporary() const {
  for (int attempt = 0;; ++attempt) {
    fs::path path = temporary(attempt);
    if (File(path, File::Use::kCreate)) return path;
    if (errno != EEXIST) fail(errno);
  }
}

void OutputFile::write_to(const File& file, const Writer& writer) const {
  if (!file) fail(errno);
  const bool is_packed = lowered(path_).ends_with(".gz");
  std::unique_ptr<gzFile_s, int (*)(gzFile)> packed(
      is_packed ? ::gzdopen(File::duplicate(file.descriptor()).release(), gzip_mode_) : nullptr, ::gzclose);
  if (is_packed && !packed) fail(errno);
  int error = 0;
  try {
    boost::iostreams::filtering_ostream out;
    if (packed) {
      out.push(PackingSink{{}, packed.get(), &error}, kBufferSize);
    } else {
      out.push(PlainSink{{}, &file, &error}, kBufferSize);
    }
    out.exceptions(std::ios::badbit);
    writer(out);
    out.exceptions(std::ios::goodbit);
    out.pop();
  } catch (const std::ios::failure&) {
    fail(error);
  }
  if (error != 0) fail(error);
  if (packed && ::gzclose(packed.release()) != Z_OK) fail(errno);
  if (!target_.empty() && !file.sync()) fail(errno);
}

// A file that is mounted on its own, or someone else's in a sticky folder, can be written and not replaced.
void OutputFile::put_in_place(const fs::path& draft) const {
  std::error_code error;
  fs::rename(draft, target_, error);
  if (!error) return sync_folder(target_.parent_path());
  const std::string failure = "cannot replace it: " + error.message();
  const int code = error.value();
  const bool is_pinned = code == EBUSY || code == EXDEV || code == EPERM || code == EACCES;
  if (overwriting_ == Overwriting::kAllowed && !(is_pinned && overwrite(target_, draft)))
    throw FileError(path_, failure + "; the result is kept in " + draft.string());
  fs::remove(draft, error);
  if (overwriting_ == Overwriting::kNever) throw FileError(path_, failure);
}

void OutputFile::write(const Writer& writer) const {
  if (descriptor_) return write_to(File::duplicate(*descriptor_), writer);
  if (target_.empty()) return write_to(File(path_, File::Use::kWrite), writer);
  const fs::path draft = create_temporary();
  std::error_code error;
  try {
    const File file(draft, File::Use::kWrite);
    const fs::file_status old = fs::status(target_, error);
    if (fs::exists(old)) fs::permissions(draft, old.permissions(), error);
    write_to(file, writer);
  } catch (...) {
    fs::remove(draft, error);
    throw;
  }
  put_in_place(draft);
}

}  // namespace cledit::detail
