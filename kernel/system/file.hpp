// Files, where the standard library falls short: exclusive creation, locks, syncing, and waiting for a pipe.
//
// A call that fails returns false, nothing or a closed File, and errno then says why.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

namespace cledit::detail {

inline constexpr int kStandardInput = 0;
inline constexpr int kStandardOutput = 1;
inline constexpr int kStandardError = 2;

// Owns a file descriptor.
class File {
 public:
  enum class Use {
    kRead,    // Opening a pipe does not wait for its writer.
    kWrite,   // The file must exist, and keeps its content.
    kCreate,  // For writing. The file must not exist.
    kLock,    // The file is created if it does not exist.
  };

  File() = default;
  File(const std::filesystem::path& path, Use use);
  // Shares the file and its position with a descriptor that stays open.
  static File duplicate(int descriptor);
  // A new file without a name, in TMPDIR or else in /tmp.
  static File temporary();

  File(File&& other) noexcept : descriptor_(other.release()) {}
  File& operator=(File&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~File();

  explicit operator bool() const { return descriptor_ >= 0; }
  int descriptor() const { return descriptor_; }
  // The caller then has to close the descriptor.
  int release() { return std::exchange(descriptor_, -1); }

  // 0 for a pipe or a device.
  std::size_t size() const;
  // Whether the file has lost its last name since it was opened.
  bool is_removed() const;
  // False only if another process holds the lock: a file system without locks grants them all.
  bool try_lock() const;

  // Reads what has come, and returns its length, which is 0 at the end of the file. Fails with EAGAIN if
  // nothing comes in time.
  std::optional<std::size_t> read_some(std::span<char> buffer, int milliseconds) const;
  // These three transfer all of the bytes, or fail.
  bool write(std::string_view bytes) const;
  bool write_at(std::size_t offset, std::string_view bytes) const;
  bool read_at(std::size_t offset, std::span<char> bytes) const;
  bool truncate(std::size_t size) const;
  // Waits until the content is on the disk. Some file systems report a full disk only now.
  bool sync() const;

 private:
  explicit File(int descriptor) : descriptor_(descriptor) {}

  int descriptor_ = -1;
};

// A new name lasts through a power cut only once its folder is synced. Does nothing where that is not
// allowed.
void sync_folder(const std::filesystem::path& folder);

bool may_write(const std::filesystem::path& path);
bool is_open_for_writing(int descriptor);
bool is_terminal(int descriptor);

}  // namespace cledit::detail
