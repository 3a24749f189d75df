#include "kernel/instance/decimal.hpp"

#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

std::string normal_form(std::string_view text) {
  const std::optional<Decimal> decimal = Decimal::parse(text);
  return decimal ? decimal->text() : "refused";
}

TEST(Decimal, ReadsEverySpellingExactly) {
  const std::vector<std::pair<std::string, std::string>> spellings{
      {"1", "1"},           {"+1.50", "1.5"},    {"-.25", "-0.25"},
      {"3.", "3"},          {"1e3", "1000"},     {"1.5E-3", "0.0015"},
      {"-0.0", "0"},        {"Infinity", "inf"}, {"-INF", "-inf"},
      {"1e20", "inf"},      {"-1e999", "-inf"},  {"0.30000000000000004", "0.30000000000000004"},
      {"", "refused"},      {"nan", "refused"},  {"1e", "refused"},
      {"1.2.3", "refused"}, {"0x10", "refused"}, {"--1", "refused"}};
  for (const auto& [text, expected] : spellings) EXPECT_EQ(normal_form(text), expected) << text;
}

TEST(Decimal, AddsWithoutBinaryError) {
  const Decimal sum = Decimal::of(1, -1) + Decimal::of(2, -1);
  EXPECT_EQ(sum.text(), "0.3");
  EXPECT_FALSE(sum.rounded);
  EXPECT_TRUE((Decimal::of(1, 10) + Decimal::of(1, -30)).rounded);
  EXPECT_LT(Decimal::of(-1, 3), Decimal::of(1, -30));
}

TEST(Decimal, RoundsDownToUnits) {
  EXPECT_EQ(Decimal::of(199, -2).floor_units(1), 19);
  EXPECT_EQ(Decimal::of(-191, -2).floor_units(1), -20);
  EXPECT_EQ(Decimal::infinity().floor_units(3), kInfinite);
}

TEST(Scaling, RoundsOnlyWhatDoesNotFitAndKeepsEachSign) {
  EXPECT_EQ(Problem(3, {{0, 1, 0.30000000000000004}}).rounding_error(), 0);
  const Problem wide(3, {{0, 1, 1e15}, {1, 2, 1e-9}, {0, 2, -1e-9}});
  EXPECT_EQ(wide.rounding_error(), 0.002);
  EXPECT_EQ(wide.weight(1, 2), 0.001);
  EXPECT_EQ(wide.weight(0, 2), -0.001);
  EXPECT_THROW(Problem(3, {{0, 1, 1e18}, {1, 2, 1e18}}), std::range_error);
}

}  // namespace
}  // namespace cledit::detail
