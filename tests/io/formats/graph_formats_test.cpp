// The formats of other graph tools.
#include <string>

#include "tests/support/reading.hpp"

namespace cledit::detail {
namespace {

using testing::HasSubstr;

TEST(MatrixMarket, IsReadInEachLayout) {
  const std::string banner = "%%MatrixMarket matrix ";
  expect_all_read_as(kNumbered, {banner + "coordinate real symmetric\n%\n3 3 3\n2 1 5e-1\n3 2 2\n3 3 7\n",
                                 banner + "coordinate real general\n3 3 3\n2 1 .5\n1 2 .5\n2 3 2\n",
                                 banner + "array real symmetric\n3 3\n1\n.5\n-1\n1\n2\n1\n",
                                 banner + "array real general\n3 3\n0\n.5\n0\n.5\n0\n2\n0\n2\n0\n"});
  EXPECT_EQ(read(banner + "coordinate pattern general\n3 3 1\n1 2\n"), "1|2=1 1|3=-1 2|3=-1");
  expect_errors(
      {{banner + "coordinate real general\n3 4 0\n", "f:2: the matrix is not square"},
       {banner + "coordinate real general\n3 3 2\n1 2 1\n", "declares 2 entries, but the file has 1"},
       {banner + "coordinate complex general\n", "'complex' are no weights"},
       {banner + "coordinate real skew-symmetric\n", "no single weight"},
       {banner + "array real general\n2 2\n1\n", "f:3: the file ends in column 1"}});
}

TEST(Dimacs, IsReadWithOrWithoutWeights) {
  expect_all_read_as(kNumberedPath,
                     {"c x\np edge 3 2\ne 1 2\nn 1 9\ne 3 2\n", "p col 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n"});
  EXPECT_EQ(read("p max 3 2\nn 1 s\na 1 2 0.5\na 2 3 2\n"), kNumbered);
  EXPECT_THAT(warnings_on("p sp 2 1\na 1 2 5\n"), HasSubstr("--values distance"));
  expect_errors({{"p edge 3 3\ne 1 2\n", "declares 3 edges, but the file has 1"},
                 {"p edge 3 1\ne 1 4\n", "f:2: vertex '4'"},
                 {"p edge 3 2\ne 1 2\ne 2 3 5\n", "f:3: the edge has more fields"}});
}

TEST(Metis, IsToldFromAnEdgeListByItsCounts) {
  expect_all_read_as(kNumberedPath, {"% x\n3 2\n2\n1 3\n% y\n2\n", "3 2 010 2\n7 7 2\n7 7 1 3\n7 7 2\n"});
  EXPECT_EQ(read("3 2 1\n2 0.5\n1 0.5 3 2\n2 2\n"), kNumbered);
  EXPECT_EQ(read("3 1\n3\n\n1\n"), "1|2=-1 1|3=1 2|3=-1");
  expect_errors({{"3 2\n2\n1 3\n1\n", "only one of its ends"}, {"3 2\n2\n1\n", "declares 2 edges"}},
                {.format = InputFormat::kMetis});
}

TEST(Pajek, IsReadInEachKindOfSection) {
  const std::string vertices = "*Network x\n*vertices 3\n1 a 0.0 0.0 ellipse\n2 \"b\"\n3 c\n";
  expect_all_read_as(kWeighted, {vertices + "*edges\n1 2 0.5 c Blue\n*Arcs :1 \"r\"\n2 3 2\n",
                                 vertices + "*Matrix\n0 .5 0\n.5 0 2\n0 2 0\n"});
  expect_all_read_as(kPath, {vertices + "*Edgeslist\n2 1 3\n", vertices + "*Edges\n1 2\n2 3 c Red\n"});
  EXPECT_EQ(read("*Vertices 3\n*Edges\n1 2\n"), "1|2=1 1|3=-1 2|3=-1");
  EXPECT_THAT(warnings_on("*Vertices 2\n1 x\n2 x\n"), HasSubstr("two vertices have the label 'x'"));
  expect_errors({{vertices + "*Edges\n1 4\n", "f:7: vertex '4'"},
                 {vertices + "*Network y\n", "f:6: the section"},
                 {vertices + "*Matrix\n0 1\n", "does not have 9 cells"}});
}

TEST(Gml, IsReadWithLabelsEntitiesAndNestedLists) {
  const std::string nodes =
      "Creator \"x [y]\"\ngraph\n[ directed 1 # z\n node [ id 7 label \"a\" graphics [ w 1 ] ] node [ id 8 "
      "name \"b\" label \"&#98;\" ] node [ id 9 label \"c\" ]\n";
  expect_all_read_as(
      kWeighted,
      {nodes + "edge [ source 7 target 8 weight 0.5 value 9 ] edge [ target 8 source 9 weight 2 ] ]",
       nodes + "edge [ source 7 target 8 value 0.5 ] edge [ source 8 target 9 value 2 ] ]"});
  EXPECT_EQ(read("graph [ node [ id 0 label \"&quot;&#233;\" ] node [ id 1 label \"R&D\" ] ]"), "\"é|R&D=-1");
  expect_errors({{nodes + "edge [ source 7 target 6 ] ]", "f:5: the edge ends at '6'"},
                 {nodes, "ends inside a list"},
                 {nodes + "edge [ source 7 ] ]", "the edge has no target"}});
}

TEST(Phylip, IsReadSquareOrAsATriangle) {
  expect_all_read_as(kWeighted, {"  3\na  0 .5 -1\nb  .5 0\n  2\nc  -1 2 0\n", "3\na\nb\t0.5\nc\t-1\t2\n",
                                 "3\na 0\nb .5 0\nc -1 2 0\n", "3\na .5 -1\nb 2\nc\n"});
  EXPECT_EQ(read("2\nHomo sap  0.0 0.5\nseq 2     0.5 0.0\n"), "Homo sap|seq 2=0.5");
  EXPECT_THAT(warnings_on("3\na\nb 1\nc 1 2\n"), HasSubstr("--values distance"));
  EXPECT_EQ(warnings_on("3\na\nb 1\nc 1 2\n", {.values = Values::kSimilarity}), "");
  EXPECT_THAT(read("4\na 0 1 2 3\nb 1 0 2 3\nc 2 2 0\nd 3 3 1 0\n"),
              HasSubstr("the row 'c' has too few values"));
}

std::string hit(const std::string& ends, const std::string& scores) {
  return ends + "\t91.5\t80\t3\t0\t1\t80\t5\t84\t" + scores + '\n';
}

TEST(Blast, TakesTheBestHitOfEachPair) {
  const std::string table = "# BLASTP\n" + hit("a\ta", "0.0\t500") + hit("a\tb", "1e-20\t70.5") +
                            hit("b\ta", "1e-30\t 90") + hit("c\tc", "0\t99");
  EXPECT_EQ(read(table, {.threshold = Decimal{5, 1}}), "a|b=40 a|c=-50 b|c=-50");
  EXPECT_EQ(read(table, {.threshold = Decimal::of(1, -5), .values = Values::kEValue}),
            "a|b=25 a|c=-5 b|c=-5");
  EXPECT_THAT(read(table + "a\tb\t91\n"), HasSubstr("f:6: expected a hit of 12 fields"));
  EXPECT_THAT(read("# Fields: query id, subject id, score, evalue\n" + table), HasSubstr("--columns"));
}

TEST(Networkx, DictionariesGiveTheWeights) {
  expect_all_read_as(kWeighted, {"a b {'weight': 0.5}\nb c {'x': 'p, q: {}', 'weight': 2}\n",
                                 "a,b,{'weight': np.float64(0.5), 'at': (1, 2)}\nb,c,{'weight': 2}\n"});
  EXPECT_EQ(read("a b {'score': 0.5}\nb c {'score': 2}\n", {.columns = {"score"}}), kWeighted);
  EXPECT_THAT(warnings_on("a b {'score': 0.5}\n"), HasSubstr("--columns 'score'"));
  expect_errors({{"a b {'weight': 1}\nb c {}\n", "f:2: the weight is empty"},
                 {"New York b {}\n", "f:1: expected two names"}});
}

TEST(Sif, PartsByTabsOrSpacesAndKnowsSigns) {
  const ReadOptions sif{.format = InputFormat::kSif};
  EXPECT_EQ(read("a,1 pp b;2\n", sif), "a,1|b;2=1");
  EXPECT_EQ(read("a,pp,b\nb,pp,c\n", sif), kPath);
  EXPECT_EQ(read("a 1 b\nb -1 c\n", sif), "a|b=1 a|c=0 b|c=-1");
  EXPECT_THAT(warnings_on("a 0.5 b\n", sif), HasSubstr("--columns 1,3,2"));
  expect_errors({{"\"New York\" pp b\n", "SIF has no quoting"},
                 {"a\tpp\tb\nb pp c\n", "f:2: this row is separated by spaces"}},
                sif);
}

TEST(Options, ThatAFormatCannotUseAreErrors) {
  const std::string pace = "p cep 2 1\n1 2\n";
  EXPECT_THAT(read(pace, {.delimiter = ','}), HasSubstr("pace has no use for --delimiter"));
  EXPECT_THAT(read(pace, {.columns = {"1", "2"}}), HasSubstr("--columns"));
  EXPECT_THAT(read(pace, {.threshold = kOne, .values = Values::kDistance}), HasSubstr("no use for --values"));
  EXPECT_THAT(read("a b\n", {.names = "label"}), HasSubstr("edge-list has no use for --names"));
  EXPECT_EQ(read(pace, {.comments = false, .has_other_tables = true}), "1|2=1");
}

}  // namespace
}  // namespace cledit::detail
