#include "io/text/output_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <zlib.h>
#include <boost/iostreams/filtering_stream.hpp>
#include <climits>
#include <fstream>
#include <memory>

#include <cstdio>
#include "io/text/descriptor.hpp"
#include "io/text/text.hpp"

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

// A new name lasts through a power cut only once its folder is synced. Not every folder allows that.
void sync_folder(const fs::path& folder) {
  const int handle = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (handle < 0) return;
  const DescriptorCloser closer(handle);
  ::fsync(handle);
}

// Closing a chain swallows what a sink throws, so these also keep the error.
struct DescriptorSink : boost::iostreams::sink {
  int handle;
  int* error;

  std::streamsize write(const char* data, std::streamsize size) const {
    for (std::streamsize done = 0; done < size;) {
      const ssize_t count = ::write(handle, data + done, static_cast<std::size_t>(size - done));
      if (count < 0 && errno != EINTR) {
        *error = errno;
        throw std::ios::failure("write");
      }
      done += std::max<ssize_t>(count, 0);
    }
    return size;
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
      return name == "stdout" ? STDOUT_FILENO : STDERR_FILENO;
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
    const int flags = ::fcntl(*descriptor_, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) fail(EBADF);
    return;
  }
  if (fs::is_directory(path_, ignored) || path_.ends_with('/')) fail(EISDIR);
  if (::access(path_.c_str(), W_OK) != 0 && errno != ENOENT) fail(errno);
  if (is_special(path_)) return;
  target_ = resolved(path_);
  fs::remove(create_temporary(), ignored);
}

void OutputFile::fail(int error) const {
  throw FileError(path_, "cannot write it: " + std::generic_category().message(error == 0 ? EIO : error));
}

fs::path OutputFile::temporary(int attempt) const {
  return target_.parent_path() / (".cledit-" + std::to_string(::getpid()) + '-' + std::to_string(attempt));
}

void OutputFile::remove_temporary() const {
  std::error_code ignored;
  if (!target_.empty()) fs::remove(temporary(0), ignored);
}

fs::path OutputFile::create_temporary() const {
  for (int attempt = 0;; ++attempt) {
    fs::path path = temporary(attempt);
    const int handle = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (handle >= 0 && ::close(handle) == 0) return path;
    if (errno != EEXIST) fail(errno);
  }
}

// Closes the handle.
void OutputFile::write_to(int handle, const Writer& writer) const {
  if (handle < 0) fail(errno);
  const DescriptorCloser closer(handle);
  const bool is_packed = lowered(path_).ends_with(".gz");
  std::unique_ptr<gzFile_s, int (*)(gzFile)> packed(
      is_packed ? ::gzdopen(::dup(handle), gzip_mode_) : nullptr, ::gzclose);
  if (is_packed && !packed) fail(errno);
  int error = 0;
  try {
    boost::iostreams::filtering_ostream out;
    if (packed) {
      out.push(PackingSink{{}, packed.get(), &error}, kBufferSize);
    } else {
      out.push(DescriptorSink{{}, handle, &error}, kBufferSize);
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
  // Some file systems report a full disk only now.
  if (!target_.empty() && ::fsync(handle) != 0 && errno != EINVAL) fail(errno);
}

// The room is taken first, so that a full disk leaves the old content.
bool OutputFile::overwrite_with(const fs::path& draft) const {
  const int handle = ::open(target_.c_str(), O_WRONLY | O_CLOEXEC);
  if (handle < 0) return false;
  const DescriptorCloser closer(handle);
  const auto size = static_cast<off_t>(fs::file_size(draft));
  if (size > 0 && ::fallocate(handle, FALLOC_FL_KEEP_SIZE, 0, size) != 0 && errno != EOPNOTSUPP) return false;
  std::ifstream from(draft, std::ios::binary);
  std::ofstream to(target_, std::ios::binary | std::ios::in);
  if (size > 0) to << from.rdbuf();
  return to.flush() && to.tellp() == size && ::ftruncate(handle, size) == 0 && ::fsync(handle) == 0;
}

// A file that is mounted on its own, or someone else's in a sticky folder, can be written and not replaced.
void OutputFile::put_in_place(const fs::path& draft) const {
  if (::rename(draft.c_str(), target_.c_str()) == 0) return sync_folder(target_.parent_path());
  const int error = errno;
  const std::string failure = "cannot replace it: " + std::generic_category().message(error);
  const bool is_pinned = error == EBUSY || error == EXDEV || error == EPERM || error == EACCES;
  if (overwriting_ == Overwriting::kAllowed && !(is_pinned && overwrite_with(draft)))
    throw FileError(path_, failure + "; the result is kept in " + draft.string());
  ::unlink(draft.c_str());
  if (overwriting_ == Overwriting::kNever) throw FileError(path_, failure);
}

void OutputFile::write(const Writer& writer) const {
  if (descriptor_) return write_to(::dup(*descriptor_), writer);
  if (target_.empty()) return write_to(::open(path_.c_str(), O_WRONLY | O_CLOEXEC), writer);
  const fs::path draft = create_temporary();
  std::error_code error;
  try {
    const int handle = ::open(draft.c_str(), O_WRONLY | O_CLOEXEC);
    const fs::file_status old = fs::status(target_, error);
    if (fs::exists(old)) fs::permissions(draft, old.permissions(), error);
    write_to(handle, writer);
  } catch (...) {
    fs::remove(draft, error);
    throw;
  }
  put_in_place(draft);
}

}  // namespace cledit::detail
