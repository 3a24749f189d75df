// A checkpoint on disk: a line with its format version, the content (solver/checkpoint.hpp), and a CRC-32 of
// both.
#pragma once

#include <istream>
#include <memory>
#include <string>

#include "io/text/output_file.hpp"
#include "kernel/system/file.hpp"

namespace cledit::detail {

// Keeps other runs from a checkpoint for as long as it lives, or until its process ends. A checkpoint is
// replaced at each write, so the lock is on a file beside it.
class CheckpointLock {
 public:
  // Throws FileError if another run has it. It goes without on a file system that has no locks.
  explicit CheckpointLock(const std::filesystem::path& checkpoint);
  CheckpointLock(const CheckpointLock&) = delete;
  CheckpointLock& operator=(const CheckpointLock&) = delete;
  ~CheckpointLock();

 private:
  std::filesystem::path path_;
  File held_;
};

void write_checkpoint_file(std::ostream& out, const OutputFile::Writer& write_content);

struct OpenCheckpoint {
  std::unique_ptr<std::istream> content;  // Null if there is no such file.
  int version = 0;
};

// Throws FileError unless the file is a whole checkpoint of a known version.
OpenCheckpoint open_checkpoint_file(const std::string& path);

}  // namespace cledit::detail
