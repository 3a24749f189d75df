// Tables whose layout has to be found from evidence.
#include <string>

#include "tests/support/reading.hpp"

namespace cledit::detail {
namespace {

using testing::HasSubstr;

TEST(Columns, GoByTheirHeadingsInAnyOrder) {
  expect_all_read_as(
      kWeighted,
      {"weight,target,source\n0.5,a,b\n2,b,c\n", "id_l,match_probability,id_r\na,0.5,b\nb,2,c\n",
       "id,node1,node2,sim\n7,a,b,0.5\n9,b,c,2\n", "Unnamed: 0,u,v,w\n0,a,b,0.5\n1,b,c,2\n",
       "0,1,2\na,b,0.5\nb,c,2\n", "\"x\" \"y\" \"z\"\n\"1\" \"a\" \"b\" 0.5\n\"2\" \"b\" \"c\" 2\n",
       "qseqid\tsseqid\tlength\tbitscore\na\tb\t70\t0.5\nb\tc\t80\t2\n",
       "#weight\tsource\ttarget\n0.5\ta\tb\n2\tb\tc\n", "0.5 a b\n2 b c\n", "1 a b 0.5\n2 b c 2\n"});
  expect_all_read_as(
      kPath, {"target,source\na,b\nb,c\n", "ProteinA ProteinB\na b\nb c\n", "left_id,right_id\na,b\nb,c\n",
              "0,1\na,b\nb,c\n", "1,a,b\n2,b,c\n", "Source,Target,Type\na,b,Undirected\nb,c,Undirected\n",
              "from to\n1 a b\n2 b c\n"});
}

TEST(Bars, PartFieldsUnlessTheyAreOfTheNames) {
  expect_all_read_as(kWeighted, {"a|b|0.5\nb|c|2\n", "a|b|0,5\nb|c|2\n",
                                 "source | target | weight\na | b | 0.5\nb | c | 2\n"});
  EXPECT_EQ(read("New York|Roe, A.|0.5\n"), "New York|Roe, A.=0.5");
  for (const char* row : {"x|1,y|2,5\n", "x|1 y|2 5\n", "x|1\ty|2\t5\n"})
    EXPECT_EQ(read(row), "x|1|y|2=5") << row;
  for (const char* row : {"5,x|1,y|2\n", "5\tx|1\ty|2\n"})
    EXPECT_EQ(read(row, {.columns = {"2", "3", "1"}}), "x|1|y|2=5") << row;
}

TEST(Columns, OfCytoscapeHaveBothEndsInOne) {
  expect_all_read_as(
      kWeighted, {"SUID,interaction,name,selected,weight\n7,pp,a (pp) b,false,0.5\n8,pd,b (pd) c,true,2\n",
                  "\"Shared Name\",\"x\"\n\"a (interacts with) b\",0.5\n\"b (pp) c\",2\n"});
  EXPECT_EQ(read("name,interaction\nFe (II) (binds) O (x),binds\n"), "Fe (II)|O (x)=1");
  EXPECT_EQ(read("name,match,score\nA (UK) Ltd,A Ltd,2\n"), "A (UK) Ltd|A Ltd=2");
  const std::string two = "name,p,q\na (pp) b,7,0.5\nb (pp) c,7,2\n";
  EXPECT_EQ(read(two, {.columns = {"q"}}), kWeighted);
  expect_errors(
      {{two, "with --columns W"}, {"name,weight\na (pp) b,1\nFe (II) (binds) O,2\n", "f:3: the edge 'Fe"}});
}

TEST(Columns, BuildANameFromSeveral) {
  EXPECT_EQ(read("t,i,s,j\nx,1,y,1\n", {.columns = {"t+i", "s+j"}}), "x:1|y:1=1");
  EXPECT_EQ(read("a:b,c,a,b:c\n", {.columns = {"1+2", "3+4"}}), "a\\:b:c|a:b\\:c=1");
}

TEST(Columns, AreNotGuessedWithoutEvidence) {
  expect_errors({{"0.8 318 314\n0.3 318 153\n", "column 1 holds scores"},
                 {"a 0.5\nb 0.7\n", "column 2 holds scores"},
                 {"db_l,id_l,db_r,id_r,score\nx,1,y,1,2\n", "A+B,C+D"},
                 {"source,target,effect\na,b,up\nb,c,down\n", "does not seem to hold weights"},
                 {"source,target,timestamp\na,b,1700000000\n", "does not seem to hold weights"},
                 {"a b x\nb c y\nc d z\n", "does not seem to hold weights"},
                 {"0 30 40\n1 30 50\n2 40 50\n3 50 60\n4 30 60\n", "counts the rows"},
                 {"index,source\n0,a\n1,b\n", "counts the rows"},
                 {"V1 V2 V3 V4 V5\n.1 .2 .3 .4 .5\n.2 .1 .3 .4 .5\n", "looks like a matrix"},
                 {"#a #b\n#b #c\n#c d\nd e\n", "--no-comments"},
                 {"# a\nb 1\nc 2\n# b\nc 1\n# c\nd 4\n", "LGL"}});
  EXPECT_THAT(warnings_on("animal food\na b\nb c\nc d\nd e\ne a\n"), HasSubstr("--header yes or no"));
  EXPECT_EQ(read("1.1 1.2\n1.2 1.3\n"), "1.1|1.2=1 1.1|1.3=-1 1.2|1.3=1");
}

TEST(CountLine, IsNoEdgeAndKeepsLoneVertices) {
  expect_all_read_as(kNumbered, {"3 2\n1 2 0.5\n2 3 2\n", "3 3 2\n1 2 0.5\n2 3 2\n", "3\n1 2 0.5\n2 3 2\n"});
  EXPECT_EQ(read("3 1\n0 1 2\n"), "0|1=2 0|2=-1 1|2=-1");
  EXPECT_EQ(read("3 2\na b\nb c\n"), kPath);
  const std::string cut_off = read("6 11\n0 3 -1\n0 4 1\n");
  EXPECT_THAT(cut_off, HasSubstr("declares 11 pairs"));
  EXPECT_THAT(cut_off, testing::Not(HasSubstr("--empty-weight")));
}

TEST(CountLine, ThatCouldBeAPairGetsAWarning) {
  const std::string tree = "5 4\n1 2\n2 3\n2 4\n2 5\n";
  EXPECT_THAT(warnings_on(tree), HasSubstr("--header no"));
  EXPECT_THAT(read(tree), HasSubstr("4|5=-1"));
  EXPECT_THAT(read(tree, {.header = false}), HasSubstr("4|5=1"));
  EXPECT_EQ(warnings_on("1 2\n2 3\n3 4\n"), "");
}

TEST(SquareMatrix, IsReadWithLabelsOfAnyKindOrNone) {
  expect_all_read_as(kNumbered, {"1 .5 -1\n.5 1 2\n-1 2 1\n",
                                 "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,.5,-1\n\"2\",.5,1,2\n\"3\",-1,2,1\n",
                                 ",X1,X2,X3\n1,1,.5,-1\n2,.5,1,2\n3,-1,2,1\n"});
  expect_all_read_as(kWeighted,
                     {"#id\ta\tb\tc\na\t1\t.5\t-1\nb\t.5\t1\t2\nc\t-1\t2\t1\n",
                      "# a b c\n1 .5 -1\n.5 1 2\n-1 2 1\n", "a,b,c\n1,.5,-1\n.5,1,2\n-1,2,1\n",
                      ",a,b,c\n0,1,.5,-1\n1,.5,1,2\n2,-1,2,1\n", "a 1 .5 -1\nb .5 1 2\nc -1 2 1\n"});
  EXPECT_THAT(read("0 1 1 0\n1 0 0 0\n1 0 0 1\n0 0 1 0\n"), HasSubstr("1|2=1 1|3=1 1|4=-1"));
}

TEST(SquareMatrix, OfAdjacencyHasNonEdgesForZeros) {
  const std::string matrix = ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n";
  EXPECT_EQ(read(matrix), kPath);
  EXPECT_THAT(warnings_on(matrix), HasSubstr("--missing"));
  EXPECT_EQ(read(matrix, {.missing = Decimal()}), "a|b=1 a|c=0 b|c=1");
  EXPECT_THAT(warnings_on(matrix, {.threshold = kOne}), HasSubstr("zero diagonal"));
}

TEST(Values, ThatAreNoSimilaritiesAreTurned) {
  EXPECT_EQ(read("a b 0.5\nb c 3\n", {.threshold = Decimal{2}, .values = Values::kDistance}),
            "a|b=1.5 a|c=-2 b|c=-1");
  EXPECT_EQ(read("a b 0\nb c 3e-2\n", {.threshold = Decimal::of(1, -3), .values = Values::kEValue}),
            "a|b=197 a|c=-3 b|c=-1.48");
  EXPECT_THAT(read("a b -3\n", {.threshold = kOne, .values = Values::kEValue}),
              HasSubstr("f:1: the e-value -3 is negative"));
  expect_errors({{"from,to,Mash_distance\na,b,1\n", "f:1: in 'Mash_distance' small values"},
                 {"# query target E-value\na b 1\n", "--values e-value"}});
  EXPECT_EQ(read("from,to,distance\na,b,1\n", {.values = Values::kSimilarity}), "a|b=1");
}

TEST(Names, ThatLookAlikeGetAWarning) {
  EXPECT_THAT(warnings_on("7 8\n7.0 9\n"), HasSubstr("'7' and '7.0'"));
  EXPECT_THAT(warnings_on("Zo\u00EB b\nZoe\u0308 c\n"), HasSubstr("two Unicode spellings"));
  EXPECT_EQ(warnings_on("7.0 8.0\n7.0 Zoe\u0308\n"), "");
}

}  // namespace
}  // namespace cledit::detail
