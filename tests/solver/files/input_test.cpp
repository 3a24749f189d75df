// The library's readers and its checker, through the public header alone.
#include <gmock/gmock.h>

#include <cledit/cledit.hpp>
#include <sstream>
#include <string>

namespace cledit {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr const char* kFruit = CLEDIT_SOURCE_DIR "/docs/examples/fruit.csv";

std::string letter(std::size_t v) { return {static_cast<char>('a' + v)}; }

TEST(LibraryInput, ReadsAFileWithItsNames) {
  const Input input(kFruit, {{"threshold", "0.5"}});
  EXPECT_EQ(input.problem().vertex_count(), 25U);
  EXPECT_EQ(input.find(input.name(7)), 7U);
  EXPECT_EQ(input.find("no fruit"), std::nullopt);
  EXPECT_THAT(input.assumptions(), testing::Contains(HasSubstr("minus 0.5")));
  EXPECT_EQ(solve(input.problem()).clusters().size(), 5U);
  EXPECT_THROW(input.name(25), std::invalid_argument);
  EXPECT_THROW(input.with_threshold(1), std::logic_error);
}

TEST(LibraryInput, RefusesBadOptionsAndFiles) {
  EXPECT_THAT(
      [] {
        Input(kFruit, {{"treshold", "1"}});
      },
      ThrowsMessage<std::invalid_argument>(HasSubstr("treshold")));
  EXPECT_THAT(
      [] {
        Input(kFruit, {{"values", "far"}});
      },
      ThrowsMessage<std::invalid_argument>(HasSubstr("one of")));
  EXPECT_THAT(
      [] {
        Input(kFruit, {{"format", "pace"}});
      },
      ThrowsMessage<std::runtime_error>(HasSubstr("fruit.csv:")));
}

TEST(LibraryInput, WeighsPairsUnderOneThresholdAfterAnother) {
  const Input input(3, {{0, 1, 0.2}, {2, 1, 0.7}},
                    {{"values", "distance"}, {"threshold", "0.5"}, {"keep-values", ""}}, letter);
  EXPECT_EQ(input.problem().weight(0, 1), Number(0.3));
  EXPECT_EQ(input.with_threshold(0.9).problem().weight(1, 2), Number(0.2));
  EXPECT_THROW(input.with_threshold(Number::infinity()), std::invalid_argument);
  EXPECT_THAT(
      [] {
        Input(3, {{0, 1, 2}, {1, 0, 3}}, {}, letter);
      },
      ThrowsMessage<std::runtime_error>(testing::StartsWith("the pair of a and b has the weights 2 and 3")));
}

TEST(LibraryChecker, ProvesOnlyAnOptimumOfTheSameProblem) {
  const Problem path(3, {{0, 1, 1.5}, {1, 2, 2}}, -3);
  std::stringstream text;
  solve(path, {.certificate = true}).write_certificate(text);
  const Proof proof = check_certificate(path, text);
  EXPECT_EQ(proof.claim(), Status::kOptimal);
  EXPECT_EQ(verify(path, {5, 9, 9}, proof).status(), Status::kOptimal);
  EXPECT_EQ(verify(path, {5, 9, 9}).status(), Status::kFeasible);
  EXPECT_EQ(verify(path, {5, 5, 9}, proof).status(), Status::kFeasible);
  EXPECT_EQ(verify(path, {5, 5, 9}, proof).lower_bound(), Number(1.5));

  const Problem other = path.with_constraints({{0, 1}}, {});
  EXPECT_THROW(verify(other, {1, 1, 1}, proof), std::invalid_argument);
  EXPECT_THROW(verify(other, {5, 9, 9}), Rejection);
  EXPECT_THROW(check_certificate(other, text.seekg(0)), Rejection);
}

TEST(LibraryPlot, NumbersTheVerticesUnlessTheirNamesDiffer) {
  const Solution solution = solve(Problem(2, {{0, 1}}));
  std::ostringstream named;
  std::ostringstream numbered;
  write_plot(named, solution, {"plum", "pear"});
  write_plot(numbered, solution, {"plum", "plum"});
  EXPECT_THAT(named.str(), HasSubstr("pear"));
  EXPECT_THAT(numbered.str(), Not(HasSubstr("plum")));
}

}  // namespace
}  // namespace cledit
