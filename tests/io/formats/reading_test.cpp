// Files as people save them: each gives the graph of the clean one, or an error that says what to do.
#include <gmock/gmock.h>

#include "io/formats/constraints.hpp"
#include "tests/support/reading.hpp"

namespace cledit::detail {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

TEST(EdgeList, TakesAnySeparatorAndQuoting) {
  expect_all_read_as(kWeighted, {"a b 0.5\nb c 2\n", "a\tb\t0.5\nb\tc\t2", "a,b,0.5\nb,c,2\n",
                                 "a;b;0.5\nb;c;2\n", "  a   b  0.5 \nb\tc 2\n", "a, b, 0.5\nb, c, 2\n",
                                 "\"a\",\"b\",\"0.5\"\n\"b\",\"c\",\"2\"\n", "sep=|\na|b|0.5\nb|c|2\n"});
}

TEST(EdgeList, SkipsWhatIsNoData) {
  expect_all_read_as(
      kWeighted,
      {"from,to,score\na,b,0.5\nb,c,2\n", "Scores of May\nfrom,to,score\na,b,0.5\nb,c,2\n",
       "Scores of May,,\n,,\nfrom,to,score\na,b,0.5\nb,c,2\n", "# note\n\na b 0.5\n% note\n  \nb c 2\n",
       "a,b,0.5,,\nb,c,2,\n,,\n", ",from,to,score\n0,a,b,0.5\n1,b,c,2\n",
       "from,to,score,remark\na,b,0.5,checked\nb,c,2,checked\n", "score,from,to\n0.5,a,b\n2,b,c\n",
       "Source,Target,Type,Id,Weight\na,b,Undirected,0,0.5\nb,c,Undirected,1,2\n"});
  expect_all_read_as("a|b=1 a|c=-1 b|c=1",
                     {"a b\nb c\n", "source,target\na,b\nb,c\n", "gene1\tgene2\na\tb\nb\tc\n"});
  EXPECT_THAT(notes_on("from,to,score\na,b,0.5\n"), HasSubstr("is the header"));
}

TEST(EdgeList, TakesAnyLineEndAndEncoding) {
  expect_all_read_as(kWeighted,
                     {"a,b,0.5\r\nb,c,2\r\n", "a,b,0.5\rb,c,2\r", "\xEF\xBB\xBF"s + "a,b,0.5\nb,c,2\n"});
  expect_all_read_as("Zoë|José €=1",
                     {"Zoë,José €\n", "Zo\xEB,Jos\xE9 \x80\r\n", utf16(u"\uFEFFZoë\tJosé €\r\n", false),
                      utf16(u"\uFEFFZoë,José €\n", true), utf16(u"Zoë,José €\n", false)});
  EXPECT_THAT(notes_on("Zo\xEB,b\n"), HasSubstr("Windows-1252"));
}

TEST(EdgeList, TakesNumbersAsWritten) {
  expect_all_read_as(kWeighted, {"a;b;0,5\nb;c;2\n", "a,b,\"0,5\"\nb,c,2\n", "a b 0,5\nb c 2,0\n",
                                 "a b 5e-1\nb c +2.0E0\n", "a b .5\nb c 2.\n"});
  EXPECT_EQ(read("a b 0.30000000000000004\n"), "a|b=0.30000000000000004");
  EXPECT_EQ(read("a b inf\nb c -1e20\n"), "a|b=inf a|c=0 b|c=-inf");
  EXPECT_THAT(notes_on("a b 0.30000000000000004\nb c 1000\n"),
              HasSubstr("rounded to 15 decimals, which changes a cost by at most 0.000000000000001"));
}

TEST(EdgeList, TakesAnyNames) {
  EXPECT_EQ(read("\"New York\" \"say \"\"hi\"\"\" 2\n"), "New York|say \"hi\"=2");
  EXPECT_EQ(read("New York\tLe Mans\t2\n"), "New York|Le Mans=2");
  EXPECT_EQ(read("70 0\n0 9\n"), "0|9=1 0|70=1 9|70=-1");
}

TEST(EdgeList, TakesBothDirectionsAndSelfPairs) {
  EXPECT_EQ(read("a b 0.5\nb a 0.50\nb c 2\nc b 2\n"), kWeighted);
  expect_all_read_as("a|b=2 a|c=-1 b|c=-1", {"a b 2\nc c 7\n", "a b 2\nc c\n"});
}

TEST(Weights, OfUnlistedPairsFollowTheListAndTheOptions) {
  const Decimal half = Decimal::of(5, -1);
  EXPECT_EQ(read("a b 2\nb c -3\n"), "a|b=2 a|c=0 b|c=-3");
  EXPECT_EQ(read("a b 0.9\nb c 0.2\n", {.threshold = half}), "a|b=0.4 a|c=-0.5 b|c=-0.3");
  EXPECT_EQ(read("a b 0.9\nb c 0.2\n", {.threshold = half, .missing = Decimal{-7}}),
            "a|b=0.4 a|c=-7 b|c=-0.3");
  EXPECT_EQ(read("a b 2\nb c -3\n", {.missing = half}), "a|b=2 a|c=0.5 b|c=-3");
  EXPECT_THAT(notes_on("a b 2\nb c -3\n"), HasSubstr("unlisted pairs weigh 0, since the list has negative"));
}

TEST(Weights, ThatAreZeroForUnlistedPairsTakeNoMemory) {
  std::string list;
  for (int v = 0; v < 50'000; ++v) list += std::to_string(v) + ' ' + std::to_string(v + 1) + " -2\n";
  Notes notes;
  EXPECT_EQ(document_of(list, {}, notes).instance.graph->arc_count(), 100'000U);
}

TEST(Ambiguity, OfTwoWeightsNamesBothLinesAndTheOption) {
  const std::string twice = "a b 1\n\nb a 4\n";
  EXPECT_THAT(read(twice), AllOf(HasSubstr("f:3:"), HasSubstr("on line 1"), HasSubstr("--duplicates")));
  using enum Duplicates;
  for (const auto& [policy, weight] :
       {std::pair(kFirst, "1"), {kLast, "4"}, {kMin, "1"}, {kMax, "4"}, {kMean, "2.5"}, {kSum, "5"}}) {
    EXPECT_EQ(read(twice, {.duplicates = policy}), "a|b="s + weight);
  }
  EXPECT_EQ(read(twice + "a b 0\n", {.duplicates = kMedian}), "a|b=1");
  EXPECT_EQ(read(twice + "a b inf\nb a -inf\n", {.duplicates = kMedian}), "a|b=2.5");
  EXPECT_THAT(read("a b inf\nb a -inf\n", {.duplicates = kMedian}), HasSubstr("--duplicates"));
  EXPECT_THAT(read(",a,b\na,0,1\nb,2,0\n"),
              AllOf(HasSubstr("f:3: the matrix is not symmetric"), HasSubstr("--duplicates")));
}

TEST(Ambiguity, OfAnEmptyWeightNamesTheOption) {
  for (const char* file : {"a,b,2\nb,c,\n", "a,b,2\nb,c,NaN\n", "a b 2\nb c\n", "a;b;2\nb;c;#N/A\n"}) {
    EXPECT_THAT(read(file), AllOf(HasSubstr("f:2:"), HasSubstr("--empty-weight"))) << file;
    EXPECT_EQ(read(file, {.skip_empty_weights = true}), "a|b=2 a|c=-1 b|c=-1");
    EXPECT_EQ(read(file, {.empty_weight = Decimal{3}}), "a|b=2 a|c=-1 b|c=3");
  }
}

TEST(Ambiguity, OfAMarkOrAColumnNamesTheOption) {
  EXPECT_THAT(read("a;b;1,234\n"), AllOf(HasSubstr("f:1:"), HasSubstr("--decimal-mark")));
  EXPECT_EQ(read("a;b;1,234\n", {.decimal_mark = ','}), "a|b=1.234");
  EXPECT_EQ(read("a;b;1,234\n", {.decimal_mark = '.'}), "a|b=1234");
  const std::string wide = "query,hit,length,bits\na,b,90,0.5\nb,c,80,2\n";
  EXPECT_THAT(read(wide), AllOf(HasSubstr("f:1:"), HasSubstr("--columns")));
  EXPECT_EQ(read(wide, {.columns = {"1", "2", "bits"}}), kWeighted);
}

TEST(SquareMatrix, IsReadWholeOrAsOneTriangle) {
  expect_all_read_as(kWeighted,
                     {",a,b,c\na,1,0.5,-1\nb,0.5,1,2\nc,-1,2,1\n", "id;a;b;c\na;;0,5;-1\nb;;;2\nc\n",
                      "a\tb\tc\na\t0\t0.5\t-1\nb\t0.5\t0\t2\nc\t-1\t2\t0\n",
                      "Scores\n,a,b,c\nc,-1,2,0\na,0,0.5,-1\nb,0.5,0,2\n"});
  EXPECT_THAT(read(",a,b,c\na,0,1,1\nb,1,0,1\n"), HasSubstr("f:3: the file ends without a row for 'c'"));
}

TEST(Sif, IsReadWithSeveralPartnersAndLoneNames) {
  expect_all_read_as("a|b=1 a|c=1 b|c=-1", {"a pp b c\n", "a\tbinds\tb\na\tbinds\tc\n"});
  EXPECT_EQ(read("a pp b c\nb pp c\nc\n"), "a|b=1 a|c=1 b|c=1");
  EXPECT_EQ(read("a pp b\nc\n"), "a|b=1 a|c=-1 b|c=-1");
  EXPECT_EQ(read("a x b\n", {.format = InputFormat::kSif}), "a|b=1");
}

TEST(ContestFormats, AreToldApartByContent) {
  expect_all_read_as("1|2=1 1|3=-1 2|3=1",
                     {"c hello\np cep 3 2\n1 2\nc again\n3 2\n", "3\r\n1 -1\r\n1\r\n", "3 1\n-1\n1\n"});
  EXPECT_EQ(read("3\na\nb\nc\n0.5\t-1\n2\n"), kWeighted);
  EXPECT_EQ(read("3\n7\n8\n9\n1 -inf\n1e20\n"), "7|8=1 7|9=-inf 8|9=inf");
}

TEST(TinyInputs, AreOrdinary) {
  expect_all_read_as("0 names", {"", "\n", "p cep 0 0\n", "0\n"});
  expect_all_read_as("1 name", {"a a\n", "p cep 1 0\n", "1\n", "1\na\n"});
  EXPECT_EQ(read("3\n0 0\n0\n"), "1|2=0 1|3=0 2|3=0");
}

TEST(BadInput, NamesTheFileTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"p cep 2000000000 1\n1 2\n", "f:1: '2000000000' vertices are more than the limit"},
      {"p cep 3 2\n1 2\n", "f:2: line 1 declares 2 edges, but the file ends after 1"},
      {"p cep 3 2\n1 2\n2", "f:3: expected an edge"},
      {"p cep 3 1\n1 2\n2 3\n", "f:3: line 1 declares 1 edge, but there are more"},
      {"p cep 3 1\n1 4\n", "f:2: vertex '4' is out of range"},
      {"p cep 3 1\n0 1\n", "f:2: vertex '0' is out of range"},
      {"90000000\n1 2\n", "f:2: a matrix of 90000000 vertices has"},
      {"3\n1 x\n1\n", "f:2: the weight 'x' is not a number"},
      {"a b 1\nb c 9e18\n", "f:2: the magnitudes of the weights add up"},
      {"a b\nb c\nc\n", "f:3: a pair needs two names"},
      {"name,score\na,1\nb,2\n", "f:1: the table has weights, but only one column of names"},
      {",a,b,c\na,0,1,1\nB,1,0,1\nc,1,1,0\n", "f:3: the row 'B' has no column"},
      {",a,b,c\na,0,#DIV/0!,1\nb,1,0,1\nc,1,1,0\n", "f:2: the weight '#DIV/0!' is not a number"},
      {"a,b\n\"b,c\n", "f:2: a quote is opened"},
      {"a b\n\x01\x02\x00\x03"s, "f:2: this is binary data"},
      {"PK\3\4", "f:1: this is a workbook"},
      {"\x1F\x8B\x08", "f: the gzip data is damaged"}};
  for (const auto& [file, error] : faults) EXPECT_THAT(read(file), HasSubstr(error));
}

TEST(ConstraintFile, NamesKnownVertices) {
  Notes notes;
  Document document = document_of("a b\nb c\n", {}, notes);
  read_constraints({"k", "first,second,rule\nc,a,Together\nb,c,apart\n"}, true, document);
  EXPECT_EQ(document.instance.together, (std::vector<Pair>{{2, 0}}));
  EXPECT_EQ(document.instance.apart, (std::vector<Pair>{{1, 2}}));
  EXPECT_THROW(read_constraints({"k", "a z apart\n"}, true, document), FileError);
  EXPECT_THROW(read_constraints({"k", "a b near\n"}, true, document), FileError);
}

}  // namespace
}  // namespace cledit::detail
