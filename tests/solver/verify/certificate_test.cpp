// What the checker must reject.
#include <gmock/gmock.h>

#include <boost/algorithm/string/join.hpp>

#include "solver/verify/exact.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

using testing::HasSubstr;

Problem cycle() { return Problem(5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}}); }

std::string head(const Problem& problem, const std::string& claim) {
  return "cledit-certificate 2\ngraph " + std::to_string(problem.vertex_count()) + ' ' +
         std::to_string(fingerprint(instance_of(problem))) + "\nclaim optimal " + claim + '\n';
}

std::string verdict(const Problem& problem, const std::string& certificate) {
  try {
    return "bound " + std::to_string(certified_bound(problem, certificate));
  } catch (const verify::Rejection& rejection) {
    return rejection.what();
  }
}

TEST(Certificate, WrittenByHandIsAccepted) {
  const std::string halves = "packing 1 5\n1 -1 2 5\n1 -2 1 3\n1 -3 2 4\n1 -4 3 5\n1 -5 4 1\nqed\n";
  EXPECT_EQ(verdict(cycle(), head(cycle(), "3") + halves), "bound 3");
  EXPECT_THAT(verdict(cycle(), head(cycle(), "4") + halves), HasSubstr("reaches 3, not the 4"));
}

TEST(Certificate, OfAnotherGraphIsRejected) {
  const std::string proof = certificate_of(solve(cycle(), {.certificate = true}));
  EXPECT_THAT(verdict(Problem(5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}}), proof),
              HasSubstr("2: the certificate is for another"));
  EXPECT_THAT(verdict(cycle().with_constraints({{0, 2}}, {}), proof), HasSubstr("another graph"));
}

TEST(Certificate, WithAMissingBranchIsRejected) {
  const std::string forbidden = "packing 0 2\n1 -3 2 4\n1 -5 1 4\n";
  const auto proof = [](const std::string& steps) {
    return head(cycle(), "3") + "branch 1 2\n" + steps + "qed\n";
  };
  const std::string merged = "packing 0 1\n1 -4 3 5\n";
  EXPECT_EQ(verdict(cycle(), proof(merged + "end\n" + forbidden)), "bound 3");
  EXPECT_THAT(verdict(cycle(), proof(merged + "end\n")), HasSubstr("reaches 1,"));
  EXPECT_THAT(verdict(cycle(), proof("end\n" + forbidden)), HasSubstr("reaches 2,"));
  EXPECT_THAT(verdict(cycle(), proof(merged)), HasSubstr("left open"));
}

TEST(Certificate, WithAnUnjustifiedReductionIsRejected) {
  const std::vector<std::pair<std::string, std::string>> steps{
      {"twins 1 2", "rows of the twins differ"},
      {"twins 1 3", "not twins"},
      {"neighbourhood 1", "lighter than rho"},
      {"heavy 1 3", "does not outweigh"},
      {"part 1 2\nend", "an edge leaves the part"},
      {"isolate 1 2\npacking 0 1\n1 -1 2 5", "does not meet the cost"},
      {"isolate 1 2\npacking 0 2\n1 -1 2 5\n1 -3 2 4", "avoids the cluster"},
      {"fix 3", "does not follow a packing"},
      {"packing 0 1\n-1 -1 2 5", "out of range"},
      {"packing 0 1\n1 -1 2 6", "out of range"},
      {"dominant 1 2", "does not outweigh the other pairs"},
      {"block 1 1 2\nend", "free unlisted pairs"},
      {"region 1 2 3\nend", "does not follow a packing"},
      {"packing 0 1\n1 cycle 1 2", "fewer than three"},
      {"packing 0 1\n1 cycle 1 2 1", "stays at a vertex"},
      {"packing 0 0\nfix-pairs 3 1 2", "does not fix the pair"},
      {"packing 0 0\nregion 1 2\nend\nfix-pairs 1 1 2", "does not fix the pair"},
      {"isolate 1 2\npacking 0 1\n1 cycle 2 1 5", "avoids the cluster"},
      {"prices 1 0\n1 1\n1 2\n1 3\n1 4\n0 5", "worth more than its prices"},
      {"prices 1 0\n1 1\n1 2\n1 3\n1 4\n1 4", "two prices"},
      {"merge 1 2", "the step is unknown"}};
  for (const auto& [step, cause] : steps)
    EXPECT_THAT(verdict(cycle(), head(cycle(), "0") + step + "\nqed\n"), HasSubstr(cause)) << step;
}

