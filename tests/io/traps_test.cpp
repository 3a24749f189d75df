// Input that is well formed, and likely means something else. Each warning has inputs that must not get it.
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

#include "kernel/support/random.hpp"
#include "tests/support/reading.hpp"

namespace cledit::detail {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string row_of(std::size_t u, std::size_t v, double value) {
  return std::to_string(u) + ',' + std::to_string(v) + ',' + std::to_string(value) + '\n';
}

// The pairs of random points in a few groups that are within `radius`, each with a function of its distance.
std::string pairs_of_points(std::uint64_t seed, double radius,
                            const std::function<double(double)>& value_of) {
  Random random(seed);
  const std::size_t groups = 3 + random.below(10);
  std::vector<std::array<double, 3>> points(20 + random.below(60));
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t axis = 0; axis < 3; ++axis)
      points[i][axis] =
          static_cast<double>(mix(seed + 3 * (i % groups) + axis) % 1000 + random.below(300)) / 1000;
  }
  std::string rows = "query,reference,x\n";
  for (std::size_t u = 0; u < points.size(); ++u) {
    for (std::size_t v = 0; v < u; ++v) {
      const double distance =
          std::hypot(points[u][0] - points[v][0], points[u][1] - points[v][1], points[u][2] - points[v][2]);
      if (distance < radius) rows += row_of(v, u, value_of(distance));
    }
  }
  return rows;
}

TEST(Distances, GetAWarningUnderAnyHeading) {
  const std::vector<std::function<double(double)>> distances{[](double d) { return d; },
                                                             [](double d) { return d * d; },
                                                             [](double d) { return std::round(50 * d); }};
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    for (const auto& distance : distances) {
      const std::string all = pairs_of_points(seed, 9, distance);
      EXPECT_THAT(warnings_on(all), HasSubstr("--values distance")) << seed;
      EXPECT_THAT(warnings_on(all, {.threshold = kOne}), HasSubstr("--values distance")) << seed;
      EXPECT_THAT(warnings_on(pairs_of_points(seed, 0.8, distance), {.threshold = kOne}),
                  HasSubstr("--values distance"))
          << seed;
      EXPECT_EQ(warnings_on(all, {.threshold = kOne, .values = Values::kSimilarity}), "") << seed;
    }
  }
}

TEST(Distances, AreSeenInAFewNearDuplicates) {
  // Points 0 and 1 are nearly one, and so are 2 and 3. All others are about as far apart.
  const auto point_of = [](std::size_t v) { return v < 4 ? v / 2 : v; };
  std::string rows;
  for (std::size_t u = 0; u < 150; ++u) {
    for (std::size_t v = 0; v < u; ++v) {
      const double apart = 10 + static_cast<double>(mix(1000 * point_of(u) + point_of(v)) % 100) / 50;
      rows += row_of(v, u, point_of(u) == point_of(v) ? 0.1 : apart);
    }
  }
  EXPECT_THAT(warnings_on(rows, {.threshold = kOne}), HasSubstr("--values distance"));
}

TEST(Distances, AreNotSeenInSimilaritiesOrNoise) {
  Random random(1);
  const std::vector<std::function<double(double)>> others{[](double d) { return 3 - d; },
                                                          [](double d) { return std::exp(-9 * d * d); },
                                                          [](double d) { return 1 / (d + 0.01); },
                                                          [](double d) { return d < 0.4 ? 1 : 0; },
                                                          [](double d) { return 100 - d * d; },
                                                          [&](double) { return static_cast<double>(50 + random.below(50)); }};
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    for (const auto& other : others) {
      for (const double radius : {0.8, 9.0})
        EXPECT_THAT(warnings_on(pairs_of_points(seed, radius, other), {.threshold = kOne}),
                    Not(HasSubstr("distance")))
            << seed;
    }
  }
}

TEST(Zeros, GetAWarningWhereNoWeightIsNegative) {
  const std::string labels = "a b 1\nb c 1\na c 0\n";
  EXPECT_THAT(warnings_on(labels), HasSubstr("--threshold 0.5"));
  EXPECT_EQ(read(labels), "a|b=1 a|c=0 b|c=1");
  EXPECT_EQ(warnings_on(labels, {.missing = -kOne}) + warnings_on(labels, {.threshold = Decimal::of(5, -1)}) +
                warnings_on(labels + "c d -1\n") + warnings_on("a b 1\nc c 0\n") + warnings_on("3\n1 0\n1\n"),
            "");
}

