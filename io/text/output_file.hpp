// Writes a file whole or not at all.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

namespace cledit::detail {

// Whether two paths lead to the same regular file, or would once it exists.
bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b);

// In lower case, with its dot, and looking past ".gz".
std::string extension_of(std::string_view path);

class OutputFile {
 public:
  using Writer = std::function<void(std::ostream&)>;

  // Throws FileError if the path cannot be written. It creates nothing yet.
  explicit OutputFile(std::string path);

  // Gzips if the path ends in ".gz". A device or pipe is written directly. Throws FileError.
  void write(const Writer& writer) const;
  // For a process that is about to end in the middle of write().
  void remove_temporary() const;

 private:
  std::filesystem::path temporary(int attempt) const;
  std::filesystem::path create_temporary() const;
  void write_to(const std::filesystem::path& path, const Writer& writer) const;
  [[noreturn]] void fail(int error) const;

  std::string path_;
  std::filesystem::path target_;  // Past any links; empty for a device or pipe.
};

}  // namespace cledit::detail