// Two squares, each of three edges and a non-edge, that share vertex 4.
Problem squares() {
  return Problem(7, {{0, 1}, {1, 2}, {2, 3}, {0, 3, -1}, {3, 4}, {4, 5}, {5, 6}, {3, 6, -1}}, 0);
}

TEST(Certificate, ProvesByCyclesBlocksAndRegions) {
  const auto proves = [](const std::string& steps) {
    return verdict(squares(), head(squares(), "0") + steps + "qed\n");
  };
  const std::string square = "packing 0 1\n1 cycle 1 2 3 4\n";
  EXPECT_EQ(proves("packing 0 2\n1 cycle 1 2 3 4\n1 cycle 4 5 6 7\n"), "bound 2");
  EXPECT_EQ(proves("block 4 4 5 6 7\n" + square + "end\n" + square), "bound 2");
  EXPECT_THAT(proves("block 5 4 5 6 7\nend\n"), HasSubstr("a pair leaves the block"));
  EXPECT_EQ(proves(square + "region 4 5 6 7\n" + square + "end\n"), "bound 2");
  // Neither a packing nor an earlier region leaves its pairs to be counted again.
  EXPECT_EQ(proves(square + "region 1 2 3 4\n" + square + "end\n"), "bound 1");
  EXPECT_EQ(proves("packing 0 0\nregion 1 2 3 4\n" + square + "end\nregion 1 2 3 4\n" + square + "end\n"),
            "bound 1");
  EXPECT_THAT(proves("dominant 2 1 2 3\n"), HasSubstr("do not ascend"));
}

TEST(Certificate, WithAmountsBeyond64BitsIsJudgedExactly) {
  const Problem path(3, {{0, 1, 1}, {1, 2, 1}, {0, 2, -1'000'000'000'000}});
  const auto priced = [&](const std::string& centre) {
    return verdict(path, head(path, "0") + "prices 62 0\n0 1\n" + centre + " 2\n0 3\nqed\n");
  };
  EXPECT_EQ(priced("4611686018427387904"), "bound 1");
  EXPECT_THAT(priced("4611686018427387903"), HasSubstr("worth more than its prices"));
  EXPECT_THAT(verdict(path, head(path, "0") + "packing 62 0\nregion 1 2 3\nend\nqed\n"),
              HasSubstr("too large"));
}

TEST(Certificate, AmountsNeitherWrapNorSaturate) {
  using verify::Amount;
  using Narrow = verify::Checked<Weight>;
  EXPECT_THROW(Narrow(INT64_MAX) + 1, verify::Overflow);
  EXPECT_THROW(-Narrow(INT64_MIN), verify::Overflow);
  EXPECT_THROW(Narrow{UINT64_MAX}, verify::Overflow);
  EXPECT_THROW(verify::Exact(UINT64_MAX) * UINT64_MAX, verify::Overflow);
  EXPECT_THROW(Amount(kInfinite).stored(), verify::Overflow);
  EXPECT_THROW(Amount::infinity() - Amount::infinity(), verify::Rejection);
  EXPECT_TRUE(Amount::of(kInfinite) - INT64_MAX > Amount(INT64_MAX).times(INT64_MAX));
  EXPECT_TRUE(Amount::of(kForbidden).times(0) == 0);
}

TEST(Certificate, OfVersion1HasNoLaterSteps) {
  for (const std::string step : {"dominant 2 1", "packing 0 1\n1 cycle 1 2 3 4", "block 4 4 5 6 7\nend"}) {
    std::string text = head(squares(), "0") + step + "\nqed\n";
    text[text.find('2')] = '1';
    EXPECT_THAT(verdict(squares(), text), HasSubstr("later format version"));
  }
}

TEST(Certificate, CutOffAnywhereIsRejected) {
  const Problem problem = random_problem(4, Weights::kUnit, 9, 0.5);
  const std::string proof = certificate_of(solve(problem, {.bound = Bound::kDisjoint, .certificate = true}));
  for (std::size_t length = 0; length + 1 < proof.size(); ++length)
    EXPECT_THROW(certified_bound(problem, proof.substr(0, length)), std::runtime_error) << length;
}