TEST(Signs, GetAWarningOrMultiplyTheValues) {
  const std::string gml =
      "graph [ node [ id 1 label \"a\" ] node [ id 2 label \"b\" ] node [ id 3 label \"c\" ] ";
  for (const std::string& file : std::vector<std::string>{
           "from,to,weight,sign\na,b,2,+\nb,c,3,-\n", "sign,from,to,score\n1.0,a,b,2\n\u22121,b,c,3\n",
           "a b {'weight': 2}\nb c {'sign': -1, 'weight': 3}\n",
           gml + "edge [ source 1 target 2 value 2 sign 1 ] edge [ source 2 target 3 value 3 sign -1 ] ]"}) {
    EXPECT_THAT(warnings_on(file), HasSubstr("--sign 'sign'")) << file;
    EXPECT_EQ(read(file, {.sign = "sign"}), "a|b=2 a|c=0 b|c=-3") << file;
    EXPECT_EQ(read(file, {.sign = "none"}), "a|b=2 a|c=-1 b|c=3") << file;
    EXPECT_EQ(warnings_on(file, {.sign = "sign"}) + warnings_on(file, {.sign = "none"}), "") << file;
    EXPECT_THAT(read(file, {.sign = "sing"}), HasSubstr("'sing'")) << file;
  }
  EXPECT_EQ(read("a b 2 1\nb c 3 -1\n", {.sign = "4"}), "a|b=2 a|c=0 b|c=-3");
  EXPECT_THAT(read("from,to,sign\na,b,1\nb,c,2\n", {.sign = "sign"}), HasSubstr("f:3: the sign '2'"));
}

TEST(Signs, AreSeenUnderAnyHeadingAndInAnyRow) {
  std::string rows = "from,to,weight,stance\n";
  for (int v = 1; v < 500; ++v) rows += "hub," + std::to_string(v) + ",2,1\n";
  EXPECT_THAT(warnings_on(rows + "a,b,2,-1\n"), HasSubstr("--sign 'stance'"));
  EXPECT_THAT(warnings_on(rows + "a,b,2,-1\nb,c,-2,1\n"), HasSubstr("--sign 'stance'"));
  EXPECT_EQ(warnings_on(rows) + warnings_on(rows + "a,b,-2,-1\n") +
                warnings_on(rows + "a,b,2,-1\nb,c,2,5\n") +
                warnings_on("from,to,weight,strand\na,b,2,+\nb,c,3,-\n"),
            "");
}

TEST(TwoTables, AreKeptApartOnRequestOrByKonectsFirstLine) {
  const std::string apart = "left:1|right:1=2 left:1|right:2=3 right:1|right:2=-1";
  EXPECT_EQ(read("1 1 2\n1 2 3\n", {.has_separate_ids = true}), apart);
  EXPECT_EQ(read("% bip weighted\n% 2 1 2\n1 1 2\n1 2 3\n"), apart);
  EXPECT_EQ(read("% bip weighted\n1 1 2\n1 2 3\n", {.has_separate_ids = false}), "1|2=3");
  EXPECT_THAT(read("p cep 2 1\n1 2\n", {.has_separate_ids = true}), HasSubstr("no use for --ids separate"));
}

TEST(TwoTables, GetAWarningByTheirHeadings) {
  const std::string rows = ",score\n0,1,0.9\n1,2,0.8\n3,2,0.7\n2,0,0.6\n";
  for (const std::string headings :
       {"ltable_id,rtable_id", "idDBLP,idACM", "user_id,movie_id", "table1.id,table2.id"}) {
    EXPECT_THAT(warnings_on(headings + rows), HasSubstr("--ids separate")) << headings;
    EXPECT_EQ(warnings_on(headings + rows, {.has_separate_ids = false}) +
                  warnings_on(headings + ",score\n0,7,1\n1,8,1\n"),
              "");
  }
  for (const std::string headings : {"id_l,id_r", "source_id,target_id", "id1,id2", "parent_id,child_id"})
    EXPECT_EQ(warnings_on(headings + rows), "") << headings;
  EXPECT_THAT(warnings_on("note,ltable_id,rtable_id,score\nx,1,2,1\ny,2,3,1\n"), HasSubstr("--ids separate"));
  EXPECT_EQ(warnings_on("record_id,duplicate_id\n1,2\n2,3\n"), "");
}

// Record i of one table matches a random one of the other, and has some weaker candidates.
std::string links_of_two_tables(Random& random, std::size_t size, std::size_t other_size,
                                std::size_t candidates) {
  std::vector<std::size_t> partners(other_size);
  std::iota(partners.begin(), partners.end(), 0);
  std::string rows;
  for (std::size_t u = 0; u < size; ++u) {
    std::swap(partners[u], partners[u + random.below(other_size - u)]);
    rows += row_of(u, partners[u], 1);
    for (std::size_t i = 0; i < candidates; ++i) rows += row_of(u, random.below(other_size), 0);
  }
  return rows;
}

// Each vertex lists some others of its group of five, in any order.
std::string links_of_one_table(Random& random, std::size_t size) {
  std::string rows;
  for (std::size_t u = 0; u < size; ++u) {
    for (std::size_t v = u / 5 * 5; v <= u; ++v) {
      if (random.below(4) > 0) rows += random.below(2) == 0 ? row_of(u, v, 2) : row_of(v, u, 2);
    }
  }
  return rows;
}

