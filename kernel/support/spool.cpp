#include "kernel/support/spool.hpp"

#include <cerrno>
#include <system_error>

namespace cledit::detail {

std::optional<Spool::Extent> Spool::append(std::string_view text) {
  const std::scoped_lock lock(mutex_);
  errno = error_;
  if (!file_ && error_ == 0) file_ = File::temporary();
  const Extent extent{size_, text.size()};
  if (!file_ || !file_.write_at(size_, text)) return std::nullopt;
  size_ += text.size();
  return extent;
}

std::string Spool::read(Extent extent) {
  std::string text(extent.length, '\0');
  const std::scoped_lock lock(mutex_);
  if (!file_.read_at(extent.offset, text))
    throw std::system_error(error_ == 0 ? errno : error_, std::generic_category(),
                            "cannot read a temporary file");
  return text;
}

void Spool::discard(int error) {
  const std::scoped_lock lock(mutex_);
  if (error_ == 0) error_ = error;
  file_ = File();
}

int Spool::error() {
  const std::scoped_lock lock(mutex_);
  return error_;
}

}  // namespace cledit::detail