TEST(Certificate, OfALaterVersionIsNotJudged) {
  EXPECT_THROW(certified_bound(cycle(), "cledit-certificate 5\n"), verify::UnknownFormat);
}

using Line = std::vector<std::string>;

std::vector<Line> steps_of(const std::string& certificate) {
  std::istringstream in(certificate.substr(certificate.find('\n', certificate.find("claim")) + 1));
  std::vector<Line> lines;
  for (std::string line; std::getline(in, line) && line != "qed";) {
    std::istringstream words(line);
    lines.emplace_back(std::istream_iterator<std::string>(words), std::istream_iterator<std::string>());
  }
  return lines;
}

void mutate(std::vector<Line>& lines, std::size_t size, Random& random) {
  const auto vertex = [&] { return std::to_string(1 + random.below(size)); };
  const auto cycle = [&] { return "packing 0 1\n1 cycle " + vertex() + ' ' + vertex() + ' ' + vertex(); };
  const auto ascending = [&] {
    std::string set;
    for (std::size_t v = 1; v <= size; ++v) set += random.below(4) == 0 ? "" : std::to_string(v) + ' ';
    return set;
  };
  const auto prices = [&] {
    std::string step = "prices 1 1";
    for (std::size_t v = 1; v <= size; ++v)
      step += '\n' + std::to_string(random.below(12)) + ' ' + std::to_string(v);
    return step + '\n' + std::to_string(random.below(4)) + ' ' + ascending();
  };
  const std::vector<Line> novelties{
      {"twins", vertex(), vertex()},
      {"neighbourhood", vertex()},
      {"heavy", vertex(), vertex()},
      {"branch", vertex(), vertex(), "\nend"},
      {"part", vertex(), "\nend"},
      {"isolate", vertex(), "\npacking 0 0"},
      {"packing 0 0\nfix", std::to_string(random.below(9))},
      {"fix", std::to_string(random.below(9))},
      {"dominant", vertex(), vertex()},
      {"block", vertex(), ascending(), "\n", cycle(), "\nend"},
      {cycle(), "\nregion", ascending(), "\n", cycle(), "\nend\nregion", ascending(), "\n", cycle(), "\nend"},
      {cycle(), "\nfix-pairs", std::to_string(random.below(9)), vertex(), vertex()},
      {prices()},
      {"renumber"}};
  const auto place = lines.begin() + random.below(lines.size());
  switch (lines.empty() ? 0 : random.below(6)) {
    case 0:
      lines.insert(place, novelties[random.below(novelties.size())]);
      break;
    case 1:
      lines.erase(place);
      break;
    case 2:
      std::swap(*place, lines[random.below(lines.size())]);
      break;
    case 3:
      place->push_back((random.below(2) == 0 ? "-" : "") + vertex());
      break;
    case 4:
      (*place)[random.below(place->size())] = vertex();
      break;
    default:
      (*place)[random.below(place->size())] += '0';
  }
}

// The claim is 0, so each proof whose steps hold is accepted, and shows the bound that it reaches.
TEST(Certificate, NoMutationProvesMoreThanTheOptimum) {
  int accepted = 0;
  int rejected = 0;
  const auto try_mutations = [&](const Problem& problem, Random& random) {
    const Weight best = optimum(instance_of(problem));
    const Bound bound = random.below(2) == 0 ? Bound::kDisjoint : Bound::kFractional;
    const std::vector<Line> steps =
        steps_of(certificate_of(solve(problem, {.threads = 1, .bound = bound, .certificate = true})));
    for (int trial = 0; trial < 40; ++trial) {
      std::vector<Line> lines = steps;
      for (unsigned i = random.below(3); i < 3; ++i) mutate(lines, problem.vertex_count(), random);
      std::string text = head(problem, "0");
      for (const Line& line : lines) text += boost::join(line, " ") + '\n';
      try {
        EXPECT_LE(certified_bound(problem, text + "qed\n"), best) << text;
        ++accepted;
      } catch (const verify::Rejection&) {
        ++rejected;
      }
    }
  };
  for_each_problem({.count = 1000, .least_size = 4, .noise = 0.35}, try_mutations);
  for_each_problem({.count = 1000, .least_size = 7, .most_size = 10, .sparse = true}, try_mutations);
  EXPECT_GT(accepted, thinned(2000));
  EXPECT_GT(rejected, thinned(2000));
}

}  // namespace
}  // namespace cledit::detail
