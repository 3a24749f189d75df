// Checkpoint.
#include "io/results/checkpoint_file.hpp"
#include "io/text/text.hpp"
#include "solver/api/access.hpp"
#include "solver/schedule/wire.hpp"

namespace cledit {
namespace detail {
namespace {

OutputFile regular_file(const std::string& path) {
  if (path == "-" || descriptor_of(path) || std::filesystem::is_other(path))
    throw FileError(path, "a checkpoint has to be a regular file");
  return OutputFile(path, OutputFile::Overwriting::kNever);
}

}  // namespace

struct CheckpointData {
  std::string path;
  double every;
  std::function<void(const std::string&)> warn;
  OutputFile file = regular_file(path);
  CheckpointLock lock{file.target()};
};

}  // namespace detail

Checkpoint::Checkpoint(const std::string& path, double every, std::function<void(const std::string&)> warn) {
  if (!(every >= 0)) throw std::invalid_argument("the seconds between checkpoints are negative or no number");
  data_.reset(new detail::CheckpointData{path, every, std::move(warn)});
}

Solution solve(const Problem& problem, const Options& options, const Checkpoint& checkpoint) {
  using namespace detail;
  const CheckpointData& data = Access::data(checkpoint);
  const OpenCheckpoint stored = open_checkpoint_file(data.path);
  LongRun long_run{.ranks = other_ranks};
  long_run.checkpoint = stored.content.get();
  long_run.checkpoint_version = stored.version;
  long_run.save_every = data.every;
  long_run.save = [&](const LongRun::Writer& content) {
    data.file.write([&](std::ostream& out) { write_checkpoint_file(out, content); });
  };
  long_run.save_failed = [&](const char* cause) {
    if (data.warn) data.warn("the checkpoint failed, and any before it stays: " + std::string(cause));
  };
  try {
    return solve_after({}, problem, options, std::move(long_run));
  } catch (const BadState& error) {
    throw FileError(data.path, std::string(error.what()) + "; it is left as it is");
  }
}

}  // namespace cledit
