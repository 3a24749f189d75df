// The output formats, and how files are written.
#include <nlohmann/json.hpp>

#include "tests/support/random_problem.hpp"
#include "tests/support/shell.hpp"

namespace cledit::detail {
namespace {

using testing::HasSubstr;
using testing::Not;

class Output : public Shell {
 protected:
  Output() { write("path.txt", "a b 3\nb c 3\nc d 0.5\n"); }

  // A cycle through names that mean something to some format.
  std::vector<std::string> write_awkward_names() const {
    std::vector<std::string> names{"=1+1",       "'=x",      "-3",     "@a",        "a,b",
                                   "a;b",        "a b",      " lead",  "tab\there", "two\nlines",
                                   "say \"hi\"", "<b>&amp;", "back\\", "# hash",    "c",
                                   "vertex",     "cluster",  "Zoë",    "1"};
    std::string list = "from,to,weight\n";
    const auto quoted = [](const std::string& name) {
      std::string field = "\"";
      for (const char c : name) field.append(c == '"' ? 2 : 1, c);
      return field + "\",";
    };
    for (std::size_t i = 0; i < names.size(); ++i)
      list += quoted(names[i]) + quoted(names[(i + 1) % names.size()]) + "1\n";
    write("names.csv", list);
    return names;
  }
};

TEST_F(Output, EditsOfNamesWithBarsReadBack) {
  for (const std::string ends : {"|,z", "p|q,r|0.5"}) {
    write("graph", "source,target,weight\nhub,other,1\n" + ends + ",1\n");
    write("apart", ends + ",apart\nhub,other,together\n");
    EXPECT_EQ(output("cledit graph --constraints apart -o edits && cledit verify -q graph edits"),
              "valid: cost 1\n");
  }
}

TEST_F(Output, FormatFollowsTheOptionOrTheExtension) {
  EXPECT_EQ(output("cledit path.txt"), "a c\nc d\n");
  EXPECT_EQ(output("cledit path.txt --output-format clusters"), "a b c\nd\n");
  EXPECT_EQ(output("cledit path.txt -o out.CSV && cat out.CSV"), "vertex,cluster\na,1\nb,1\nc,1\nd,2\n");
  EXPECT_EQ(output("cledit path.txt -o out.clusters.gz && gunzip < out.clusters.gz"), "a b c\nd\n");
  EXPECT_THAT(output("cledit path.txt -o out.dot && cat out.dot"), HasSubstr("1 -- 3 [style=dashed];"));
  EXPECT_EQ(nlohmann::json::parse(output("cledit path.txt --output-format json")), nlohmann::json::parse(R"(
    {"format_version": 1, "status": "optimal", "cost": 1.5, "lower_bound": 1.5, "clusters": [["a", "b", "c"], ["d"]],
     "edits": [{"u": "a", "v": "c", "action": "insert"}, {"u": "c", "v": "d", "action": "delete"}]})"));
}

TEST_F(Output, VerifyReadsBackEditsAndCsvWhateverTheNames) {
  write_awkward_names();
  for (const std::string format : {"edits", "csv"}) {
    for (int seed = 0; seed < 4; ++seed) {
      EXPECT_THAT(output("cledit names.csv --seed " + std::to_string(seed) + " --output-format " + format +
                         " | cledit verify names.csv -"),
                  HasSubstr("valid: cost 10"));
    }
  }
}

TEST_F(Output, GraphmlReadsBackAsTheSameClusters) {
  write_awkward_names();
  const auto solved = nlohmann::json::parse(output("cledit names.csv --output-format json"));
  const auto again =
      nlohmann::json::parse(output("cledit names.csv --output-format graphml | cledit --output-format json"));
  EXPECT_EQ(again.at("cost"), 0);
  EXPECT_EQ(again.at("clusters"), solved.at("clusters"));
}

TEST_F(Output, NamesStayText) {
  const std::vector<std::string> names = write_awkward_names();
  const auto solved = nlohmann::json::parse(output("cledit names.csv --output-format json --plot plot.svg"));
  std::vector<std::string> listed;
  for (const auto& cluster : solved.at("clusters"))
    listed.insert(listed.end(), cluster.begin(), cluster.end());
  EXPECT_THAT(listed, testing::UnorderedElementsAreArray(names));
  EXPECT_THAT(read("plot.svg"), testing::AllOf(HasSubstr("&lt;b&gt;&amp;amp;"), Not(HasSubstr("<b>"))));
  const std::string dot = output("cledit names.csv --output-format dot");
  for (const char* label : {R"("say \"hi\"")", R"("back\\")", R"("two\nlines")"})
    EXPECT_THAT(dot, HasSubstr(label));
  EXPECT_THAT(output("cledit names.csv --output-format csv"), Not(testing::ContainsRegex("\n\"?[-=+@]")));
}

TEST_F(Output, ThePlotStaysSmall) {
  output("seq 5000 | awk '{ print $1, $1 - $1 % 5; print $1, $1 * 7919 % 5000 }' > large.txt");
  output("cledit large.txt --heuristic --time-limit 0.3 --plot plot.svg");
  EXPECT_THAT(read("plot.svg"), testing::AllOf(HasSubstr("Cost "), HasSubstr("deletions")));
  EXPECT_LT(read("plot.svg").size(), 400'000U);
}

TEST_F(Output, AnUnwritablePathIsReportedBeforeTheInputIsRead) {
  for (const std::string option : {"--output", "--plot", "--report", "--certificate"})
    expect_failure("cledit absent.gr " + option + " nowhere/file.svg", 2,
                   "nowhere/file.svg: cannot write it");
}

TEST_F(Output, AnInputIsNeverOverwritten) {
  const std::string before = read("path.txt");
  output("ln -s path.txt soft && ln path.txt hard");
  for (const std::string command : {"path.txt -o path.txt", "path.txt --report soft", "path.txt -o hard",
                                    "-o path.txt < path.txt", "kernel path.txt -o ./path.txt"}) {
    expect_failure("cledit " + command, 2, "this is an input");
  }
  expect_failure("cledit path.txt -o same --report same", 2, "two outputs");
  EXPECT_EQ(read("path.txt"), before);
}

TEST_F(Output, AFailedWriteIsAnErrorAndLeavesTheOldFile) {
  expect_failure("cledit path.txt > /dev/full", 2, "No space left");
  expect_failure("cledit path.txt -o /dev/full", 2, "No space left");
  write("large.txt", describe(random_problem(1, Weights::kUnit, 200, 0.4)));
  for (const std::string file : {"old", "old.gz"}) {
    write(file, "precious");
    expect_failure("ulimit -f 1; cledit large.txt --time-limit 0 -o " + file, 2, file + ": cannot write it");
    expect_failure("echo p cep 1 | cledit -o " + file, 2, "standard input:1:");
    EXPECT_EQ(read(file), "precious");
  }
  EXPECT_THAT(output("ls -a"), Not(HasSubstr(".cledit")));
}

}  // namespace
}  // namespace cledit::detail
