// The files of tests/io/cases, through the program.
#include <array>
#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "io/tables/rows.hpp"
#include "tests/support/shell.hpp"

namespace cledit::detail {
namespace {

using testing::HasSubstr;

class AwkwardFiles : public Shell {
 protected:
  AwkwardFiles() { output("cp -r '" CLEDIT_SOURCE_DIR "'/tests/io/cases/* . && mv other/* ."); }
};

TEST_F(AwkwardFiles, GiveTheRightGraph) {
  const std::string table = read("expected.csv");
  Rows rows({"expected.csv", table}, ',', false);
  int count = 0;
  for (rows.next(); rows.next(); ++count) {
    const std::vector<std::string> row(rows.fields().begin(), rows.fields().end());
    const Finished finished = run("cledit " + row[0] + ' ' + row[1] + " -q -o /dev/null --report -");
    ASSERT_EQ(finished.status, 0) << row[0] << finished.err;
    const auto report = nlohmann::json::parse(finished.out);
    if (row.back() == "warning") {
      EXPECT_THAT(finished.err, testing::StartsWith("warning: " + row[0]));
      EXPECT_EQ(report["warnings"].size(), 1U);
      continue;
    }
    EXPECT_EQ(report["input"]["vertices"], std::stoi(row[2])) << row[0];
    EXPECT_EQ(report["cost"], std::stod(row[3])) << row[0];
  }
  EXPECT_EQ(count, 37);
}

// A table cannot tell loops and parallel edges. It gets a warning, and the options that this names give the
// right Q.
TEST_F(AwkwardFiles, OfOtherToolsGiveTheRightResult) {
  const std::string table = read("tools/expected.csv");
  Rows rows({"expected.csv", table}, ',', false);
  int count = 0;
  for (rows.next(); rows.next(); ++count) {
    std::vector<std::string> row(rows.fields().begin(), rows.fields().end());
    row.resize(7);
    const std::string command = "cledit tools/" + row[0] + ' ' + row[1] + " -q -o out.json --report - ";
    Finished finished = run(command);
    const std::map<std::string, std::string> settling{{"loops.txt", "--loops count"},
                                                      {"parallel.txt", "--duplicates sum"},
                                                      {"arcs.csv", "--duplicates sum"},
                                                      {"match-weights.csv", "--missing"}};
    if (settling.contains(row[0])) {
      EXPECT_THAT(finished.err, HasSubstr(settling.at(row[0])));
      finished = run(command + settling.at(row[0]) + (row[5].empty() ? " 0" : ""));
      EXPECT_EQ(finished.err, "");
    } else if (row[1].find("--columns") != std::string::npos) {
      EXPECT_THAT(finished.err, HasSubstr("--values distance"));
      finished = run(command + "--values distance");
    }
    ASSERT_EQ(finished.status, 0) << row[0] << finished.err;
    const auto report = nlohmann::json::parse(finished.out);
    const std::array<nlohmann::json, 4> found{report["input"]["vertices"],
                                              nlohmann::json::parse(read("out.json"))["clusters"].size(),
                                              report["cost"], report.value("modularity", 0.0)};
    for (std::size_t i = 0; i < found.size(); ++i) {
      if (row[i + 2].empty()) continue;
      EXPECT_NEAR(found[i].get<double>(), std::stod(row[i + 2]), 1e-6) << row[0] << ' ' << i;
    }
  }
  EXPECT_EQ(count, 24);
}

// An ambiguous file gets a warning, and the option that this names gives the right result.
TEST_F(AwkwardFiles, AreNotSolvedAsAnotherProblem) {
  const std::map<std::string, std::pair<std::string, std::string>> settling{
      {"two-tables.csv", {"--ids separate", "--ids separate"}},
      {"zero-one.csv", {"--threshold 0.5", "--threshold 0.5"}},
      {"weight-and-sign.csv", {"--sign 'sign'", "--sign sign"}},
      {"distances.tsv", {"--values distance", "--values distance"}},
      {"timestamps.txt", {"--columns", "--columns 1,2"}},
      {"three-by-three.txt", {"--format", "--format matrix --duplicates max"}},
      {"relations.net", {"--columns", "--columns likes"}}};
  const std::string table = read("misread/expected.csv");
  Rows rows({"expected.csv", table}, ',', false);
  int count = 0;
  for (rows.next(); rows.next(); ++count) {
    const std::vector<std::string> row(rows.fields().begin(), rows.fields().end());
    std::string command = "cd misread && cledit " + row[0] + ' ' + row[1] + " -q --output-format json ";
    if (row[5] == "warning") {
      EXPECT_THAT(run(command).err, HasSubstr(settling.at(row[0]).first));
      command += settling.at(row[0]).second;
    }
    const Finished finished = run(command);
    ASSERT_EQ(finished.status, 0) << row[0] << finished.err;
    EXPECT_EQ(finished.err.empty(), row[1].find("--one-per") == std::string::npos) << row[0] << finished.err;
    const auto printed = nlohmann::json::parse(finished.out);
    const nlohmann::json& solution = printed.is_array() ? printed.back() : printed;
    std::size_t vertices = 0;
    for (const auto& cluster : solution["clusters"]) vertices += cluster.size();
    if (row[2].empty()) continue;
    EXPECT_EQ(vertices, std::stoul(row[2])) << row[0];
    EXPECT_EQ(solution["clusters"].size(), std::stoul(row[3])) << row[0];
    // The labels weigh a half each under their threshold.
    EXPECT_EQ(solution["cost"], std::stod(row[4]) / (row[0] == "zero-one.csv" ? 2 : 1)) << row[0];
  }
  EXPECT_EQ(count, 16);
  EXPECT_EQ(output("cd misread && cledit four-pairs.txt --start start-mostly-new.csv --output-format csv | "
                   "head -4 | xargs"),
            "vertex,cluster a,7 b,7 c,9\n");
  EXPECT_EQ(output("cd misread && cledit tie.txt --thresholds 0.1,0.5 --start tie-start.csv --output-format "
                   "clusters | tail -2"),
            "a\nb c\n");
}

TEST_F(AwkwardFiles, GetAdviceThatIsRight) {
  expect_failure("cledit tools/mash-dist.tsv --threshold 0.05", 2, "--values distance");
  expect_failure("sed '2s/0.01/x/' tools/mash-dist.tsv | cledit --threshold 0.05 --values distance", 2,
                 ":2: the weight 'x'");
  write("wide.txt", "a b 1 2\nb c 3 4\n");
  expect_failure("cledit wide.txt", 2, "from 1 ('a'), 2 ('b'), 3 ('1'), 4 ('2')");
  write("table.parquet", "PAR1\x15\x04");
  expect_failure("cledit table.parquet", 2, "Parquet file, not text; save it as CSV");
  const std::string unscored = "cledit -q tools/one-pair-unscored.csv ";
  EXPECT_THAT(run(unscored + "--threshold 0.95").err, HasSubstr("--missing"));
  EXPECT_EQ(run(unscored + "--threshold 0.5").err + run(unscored + "--threshold 0.95 --missing 0").err, "");
  write("arcs.gml", "graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]");
  EXPECT_THAT(run("cledit arcs.gml --objective modularity").err, HasSubstr("ignores direction"));
}

TEST_F(AwkwardFiles, KeepTheirNames) {
  const auto clusters = [&](const std::string& arguments) {
    return output("cledit --output-format clusters " + arguments);
  };
  EXPECT_EQ(clusters("tools/entities.gml"), "Müller Café\n");
  EXPECT_EQ(clusters("tools/ten-letter-names.phy --threshold 0.5 --values distance"),
            "\"Homo sapie\" \"Pan troglo\"\n\"Mus muscul\"\n");
  EXPECT_EQ(clusters("dtd-entity.graphml"), "apple b c\n");
  EXPECT_EQ(clusters("enc-ISO-8859-2.graphml"), "Łódź b c\n");
  EXPECT_EQ(clusters("name-spaces.graphml"), "\"a  x\" b\n");
  EXPECT_EQ(clusters("cytoscape.graphml --names name"), "TP53 MDM2 ATM\n");
  EXPECT_EQ(clusters("gephi.graphml --names label"), "Myriel Napoleon Cosette\n");
  EXPECT_THAT(clusters("yed.graphml --names label"), HasSubstr("Ann"));
  for (const std::string file : {"cytoscape", "gephi", "yed"})
    EXPECT_THAT(run("cledit " + file + ".graphml").err, HasSubstr("--names"));
  expect_failure("cledit name-control.graphml", 2, "name-control.graphml:4: malformed XML");
  expect_failure("cledit matrix-header-case.csv", 2, "labels of rows and columns have to match");
}

TEST_F(AwkwardFiles, GraphmlIsWellFormedForAnyName) {
  output("sed 's/&#1;/\\&lt;/' name-control.graphml > in.graphml && cledit in.graphml -o out.graphml");
  EXPECT_EQ(output("cledit out.graphml --output-format clusters"), "a<x \"b\rc\"\n");
  EXPECT_EQ(output("cledit in.graphml -o out.csv && cledit verify -q in.graphml out.csv"), "valid: cost 0\n");
  write("odd.txt", "a\xEF\xBF\xBF b\n");
  EXPECT_EQ(output("cledit odd.txt --output-format graphml | cledit --output-format clusters"),
            "a\\uFFFF b\n");
}

TEST_F(AwkwardFiles, GzipMayBePaddedAndInCapitals) {
  EXPECT_EQ(output("cledit zero-padded.gz -o edits.GZ && gzip -d < edits.GZ"),
            output("gzip -d < zero-padded.gz | cledit"));
  expect_failure("(cat zero-padded.gz; echo more) | cledit", 2, "gzip data is damaged");
}

TEST_F(AwkwardFiles, VerdictsAllowForRounding) {
  expect_failure("cledit rounded.txt --budget 0.5", 3, "rounding leaves it open");
  output("cledit rounded.txt --budget 3");
  EXPECT_THAT(
      run("cledit rounded.txt -o edits --certificate proof --plot plot.svg").err,
      HasSubstr("optimal: cost 1, 3 clusters (for the rounded weights; true costs differ by at most 2)"));
  EXPECT_THAT(output("cledit verify -q rounded.txt edits --certificate proof"),
              HasSubstr("differ by at most 2"));
  EXPECT_THAT(read("plot.svg"), HasSubstr("± 2"));
  EXPECT_EQ(nlohmann::json::parse(output("cledit rounded.txt --output-format json"))["rounding_error"], 2);
  EXPECT_EQ(run("cledit verify rounded.txt --certificate proof --budget 0.5").status, 1);
  expect_failure("cledit c5.gr --budget 2.9999999999999999999999999", 1, "infeasible");
  output("cledit c5.gr --budget 3.0000000000000000000000001");
}

TEST_F(AwkwardFiles, VerifyClaimsNoMoreThanTheProof) {
  expect_failure("cledit verify c5.gr c5.edits --certificate c5-empty-optimal.cert", 1,
                 "shows only that no solution costs less than 0");
  EXPECT_EQ(run("cledit verify c5.gr --certificate c5-empty-refusal.cert --budget 2").status, 1);
  run("cledit c5.gr --budget 2 --certificate proof");
  EXPECT_THAT(output("cledit verify c5.gr --certificate proof --budget 2.5"),
              HasSubstr("certified: no solution costs at most 2.5"));
  EXPECT_EQ(run("cledit verify c5.gr --certificate proof --budget 3").status, 1);
  expect_failure("cledit verify c5.gr c5.edits --budget 2", 2, "--certificate");
}

TEST_F(AwkwardFiles, OutputGoesToTheOpenDescriptor) {
  const std::string edits = output("cledit c5.gr --threads 1");
  EXPECT_EQ(output("(echo first; cledit c5.gr --threads 1 -o /dev/stdout; echo done) > out; cat out"),
            "first\n" + edits + "done\n");
  EXPECT_THAT(output("(cledit c5.gr --threads 1 --report -; echo done) > out; cat out"),
              testing::AllOf(testing::StartsWith(edits + '{'), testing::EndsWith("}\ndone\n")));
  expect_failure("cledit c5.gr -o /dev/fd/9", 2, "cannot write it");
  expect_failure("cledit c5.gr --report --heuristic", 2, "--report needs a value");
  output("cledit c5.gr --missing -inf");
}

// The target turns into a folder while cledit waits for its input.
TEST_F(AwkwardFiles, AResultOutlivesARefusedRename) {
  expect_failure("mkfifo pipe; cledit pipe -o out & (mkdir out; cat c5.gr) > pipe; wait $!", 2,
                 "the result is kept in");
  EXPECT_EQ(output("cledit verify -q c5.gr .cledit-*"), "valid: cost 3\n");
}

TEST_F(AwkwardFiles, TinyWeightsMakeAModelThatSolversRead) {
  EXPECT_THAT(run("cledit export-ilp tiny-weights.txt -o m.lp").err, HasSubstr("tolerances"));
  output("cledit export-ilp tiny-weights.txt -o m.mps");
  if (run("command -v cbc && command -v glpsol").status != 0) GTEST_SKIP() << "Cbc or GLPK is not installed";
  EXPECT_THAT(output("cbc m.mps solve"), HasSubstr("read with 0 errors"));
  EXPECT_THAT(output("cbc m.lp solve"), HasSubstr("Optimal solution found"));
  EXPECT_THAT(output("glpsol --lp m.lp"), HasSubstr("INTEGER OPTIMAL"));
  EXPECT_THAT(output("glpsol --freemps m.mps"), HasSubstr("INTEGER OPTIMAL"));
}

}  // namespace
}  // namespace cledit::detail
