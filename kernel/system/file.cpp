#include "kernel/system/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string>

namespace cledit::detail {
namespace {

int flags_for(File::Use use) {
  switch (use) {
    case File::Use::kRead:
      return O_RDONLY | O_NONBLOCK;
    case File::Use::kWrite:
      return O_WRONLY;
    case File::Use::kCreate:
      return O_WRONLY | O_CREAT | O_EXCL;
    default:
      return O_RDWR | O_CREAT;
  }
}

// `transfer` is told how many bytes are done, and returns what read() or write() does.
template <class Transfer>
bool transfer_all(std::size_t size, Transfer transfer) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t count = transfer(done);
    if (count == 0) errno = EIO;
    if (count <= 0 && errno != EINTR) return false;
    if (count > 0) done += static_cast<std::size_t>(count);
  }
  return true;
}

}  // namespace

File::File(const std::filesystem::path& path, Use use)
    : descriptor_(::open(path.c_str(), flags_for(use) | O_CLOEXEC, 0666)) {}

File File::duplicate(int descriptor) { return File(::fcntl(descriptor, F_DUPFD_CLOEXEC, 0)); }

// std::tmpfile() would ignore TMPDIR.
File File::temporary() {
  for (const char* folder : {const_cast<const char*>(std::getenv("TMPDIR")), "/tmp"}) {
    if (folder == nullptr || *folder == 0) continue;
    std::string name = std::string(folder) + "/cledit-XXXXXX";
    File file(::mkstemp(name.data()));
    if (!file) continue;
    ::unlink(name.c_str());
    return file;
  }
  return {};
}

// The caller may yet have to report an earlier failure, so errno is kept.
File::~File() {
  const int error = errno;
  if (descriptor_ >= 0) ::close(descriptor_);
  errno = error;
}

std::size_t File::size() const {
  struct stat status {};
  const bool is_regular = ::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
  return is_regular ? static_cast<std::size_t>(status.st_size) : 0;
}

bool File::is_removed() const {
  struct stat status {};
  return ::fstat(descriptor_, &status) == 0 && status.st_nlink == 0;
}

bool File::try_lock() const { return ::flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

std::optional<std::size_t> File::read_some(std::span<char> buffer, int milliseconds) const {
  pollfd wanted{descriptor_, POLLIN, 0};
  const int ready = ::poll(&wanted, 1, milliseconds);
  const ssize_t count = ready > 0 ? ::read(descriptor_, buffer.data(), buffer.size()) : -1;
  if (count >= 0) return static_cast<std::size_t>(count);
  if (ready == 0 || errno == EINTR) errno = EAGAIN;
  return std::nullopt;
}

bool File::write(std::string_view bytes) const {
  return transfer_all(bytes.size(), [&](std::size_t done) {
    return ::write(descriptor_, bytes.data() + done, bytes.size() - done);
  });
}

bool File::write_at(std::size_t offset, std::string_view bytes) const {
  return transfer_all(bytes.size(), [&](std::size_t done) {
    return ::pwrite(descriptor_, bytes.data() + done, bytes.size() - done, static_cast<off_t>(offset + done));
  });
}

bool File::read_at(std::size_t offset, std::span<char> bytes) const {
  return transfer_all(bytes.size(), [&](std::size_t done) {
    return ::pread(descriptor_, bytes.data() + done, bytes.size() - done, static_cast<off_t>(offset + done));
  });
}

bool File::truncate(std::size_t size) const {
  return ::ftruncate(descriptor_, static_cast<off_t>(size)) == 0;
}

bool File::sync() const {
#ifdef F_FULLFSYNC  // On macOS, fsync() leaves the content in the drive's cache.
  if (::fcntl(descriptor_, F_FULLFSYNC) == 0) return true;
#endif
  return ::fsync(descriptor_) == 0 || errno == EINVAL;
}

void sync_folder(const std::filesystem::path& folder) {
  if (const File opened(folder, File::Use::kRead); opened) opened.sync();
}

bool may_write(const std::filesystem::path& path) { return ::access(path.c_str(), W_OK) == 0; }

bool is_open_for_writing(int descriptor) {
  const int flags = ::fcntl(descriptor, F_GETFL);
  return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
}

bool is_terminal(int descriptor) { return ::isatty(descriptor) != 0; }

}  // namespace cledit::detail