TEST(TwoTables, GetAWarningByTheirData) {
  const ReadOptions options{.threshold = Decimal::of(5, -1), .duplicates = Duplicates::kMax};
  const auto is_doubted = [&](const std::string& rows) {
    return warnings_on(rows, options).find("--ids") != std::string::npos;
  };
  std::size_t found = 0;
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    Random random(seed);
    const std::size_t size = 50 + random.below(300);
    found += is_doubted(links_of_two_tables(random, size, size + random.below(size), seed % 4)) ? 1U : 0U;
    found += is_doubted(links_of_two_tables(random, 200, 3000, 0)) ? 1U : 0U;
    std::string ratings;
    std::string noise = row_of(1, 1, 0.7);
    std::string ring;
    for (std::size_t i = 0; i < 4 * size; ++i) {
      ratings += row_of(random.below(size), random.below(2 * size), 1);
      noise += row_of(random.below(size), random.below(size), 1);
      if (i < 31)
        ring += row_of(mix(seed + 7 * i % 31) % 1'000'000, mix(seed + (7 * i + 1) % 31) % 1'000'000, 1);
    }
    found += is_doubted(ratings) ? 1U : 0U;
    EXPECT_FALSE(is_doubted(links_of_one_table(random, size)) || is_doubted(noise) || is_doubted(ring))
        << seed;
  }
  EXPECT_GE(found, 135U);
}

TEST(Times, GetAWarningUnlessTheyAreCalledWeights) {
  for (const char* rows : {"a b 1500000000\nb c 1500003571.5\n", "a b 1500000000123\nb c 900000000000\n",
                           "a b 20240131\nb c 19991201\n", "from,to,since\na,b,1998\nb,c,2020\n"}) {
    EXPECT_THAT(warnings_on(rows), HasSubstr("timestamps")) << rows;
    EXPECT_EQ(warnings_on(rows, {.values = Values::kSimilarity}) + warnings_on(rows, {.columns = {"1", "2"}}),
              "");
  }
  for (const char* rows :
       {"a b 1500000000\nb c 7\n", "a b 2000\nb c 2000\n", "from,to,weight\na,b,1998\nb,c,2020\n"})
    EXPECT_EQ(warnings_on(rows), "") << rows;
}

TEST(ASmallMatrix, ThatIsAlsoAnEdgeListGetsAWarning) {
  for (const char* rows :
       {"0 4 0\n0 0 3\n2 0 0\n", "5 4 1\n4 7 3\n1 3 9\n", "p q r\n1 2 3\n4 1 6\n7 8 1\n"}) {
    EXPECT_THAT(warnings_on(rows), HasSubstr("--format edge-list or matrix")) << rows;
    EXPECT_THAT(warnings_on(rows, {.format = InputFormat::kEdgeList}), Not(HasSubstr("matrix"))) << rows;
  }
  EXPECT_EQ(warnings_on("1 2 1\n2 3 1\n1 3 -1\n") + warnings_on("1 2\n2 1\n"), "");
}

TEST(Pajek, TellsOfSeveralRelationsAndReadsTheChosenOnes) {
  const std::string arcs =
      "*Vertices 3\n*Arcs :1 \"likes\"\n1 2\n*Arcs :2 \"hates\"\n2 3\n*Edges :1\n1 3 2\n";
  EXPECT_THAT(warnings_on(arcs), HasSubstr("relations 1 ('likes'), 2 ('hates')"));
  EXPECT_EQ(read(arcs, {.columns = {"likes"}}), "1|2=1 1|3=2 2|3=-1");
  EXPECT_EQ(read(arcs, {.columns = {"2"}}), "1|2=-1 1|3=-1 2|3=1");
  EXPECT_EQ(read(arcs, {.columns = {"likes+2"}}), read(arcs));
  EXPECT_THAT(warnings_on("*Vertices 3\n*Arcs \"likes\"\n1 2\n*Arcs \"hates\"\n2 3\n"),
              HasSubstr("2 ('hates')"));
  EXPECT_EQ(warnings_on("*Vertices 3\n*Arcs\n*Edges :2 \"x\"\n1 2\n"), "");
  EXPECT_THAT(read(arcs, {.columns = {"loves"}}), HasSubstr("no relation 'loves'"));
  EXPECT_THAT(warnings_on("*Vertices 2\n*Matrix\n0 1\n1 0\n*Matrix\n0 0\n0 0\n"),
              HasSubstr("relations 1, 2"));
  EXPECT_EQ(warnings_on(arcs, {.columns = {"1+2"}}) + warnings_on("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n"),
            "");
}

}  // namespace
}  // namespace cledit::detail
