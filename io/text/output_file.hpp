// Writes a file whole or not at all.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>

#include "kernel/system/file.hpp"

namespace cledit::detail {

// Whether two paths lead to the same regular file, or would once it exists.
bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b);

// In lower case, with its dot, and looking past ".gz".
std::string extension_of(std::string_view path);

// The descriptor that a path such as /dev/stdout or /dev/fd/3 stands for.
std::optional<int> descriptor_of(const std::filesystem::path& path);

class OutputFile {
 public:
  using Writer = std::function<void(std::ostream&)>;

  // Some files can be written but not replaced. Writing over one is not all or nothing.
  enum class Overwriting { kAllowed, kNever };

  // Throws FileError if the path cannot be written. It creates nothing yet.
  explicit OutputFile(std::string path, Overwriting overwriting = Overwriting::kAllowed);

  // Gzips if the path ends in ".gz". A device, pipe or open descriptor is written directly. Throws FileError.
  void write(const Writer& writer) const;
  // For a long output that is written only after a stop.
  void pack_quickly() { gzip_mode_ = "w1"; }
  // Where the path leads, past any links.
  const std::filesystem::path& target() const { return target_; }
  // For a process that is about to end in the middle of write().
  void remove_temporary() const;

 private:
  std::filesystem::path temporary(int attempt) const;
  std::filesystem::path create_temporary() const;
  void write_to(const File& file, const Writer& writer) const;
  void put_in_place(const std::filesystem::path& draft) const;
  [[noreturn]] void fail(int error) const;

  std::string path_;
  Overwriting overwriting_;
  const char* gzip_mode_ = "w";
  std::optional<int> descriptor_;
  std::filesystem::path target_;  // Past any links; empty for what is written directly.
};

}  // namespace cledit::detail
