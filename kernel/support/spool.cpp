#include "kernel/support/spool.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <utility>

namespace cledit::detail {
namespace {

// Unlike std::tmpfile(), it heeds TMPDIR.
int open_unnamed_file() {
  for (const char* folder : {const_cast<const char*>(std::getenv("TMPDIR")), "/tmp"}) {
    if (folder == nullptr || *folder == 0) continue;
    std::string name = std::string(folder) + "/cledit-XXXXXX";
    const int handle = ::mkstemp(name.data());
    if (handle < 0) continue;
    ::unlink(name.c_str());
    return handle;
  }
  return -1;
}

// Repeats pread() or pwrite() until all is done.
template <class Transfer, class Char>
bool transfer_all(Transfer transfer, int handle, Char* text, Spool::Extent extent) {
  for (std::size_t done = 0; done < extent.length;) {
    const ssize_t count =
        transfer(handle, text + done, extent.length - done, static_cast<off_t>(extent.offset + done));
    if (count == 0) errno = EIO;
    if (count <= 0 && errno != EINTR) return false;
    done += count > 0 ? static_cast<std::size_t>(count) : 0;
  }
  return true;
}

}  // namespace

Spool::~Spool() { discard(EBADF); }

std::optional<Spool::Extent> Spool::append(std::string_view text) {
  const std::scoped_lock lock(mutex_);
  errno = error_;
  if (handle_ < 0 && error_ == 0) handle_ = open_unnamed_file();
  const Extent extent{size_, text.size()};
  if (handle_ < 0 || !transfer_all(::pwrite, handle_, text.data(), extent)) return std::nullopt;
  size_ += text.size();
  return extent;
}

std::string Spool::read(Extent extent) {
  std::string text(extent.length, '\0');
  const std::scoped_lock lock(mutex_);
  if (!transfer_all(::pread, handle_, text.data(), extent))
    throw std::system_error(error_ == 0 ? errno : error_, std::generic_category(),
                            "cannot read a temporary file");
  return text;
}

void Spool::discard(int error) {
  const std::scoped_lock lock(mutex_);
  if (error_ == 0) error_ = error;
  if (handle_ >= 0) ::close(std::exchange(handle_, -1));
}

int Spool::error() {
  const std::scoped_lock lock(mutex_);
  return error_;
}

}  // namespace cledit::detail
