// Runs the program as a user does, in a folder of its own.
#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <string>

namespace cledit::detail {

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
  Finished run(const std::string& script) const;
  // The standard output of a script that has to succeed.
  std::string output(const std::string& script) const;
  void expect_failure(const std::string& script, int status, const std::string& cause) const;

  void write(const std::string& name, const std::string& content) const;
  std::string read(const std::string& name) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace cledit::detail
