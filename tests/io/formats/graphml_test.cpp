// GraphML, as the standard and as editors write it.
#include <string>

#include "tests/support/reading.hpp"

namespace cledit::detail {
namespace {

using testing::HasSubstr;

std::string graphml(const std::string& elements) {
  return "<?xml version=\"1.0\"?>\n<graphml><key id='w' for='edge' attr.name='weight' attr.type='double'/>\n"
         "<graph edgedefault='undirected'><node id='a'/><node id='b'/><node id='c'/>\n" +
         elements + "</graph></graphml>";
}

TEST(Graphml, IsReadWithExactWeights) {
  EXPECT_EQ(read(graphml("<edge source='a' target='b'><data key='w'>0.5</data></edge>"
                         "<edge source='c' target='b'><data key='w'> 2 </data></edge>")),
            kWeighted);
  EXPECT_EQ(read(graphml("<edge source='a' target='c'/>")), "a|b=-1 a|c=1 b|c=-1");
  EXPECT_THAT(read(graphml("\n<edge source='a' target='z'/>")), HasSubstr("f:5: the edge ends at 'z'"));
  EXPECT_THAT(read(graphml("<edge source='a'")), HasSubstr("f:4: malformed XML"));
  std::string deep;
  for (int depth = 0; depth < 100'000; ++depth) deep += "<a>";
  EXPECT_THAT(read(graphml(deep)), HasSubstr("f:4: elements nest deeper"));
}

TEST(Graphml, FollowsTheStandardOnKeys) {
  const auto with_keys = [](const std::string& keys, const std::string& key) {
    return "<graphml>" + keys + "<graph><edge source='a' target='b'><data key='" + key +
           "'>0.5</data></edge>"
           "<node id='a'/><node id='b'/><node id='c'/><edge source='b' target='c'/></graph></graphml>";
  };
  expect_all_read_as(kWeighted,
                     {with_keys("<key id='k' attr.name='weight'><default>2</default></key>", "k"),
                      with_keys("<key id='Weight' for='all'><default>2</default></key>", "Weight"),
                      with_keys("<key id='n' for='node' attr.name='weight'><default>9</default></key>"
                                "<key id='k' for='edge' attr.name='weight'><default>2</default></key>",
                                "k")});
  EXPECT_THAT(read(with_keys("", "k")), HasSubstr("no key has the id 'k'"));
  EXPECT_THAT(warnings_on(with_keys("<key id='score'/>", "score")), HasSubstr("--columns 'score'"));
  EXPECT_THAT(read(with_keys("<key id='distance'/>", "distance"), {.columns = {"distance"}}),
              HasSubstr("--values distance"));
}

TEST(Graphml, FetchesNothingAndLimitsExpansion) {
  const auto with_entities = [](const std::string& entities) {
    return "<!DOCTYPE graphml [" + entities +
           "]><graphml><graph><node id='a'><desc>&e9;</desc></node></graph></graphml>";
  };
  EXPECT_EQ(read(with_entities("<!ENTITY e9 'x'>")), "1 name");
  EXPECT_THAT(read(with_entities("<!ENTITY e9 SYSTEM 'other.txt'>")), HasSubstr("never fetched"));
  std::string nested = "<!ENTITY e0 '0123456789'>";
  for (int level = 1; level <= 9; ++level) {
    nested += "<!ENTITY e" + std::to_string(level) + " '";
    for (int i = 0; i < 10; ++i) nested += "&e" + std::to_string(level - 1) + ';';
    nested += "'>";
  }
  EXPECT_THAT(read(with_entities(nested)), HasSubstr("amplification"));
}

TEST(Graphml, RefusesNamesThatDoNotTellTheNodesApart) {
  const std::string file =
      "<graphml><key id='label'/><graph><node id='1'><data key='label'>x</data></node>\n<node id='2'><data "
      "key='label'>x</data></node></graph></graphml>";
  EXPECT_THAT(read(file, {.names = "label"}), HasSubstr("f:2: the node '2' shares the name 'x'"));
  EXPECT_THAT(read(file, {.names = "title"}), HasSubstr("f:1: the node '1' has no name"));
  EXPECT_THAT(read("<?xml version='1.0' encoding='no-such'?><graphml/>"), HasSubstr("'no-such' is unknown"));
}

}  // namespace
}  // namespace cledit::detail
