// cledit solve and cledit verify: what they print, and their exit status.
#include <nlohmann/json.hpp>

#include "tests/support/random_problem.hpp"
#include "tests/support/shell.hpp"

namespace cledit::detail {
namespace {

using testing::HasSubstr;
using testing::MatchesRegex;

class SolveCommand : public Shell {
 protected:
  SolveCommand() {
    write("tail.gr", "p cep 4 4\n1 2\n2 3\n1 3\n3 4\n");
    write("cycle.gr", "p cep 5 5\n1 2\n2 3\n3 4\n4 5\n5 1\n");
    write("hard.txt", describe(random_problem(1, Weights::kInteger, 120, 0.5)));
  }

  // The pipe opens only once the program is ready for signals.
  static std::string signalled(const std::string& signal, const std::string& options) {
    return "rm -f pipe; mkfifo pipe; cledit pipe " + options + " & cat hard.txt >pipe; kill -" + signal +
           " $!; wait $!";
  }
};

TEST_F(SolveCommand, PrintsOnlyTheEditsAndOneLineOfSummary) {
  const Finished finished = run("cledit < tail.gr");
  EXPECT_EQ(finished.status, 0);
  EXPECT_EQ(finished.out, "3 4\n");
  EXPECT_THAT(finished.err, MatchesRegex("optimal: cost 1, 2 clusters[^\n]*\n"));
  EXPECT_EQ(output("cledit solve tail.gr --quiet --bound disjoint --seed 3 --threads 2 2>&1"), "3 4\n");
  EXPECT_EQ(output("gzip < tail.gr | cledit"), "3 4\n");
  EXPECT_EQ(output("cledit --plot empty.svg"), "");
}

TEST_F(SolveCommand, LeavesOutFreeEditsOnRequest) {
  write("signed.txt", "a b 3\nb c 3\nc d 3\nd e 3\ne f 1\na f -5\n");
  const Finished all = run("cledit signed.txt");
  EXPECT_EQ(all.out, "a c\na d\na e\nb d\nb e\nc e\ne f\n");
  EXPECT_THAT(all.err, HasSubstr("6 of the 7 edits cost nothing: --no-free-edits"));
  EXPECT_EQ(output("cledit signed.txt --no-free-edits --certificate proof | tee edits"), "e f\n");
  EXPECT_EQ(output("cledit verify -q signed.txt edits --no-free-edits --certificate proof"),
            "certified optimal: cost 1\n");
  expect_failure("cledit verify signed.txt edits", 1, "not a clique");
  EXPECT_EQ(
      nlohmann::json::parse(output("cledit signed.txt --no-free-edits --output-format json"))["edits"].size(),
      1U);
  write("linked.txt", "a f together\nb g together\n");
  EXPECT_EQ(output("echo g g 1 >> signed.txt; O='-q --no-free-edits --constraints linked.txt'; cledit "
                   "signed.txt $O | cledit verify signed.txt - $O"),
            "valid: cost 5\n");
}

TEST_F(SolveCommand, WritesAReport) {
  output("cledit cycle.gr --report report.json");
  const auto report = nlohmann::json::parse(read("report.json"));
  EXPECT_EQ(report.at("format_version"), 1);
  EXPECT_EQ(report.at("status"), "optimal");
  EXPECT_EQ(report.at("cost"), 3);
  EXPECT_EQ(report.at("lower_bound"), 3);
  EXPECT_EQ(report.at("kernel").at("vertices"), 5);
  EXPECT_GE(report.at("seconds"), 0);
  EXPECT_GE(report.at("nodes"), 1);
  EXPECT_EQ(report.at("rules").at("root").at("edge_cut"), 0);
  EXPECT_TRUE(report.at("rules").at("search").contains("edge_cut"));
}

TEST_F(SolveCommand, DecidesABudget) {
  EXPECT_EQ(output("cledit cycle.gr --budget 3 | cledit verify cycle.gr -"), "valid: cost 3\n");
  expect_failure("cledit cycle.gr --budget 2.9 --certificate proof", 1, "no solution costs at most 2.9");
  EXPECT_EQ(output("cledit verify cycle.gr --certificate proof"),
            "certified: no solution costs less than 3\n");
  expect_failure("cledit hard.txt --budget 5000 --time-limit 0", 3, "unknown");
}

TEST_F(SolveCommand, ObeysConstraintsOrNamesTheirContradiction) {
  write("rules", "3 4 together\n1 4 apart\n");
  EXPECT_EQ(output("cledit tail.gr --constraints rules --certificate proof | tee edits"), "1 3\n2 3\n");
  EXPECT_EQ(output("cledit verify tail.gr edits --constraints rules --certificate proof"),
            "certified optimal: cost 2\n");
  expect_failure("echo 3 4 | cledit verify tail.gr - --constraints rules", 1, "must be together");
  expect_failure("printf 'a b inf\\nb c inf\\na c -inf' | cledit", 1,
                 "'a', 'b', 'c' must be together, but 'a' and 'c' must be apart");
}

TEST_F(SolveCommand, PrintsTheBestSoFarAtTheTimeLimit) {
  expect_failure("cledit hard.txt --time-limit 0.2 -o edits --certificate proof", 3, "unproven (time limit");
  const Finished check = run("cledit verify hard.txt edits --certificate proof");
  EXPECT_EQ(check.status, 3);
  EXPECT_THAT(check.out, HasSubstr("certified gap"));
  expect_failure("cledit hard.txt --time-limit 0 --require-optimal", 3, "unproven");
  output("cledit hard.txt --time-limit 0 --heuristic -o edits && cledit verify hard.txt edits");
}

TEST_F(SolveCommand, PrintsTheBestSoFarOnASignal) {
  for (const char* signal : {"TERM", "INT"}) {
    expect_failure(signalled(signal, ">edits"), 3, "unproven (stopped by a signal)");
    output("cledit verify hard.txt edits");
  }
  expect_failure(signalled("TERM", "--require-optimal"), 3, "unproven");
  output(signalled("TERM", "--heuristic >edits") + " && cledit verify hard.txt edits");
}

TEST_F(SolveCommand, PrintsTheBestSoFarWhenMemoryRunsOut) {
  if (!std::string_view(CLEDIT_SANITIZERS).empty())
    GTEST_SKIP() << "a sanitizer cannot run under a limit on the address space";
  write("large.txt", describe(random_problem(1, Weights::kUnit, 1200, 0.5)));
  expect_failure(
      "ulimit -v 200000; cledit large.txt --threads 1 --time-limit 300 -o edits --certificate proof", 3,
      "unproven (out of memory)");
  EXPECT_EQ(run("cledit verify large.txt edits --certificate proof").status, 3);
}

TEST_F(SolveCommand, RefusesBadUsageAndInput) {
  expect_failure("cledit --no-such-option", 2, "--no-such-option");
  expect_failure("cledit tail.gr --time-limit soon", 2, "--time-limit takes a number");
  expect_failure("cledit tail.gr --threads 0", 2, "--threads");
  expect_failure("cledit tail.gr cycle.gr", 2, "expected cledit solve [FILE]");
  expect_failure("cledit absent.gr", 2, "absent.gr: cannot read it");
  expect_failure("echo p cep 2000000000 1 | cledit", 2, "standard input:1:");
  expect_failure("cledit /dev/zero", 2, "binary data");
  EXPECT_THAT(output("cledit --help"), HasSubstr("Examples:"));
  EXPECT_THAT(output("cledit --version"), MatchesRegex("cledit [0-9.]+\n"));
}

TEST_F(SolveCommand, VerifyRejectsWhatIsNoSolution) {
  expect_failure("cledit verify tail.gr /dev/null", 1, "not a cluster graph");
  expect_failure("printf '3 4\\n4 3\\n' | cledit verify tail.gr -", 1,
                 "standard input:2: the pair of '3' and '4' is edited twice");
  expect_failure("echo 3 5 | cledit verify tail.gr -", 2, "the graph has no vertex '5'");
}

TEST_F(SolveCommand, VerifyRejectsAProofThatDoesNotFit) {
  output(
      "cledit tail.gr --certificate proof.gz -o edits && cledit verify tail.gr edits --certificate proof.gz");
  write("dearer", "1 4\n2 4\n");
  EXPECT_EQ(output("cledit verify tail.gr dearer"), "valid: cost 2\n");
  expect_failure("cledit verify tail.gr dearer --certificate proof.gz", 1,
                 "shows only that no solution costs less than 1");
  expect_failure("cledit verify cycle.gr edits --certificate proof.gz", 1, "another graph");
  expect_failure("gunzip < proof.gz | head -n 4 | cledit verify tail.gr edits --certificate -", 1,
                 "ends before");
  expect_failure("cledit verify tail.gr edits --certificate edits", 2, "not a cledit certificate");
}

TEST_F(Shell, ShowsAndSwitchesTechniques) {
  const std::string solve = "cledit $EXAMPLES/ring.gr --report r ";
  EXPECT_THAT(run(solve + "--verbose").err,
              testing::ContainsRegex("packing: cost 4, lower bound 4, gap 0.00%.*\ntechnique "
                                     "+seconds.*packing +[0-9.]+ +[0-9]+ +0 +[1-3]\n"));
  EXPECT_EQ(nlohmann::json::parse(read("r"))["techniques"][0]["name"], "edge-cut");
  const Finished tuned = run(solve + "--tune packing=off,edge-cut=off --tune newer=1");
  EXPECT_EQ(tuned.status, 0);
  EXPECT_THAT(tuned.err, testing::StartsWith("warning: --tune knows no 'newer'"));
  EXPECT_THAT(read("r"), testing::Not(testing::ContainsRegex("name.:.(packing|edge-cut)")));
  EXPECT_THAT(output("cledit --tune help"), testing::ContainsRegex("\nprices=on .*\nroot-stall-below=0.05 "));
  expect_failure(solve + "--tune prices", 2, "NAME=VALUE");
  expect_failure(solve + "--tune prices=maybe", 2, "prices takes on or off");
}

}  // namespace
}  // namespace cledit::detail
