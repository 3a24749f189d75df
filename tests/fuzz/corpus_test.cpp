// Replays the fuzzers' starting inputs, and each input on which they found a fault.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "tests/fuzz/targets.hpp"

namespace cledit::detail {
namespace {

TEST(FuzzCorpus, RaisesNoFault) {
  for (const auto& [name, target] : fuzz_targets()) {
    for (const auto& file :
         std::filesystem::directory_iterator(CLEDIT_SOURCE_DIR "/tests/fuzz/corpus/" + name)) {
      std::ostringstream bytes;
      bytes << std::ifstream(file.path(), std::ios::binary).rdbuf();
      EXPECT_NO_THROW(target(bytes.str())) << file.path();
    }
  }
}

}  // namespace
}  // namespace cledit::detail
