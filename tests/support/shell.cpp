#include "tests/support/shell.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace cledit::detail {

Shell::Shell() {
  std::string pattern = std::filesystem::temp_directory_path() / "cledit-test-XXXXXX";
  if (::mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot create " + pattern);
  folder_ = pattern;
}

Shell::~Shell() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

Finished Shell::run(const std::string& script) const {
  write("script", "PATH='" CLEDIT_BUILD_DIR "':$PATH\nEXAMPLES='" CLEDIT_SOURCE_DIR
                  "/docs/examples'\nSTORED='" CLEDIT_SOURCE_DIR
                  "/tests/stored'\n"
                  "faulty() { env LD_PRELOAD='" CLEDIT_BUILD_DIR
                  "/tests/libcledit-faults.so' ASAN_OPTIONS=verify_asan_link_order=0 \"$@\"; }\n" +
                      script + '\n');
  const std::string command = "cd '" + folder_.string() + "' && sh script </dev/null >stdout 2>stderr";
  const int status = std::system(command.c_str());
  return {WEXITSTATUS(status), read("stdout"), read("stderr")};
}

std::string Shell::output(const std::string& script) const {
  const Finished finished = run(script);
  EXPECT_EQ(finished.status, 0) << script << '\n' << finished.err;
  return finished.out;
}

void Shell::expect_failure(const std::string& script, int status, const std::string& cause) const {
  const Finished finished = run(script);
  EXPECT_EQ(finished.status, status) << script;
  EXPECT_EQ(finished.out, "") << script;
  EXPECT_THAT(finished.err, testing::HasSubstr(cause)) << script;
}

void Shell::write(const std::string& name, const std::string& content) const {
  std::ofstream(folder_ / name, std::ios::binary) << content;
}

std::string Shell::read(const std::string& name) const {
  std::ostringstream content;
  content << std::ifstream(folder_ / name, std::ios::binary).rdbuf();
  return content.str();
}

}  // namespace cledit::detail
