#include "io/text/output_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/iostreams/filter/gzip.hpp>
#include <boost/iostreams/filtering_stream.hpp>
#include <fstream>

#include "io/text/text.hpp"

namespace cledit::detail {
namespace {

namespace fs = std::filesystem;

constexpr int kMostLinks = 40;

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

}  // namespace

bool is_same_file(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  return !is_special(a) && (fs::equivalent(a, b, ignored) || resolved(a) == resolved(b));
}

std::string extension_of(std::string_view path) {
  const fs::path lower = boost::to_lower_copy(std::string(path));
  return lower.extension() == ".gz" ? lower.stem().extension() : lower.extension();
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  std::error_code ignored;
  if (path_.empty()) fail(ENOENT);
  if (fs::is_directory(path_, ignored) || path_.ends_with('/')) fail(EISDIR);
  if (::access(path_.c_str(), W_OK) != 0 && errno != ENOENT) fail(errno);
  // Replacing the file behind /dev/stdout would cut off whoever else writes to it.
  if (is_special(path_) || path_.starts_with("/dev/std") || path_.starts_with("/dev/fd/")) return;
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

void OutputFile::write_to(const fs::path& path, const Writer& writer) const {
  errno = 0;
  std::ofstream file(path, std::ios::binary | std::ios::app);
  try {
    file.exceptions(std::ios::badbit | std::ios::failbit);
    if (path_.ends_with(".gz")) {
      // The compressor retries a sink that takes nothing for ever, so this one throws instead.
      struct Sink : boost::iostreams::sink {
        std::ostream* out;
        std::streamsize write(const char* data, std::streamsize size) const {
          out->write(data, size);
          return size;
        }
      };
      boost::iostreams::filtering_ostream packer;
      packer.push(boost::iostreams::gzip_compressor());
      packer.push(Sink{{}, &file});
      packer.exceptions(std::ios::badbit);
      writer(packer);
      packer.exceptions(std::ios::goodbit);
      packer.pop();
    } else {
      writer(file);
    }
    file.close();
  } catch (const std::ios::failure&) {
    fail(errno);
  }
}

void OutputFile::write(const Writer& writer) const {
  if (target_.empty()) return write_to(path_, writer);
  const fs::path draft = create_temporary();
  std::error_code error;
  try {
    const fs::file_status old = fs::status(target_, error);
    if (fs::exists(old)) fs::permissions(draft, old.permissions(), error);
    write_to(draft, writer);
    // Some file systems report a full disk only now.
    const int handle = ::open(draft.c_str(), O_WRONLY | O_CLOEXEC);
    const int sync_error = ::fsync(handle) == 0 ? 0 : errno;
    ::close(handle);
    if (sync_error != 0 && sync_error != EINVAL) fail(sync_error);
    fs::rename(draft, target_, error);
    if (error) fail(error.value());
  } catch (...) {
    fs::remove(draft, error);
    throw;
  }
}

}  // namespace cledit::detail
