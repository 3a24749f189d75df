// Runs the program as a user does, in a folder of its own.
#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <string>

namespace cledit::detail {

// The ranks talk over shared memory and loopback only. Open MPI 5 needs no flag for loopback, and refuses it.
inline constexpr const char* kMpirun =
    "mpirun --allow-run-as-root --host localhost:3 --bind-to none --mca btl self,vader "
    "$(mpirun --version | grep -q ') [34][.]' && echo --mca oob_tcp_if_include lo)";

struct Finished {
  int status;
  std::string out;
  std::string err;
};

class Shell : public testing::Test {
 protected:
  Shell();
  ~Shell() override;

  // `cledit` is on the path, and $EXAMPLES and $STORED lead to docs/examples and tests/stored.
  // `faulty NAME=VALUE COMMAND` runs a command with one of the faults of faults.cpp.
  Finished run(const std::string& script) const;
  // The standard output of a script that has to succeed.
  std::string output(const std::string& script) const;
  void expect_failure(const std::string& script, int status, const std::string& cause) const;

  void write(const std::string& name, const std::string& content) const;
  std::string read(const std::string& name) const;
  std::string folder() const { return folder_; }

 private:
  std::filesystem::path folder_;
};

}  // namespace cledit::detail
