// The options for further questions, on the command line.
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "tests/support/random_problem.hpp"
#include "tests/support/shell.hpp"

namespace cledit::detail {
namespace {

using nlohmann::json;
using testing::ContainsRegex;
using testing::HasSubstr;

class Questions : public Shell {
 protected:
  Questions() {
    write("path.txt", "a b\nb c\n");
    write("scores.csv", "u,v,score\na,b,0.9\nb,c,0.6\na,c,0.5\n");
    write("barbell.txt", "a b\nb c\na c\nc d\nd e\ne f\nd f\n");
  }
};

TEST_F(Questions, SweepsThresholdsOfAPipe) {
  const Finished swept =
      run("cat scores.csv | cledit --thresholds 0.4:1:0.3 --output-format csv --report r --plot p.svg");
  EXPECT_EQ(swept.status, 0);
  EXPECT_EQ(swept.out, "vertex,cluster_0.4,cluster_0.7,cluster_1\na,1,1,1\nb,1,1,2\nc,1,2,3\n");
  EXPECT_THAT(swept.err, ContainsRegex("0.7 +2 +2 +0 +0.00%"));
  EXPECT_EQ(json::parse(read("r"))[1]["threshold"], 0.7);
  EXPECT_THAT(read("p.svg"), HasSubstr("largest cluster"));
  EXPECT_EQ(output("cledit scores.csv --thresholds 0.7,0.4 --output-format clusters"), "a b\nc\n\na b c\n");
  EXPECT_EQ(output("cledit scores.csv --thresholds 0.1,1 --values distance --output-format clusters"),
            "a\nb\nc\n\na b c\n");
}

TEST_F(Questions, AGapIsAnAnswer) {
  const std::string solve = "cledit $STORED/2/dense.txt --threads 1 --bound disjoint ";
  const Finished finished = run(solve + "--gap 50% -o edits --certificate proof --report r");
  EXPECT_EQ(finished.status, 0);
  EXPECT_THAT(finished.err, HasSubstr("within the gap: cost "));
  const json report = json::parse(read("r"));
  EXPECT_EQ(report["status"], "feasible");
  EXPECT_GE(2 * report["lower_bound"].get<int>(), report["cost"].get<int>());
  EXPECT_THAT(run("cledit verify $STORED/2/dense.txt edits --certificate proof").out,
              HasSubstr("lower bound " + report["lower_bound"].dump() + ", gap"));
  EXPECT_EQ(output(solve + "--gap 0.5"), read("edits"));
  EXPECT_EQ(run(solve + "--gap 0.001 --time-limit 0").status, 3);
  EXPECT_THAT(output(solve + "--gap 0.5 --thresholds 0,0.5 2>&1"), HasSubstr("within the gap: 2 thresholds"));
  for (const std::string gap : {"1", "5", "101%", "-0.1", "%", "inf", "1%%"})
    expect_failure("cledit path.txt --gap=" + gap, 2, "--gap takes a share below 1");
  for (const std::string other : {"--budget 3", "--solutions 2", "--require-optimal"})
    expect_failure("cledit path.txt --gap 1% " + other, 2, "exclude each other");
}

TEST_F(Questions, TheLogOfModularitySpeaksOfQ) {
  EXPECT_THAT(run("cledit barbell.txt --objective modularity --verbose").err,
              HasSubstr(": modularity 0.357143, upper bound 0.357143, gap 0.00%"));
}

TEST_F(Questions, EachThresholdCostsWhatItDoesAlone) {
  const std::string command =
      "cledit $EXAMPLES/fruit.csv --constraints $EXAMPLES/fruit-constraints.csv --output-format json ";
  const json swept = json::parse(output(command + "--thresholds 0.7:0.3:0.1"));
  ASSERT_EQ(swept.size(), 5U);
  for (const json& step : swept)
    EXPECT_EQ(step["cost"], json::parse(output(command + "--threshold " + step["threshold"].dump()))["cost"]);
}

TEST_F(Questions, AStoppedSweepStillHasEachThreshold) {
  write("hard.txt", describe(random_problem(1, Weights::kInteger, 120, 0.5)));
  const Finished swept = run("cledit hard.txt --thresholds 0,0.1,100 --time-limit 0.1 --output-format json");
  EXPECT_EQ(swept.status, 3);
  EXPECT_EQ(json::parse(swept.out).size(), 3U);
}

TEST_F(Questions, AThresholdAfterTheStopIsNotWeighed) {
  const std::string sweep =
      "cledit scores.csv --thresholds 0.4,0.7 --time-limit 0 --report r --output-format ";
  const Finished swept = run(sweep + "json");
  EXPECT_THAT(swept.err, HasSubstr("the stop came before the last 1 threshold"));
  for (const json& last : {json::parse(swept.out)[1], json::parse(read("r"))[1]})
    EXPECT_EQ((json{last["status"], last["threshold"], last["cost"]}), (json{"unknown", 0.7, nullptr}));
  EXPECT_EQ(run(sweep + "csv").out, "vertex,cluster_0.4,cluster_0.7\na,1,1\nb,2,2\nc,3,3\n");
  EXPECT_EQ(run(sweep + "edits").out, "a b\na c\nb c\n");
}

TEST_F(Questions, ListsOptima) {
  EXPECT_EQ(output("cledit path.txt --solutions all | sort"), "\n\na b\na c\nb c\n");
  EXPECT_EQ(json::parse(output("cledit path.txt --solutions 2 --output-format json --report r")).size(), 2U);
  EXPECT_EQ(json::parse(read("r"))["solutions"]["complete"], false);
  EXPECT_EQ(output("cledit barbell.txt --solutions 5 --output-format csv --report r | head -2"),
            "vertex,cluster_1\na,1\n");
  EXPECT_EQ(
      json::parse(read("r"))["solutions"],
      json::parse(
          R"({"listed":1,"complete":true,"count":"1","count_is_exact":true,"always_together":[["a","b","c"],["d","e","f"]]})"));
}

TEST_F(Questions, AnEndlessListEndsWithItsReaderOrItsMemory) {
  output("for i in $(seq 60); do echo a$i b$i; echo b$i c$i; done > paths.txt");
  EXPECT_EQ(output("cledit paths.txt --solutions all | head -1000 | wc -l"), "1000\n");
  expect_failure("cledit paths.txt --solutions all > /dev/full", 2, "cannot write");
  EXPECT_EQ(run("cledit paths.txt --solutions all --memory-limit 1M -o all.csv").status, 3);
  EXPECT_EQ(run("cledit paths.txt --solutions all --time-limit 0.5 -o all.csv.gz --report r").status, 3);
  EXPECT_EQ(output("gzip -dc all.csv.gz | tr -cd ',\\n' | uniq | tr -d '\\n' | wc -c"),
            std::to_string(std::max(1, json::parse(read("r"))["solutions"]["listed"].get<int>())) + '\n');
}

TEST_F(Questions, CertifiesANumberOfClusters) {
  EXPECT_EQ(output("cledit barbell.txt --clusters 3 -o e --certificate c && cledit verify barbell.txt e "
                   "--clusters 3 --certificate c -q"),
            "certified optimal: cost 3\n");
  expect_failure("cledit verify barbell.txt e --max-clusters 2", 1, "the number of clusters is 3");
  expect_failure("cledit verify barbell.txt e --certificate c", 1, "another graph");
  expect_failure("cledit barbell.txt --clusters 7", 1, "no solution has this number of clusters");
  EXPECT_EQ(output("cledit barbell.txt --max-clusters 1 --output-format clusters"), "a b c d e f\n");
}

TEST_F(Questions, LimitsTheSizeOfClusters) {
  const std::string pairs = " barbell.txt --max-cluster-size 2 ";
  EXPECT_EQ(
      output("cledit" + pairs + "-o e --certificate c && cledit verify" + pairs + "e --certificate c -q"),
      "certified optimal: cost 4\n");
  expect_failure("cledit barbell.txt -q -o free && cledit verify" + pairs + "free", 1,
                 "the cluster of 'c' has more than 2 vertices");
  EXPECT_THAT(output("cledit barbell.txt -o free.csv && cledit" + pairs + "--start free.csv -o new.csv 2>&1"),
              HasSubstr("the start breaks a constraint"));
  EXPECT_EQ(output("cledit" + pairs + "--objective modularity --output-format clusters"), "a b\nc d\ne f\n");
  EXPECT_EQ(output("cledit scores.csv --max-cluster-size 2 --thresholds 0.1,0.2 --output-format clusters"),
            "a b\nc\n\na b\nc\n");
  write("chain.txt", "a b inf\nb c inf\nc d -1\n");
  for (const std::string command : {"cledit", "cledit export-ilp -o m.lp"})
    expect_failure(command + " chain.txt --max-cluster-size 2", 1,
                   "'a', 'b', 'c' must be together, but a cluster may have only 2");
  expect_failure("cledit export-ilp" + pairs + "--kernel -o m.lp", 2, "exclude each other");
}

TEST_F(Questions, ExportsALimitOnSize) {
  if (run("command -v glpsol").status != 0) GTEST_SKIP() << "GLPK is not installed";
  for (const std::string ending : {"m.lp && glpsol --lp m.lp", "m.mps && glpsol --freemps m.mps"}) {
    EXPECT_THAT(output("cledit export-ilp barbell.txt --max-cluster-size 2 -o " + ending +
                       " -o solved && cat solved"),
                HasSubstr("cost = 4 (MIN"));
  }
}

TEST_F(Questions, CertifiesModularity) {
  const Finished solved = run("cledit barbell.txt --objective modularity --certificate c --report r | tee e");
  EXPECT_EQ(solved.out, "c d\n");
  EXPECT_THAT(solved.err, HasSubstr("optimal: modularity 0.357143, upper bound 0.357143, 2 clusters"));
  EXPECT_NEAR(json::parse(read("r"))["modularity"].get<double>(), 5.0 / 14, 1e-15);
  EXPECT_EQ(output("cledit verify barbell.txt e --objective modularity --certificate c -q"),
            "certified optimal: modularity 0.357143\n");
  write("signed.txt", "a b 1\nb c -1\n");
  expect_failure("cledit signed.txt --objective modularity", 2, "signed.txt:2: modularity takes no negative");
}

TEST_F(Questions, MarksRepresentatives) {
  const std::string options = " scores.csv --threshold 0.4 ";
  EXPECT_EQ(output("cledit" + options + "--representatives -o c.csv && cat c.csv"),
            "vertex,cluster,representative\na,1,0\nb,1,1\nc,1,0\n");
  EXPECT_EQ(output("cledit verify -q" + options + "c.csv"), "valid: cost 0\n");
  EXPECT_EQ(
      json::parse(output("cledit" + options + "--representatives --output-format json"))["representatives"],
      json{"b"});
}

TEST_F(Questions, RefusesWhatDoesNotGoTogetherByName) {
  for (const auto& [options, cause] : std::vector<std::pair<std::string, std::string>>{
           {"--solutions 2 --clusters 2", "--clusters and --solutions exclude"},
           {"--clusters 2 --max-clusters 2", "--clusters and --max-clusters exclude"},
           {"--thresholds 1,2 --certificate c", "--thresholds and --certificate exclude"},
           {"--thresholds 1,2 --output-format dot", "--thresholds needs --output-format"},
           {"--thresholds 1:2:0", "--thresholds takes"},
           {"--thresholds 1,1", "--thresholds takes"},
           {"--thresholds 0:1:1e-9", "--thresholds takes"},
           {"--objective modularity --threshold 1", "--objective modularity and --threshold exclude"},
           {"--resolution 2", "--resolution needs"},
           {"--representatives", "--representatives needs"},
           {"--max-cluster-size 2 --clusters 2", "--max-cluster-size and --clusters exclude"},
           {"--max-cluster-size 2 --solutions 2", "--max-cluster-size and --solutions exclude"},
           {"--max-cluster-size 0", "--max-cluster-size takes"},
           {"--clusters 0", "--clusters takes"}})
    expect_failure("cledit path.txt " + options, 2, cause);
}

}  // namespace
}  // namespace cledit::detail
