// --checkpoint and cledit-mpi.
#include <filesystem>

#include "tests/support/shell.hpp"

namespace cledit::detail {
namespace {

using testing::HasSubstr;

class LongRuns : public Shell {
 protected:
  // Its checkpoint was taken in the middle of the tree.
  LongRuns() { output("cp $STORED/2/dense.txt graph; cp $STORED/2/dense.checkpoint state; cp state before"); }

  void expect_refusal(const std::string& command, const std::string& cause) const {
    output("cp state before");
    expect_failure(command, 2, cause);
    EXPECT_EQ(read("state"), read("before"));
  }
  std::string verdict() const { return output("cledit verify graph edits --certificate proof"); }

  const std::string solve_ = " graph -o edits --certificate proof --checkpoint state";
  const std::string optimal_ = "certified optimal: cost 287\n";
};

TEST_F(LongRuns, AStoredCheckpointResumesAndThenHoldsTheAnswer) {
  EXPECT_THAT(run("cledit --time-limit 0" + solve_).err, HasSubstr("lower bound 282"));
  output("cledit" + solve_);
  EXPECT_EQ(verdict(), optimal_);
  output("rm edits proof; cledit --time-limit 0" + solve_);
  EXPECT_EQ(verdict(), optimal_);
}

TEST_F(LongRuns, AStoredCheckpointOfVersion2Resumes) {
  output("cp $STORED/2/dense-2.checkpoint state");
  EXPECT_THAT(run("cledit --time-limit 0" + solve_).err, HasSubstr("lower bound 282"));
  output("cledit" + solve_);
  EXPECT_EQ(verdict(), optimal_);
}

TEST_F(LongRuns, AKilledRunResumes) {
  output("rm state; cledit --checkpoint-every 0" + solve_ +
         " & until [ -e state ]; do sleep 0.01; done; kill -9 $!; wait; cledit" + solve_);
  EXPECT_EQ(verdict(), optimal_);
}

TEST_F(LongRuns, TheCheckpointOfAnotherRunIsRefusedAndKept) {
  expect_refusal("cledit $EXAMPLES/ring.gr --certificate proof --checkpoint state",
                 "state: it is the checkpoint of another graph");
  expect_refusal("cledit graph --checkpoint state", "a run with --certificate");
  for (const std::string option : {"--seed 1", "--budget 5000", "--bound disjoint", "--heuristic"})
    expect_refusal("cledit " + option + solve_, option.substr(0, option.find(' ')));
  expect_refusal("cledit --clusters 3" + solve_, "other weights or constraints");
  expect_refusal("cledit graph -o state --checkpoint state", "two outputs");
  expect_failure("cledit graph --checkpoint /dev/null", 2, "regular file");
  expect_failure("cledit graph --checkpoint-every 5", 2, "needs --checkpoint");
}

TEST_F(LongRuns, ADamagedCheckpointIsRefusedAndKept) {
  const std::string whole = read("state");
  std::string flipped = whole;
  flipped[whole.size() / 2] ^= 1;
  for (const auto& [content, cause] : {std::pair(flipped, "damaged"),
                                       {whole.substr(0, whole.size() - 1), "damaged"},
                                       {whole + '\n', "damaged"},
                                       {"cledit-checkpoint 3\n", "format version"},
                                       {"my notes\n", "not a cledit checkpoint"},
                                       {"", "not a cledit checkpoint"}}) {
    write("state", content);
    expect_refusal("cledit" + solve_, cause);
  }
}

TEST_F(LongRuns, ThreeRanksSolveAndResume) {
  if (!std::filesystem::exists(CLEDIT_BUILD_DIR "/cledit-mpi")) GTEST_SKIP() << "cledit-mpi is not built";
  const std::string mpi = std::string(kMpirun) + " -n 3 cledit-mpi --threads 1";
  output(mpi + solve_);
  EXPECT_EQ(verdict(), optimal_);
  EXPECT_EQ(output(mpi + " $EXAMPLES/ring.gr | wc -l"), "4\n");
  output("rm state edits proof; " + mpi + solve_);
  EXPECT_EQ(verdict(), optimal_);
  expect_failure(mpi + " missing.gr", 2, "missing.gr");
}

}  // namespace
}  // namespace cledit::detail
