#include "io/tables/headings.hpp"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <vector>

namespace cledit::detail {
namespace {

using Words = std::vector<std::string>;

bool is_among(std::string_view word, std::string_view list) {
  const std::vector<std::string_view> words = words_of(list);
  return std::find(words.begin(), words.end(), word) != words.end();
}

// "FromNodeId", "from_node_id" and "from.node.id" have the same words, and "gene1" has two.
Words words_in(std::string_view heading) {
  const auto is_upper = [](char c) { return c >= 'A' && c <= 'Z'; };
  const auto is_lower = [](char c) {
    return (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80;
  };
  Words words;
  char before = ' ';
  for (const char c : heading) {
    const bool goes_on =
        is_digit(c) ? is_digit(before) : is_upper(before) || (is_lower(c) && is_lower(before));
    if (is_digit(c) || is_upper(c) || is_lower(c))
      (goes_on ? words.back() : words.emplace_back()) += lowered({&c, 1});
    before = c;
  }
  return words;
}

bool are_sides(const std::string& first, const std::string& second) {
  return is_among(
      first + '/' + second,
      "0/1 1/2 a/b x/y l/r i/j u/v q/s q/t left/right from/to source/target src/dst src/tgt "
      "start/end query/target query/subject query/ref query/reference first/second head/tail ltable/rtable");
}

}  // namespace

Heading kind_of_heading(std::string_view heading) {
  const Words words = words_in(heading);
  const std::string joined = boost::join(words, "");
  const auto has = [&](std::string_view list) {
    return is_among(joined, list) || std::any_of(words.begin(), words.end(), [&](const std::string& word) {
             return is_among(word, list);
           });
  };
  if (is_among(joined, "weight score similarity value cost")) return Heading::kWeight;
  if (has("evalue evalues eval expect pvalue pval qvalue padj") || joined.ends_with("evalue"))
    return Heading::kEValue;
  if (has("distance distances dist dissimilarity divergence") || joined.ends_with("distance"))
    return Heading::kDistance;
  if (has("weight weights score similarity sim probability prob correlation corr cor bitscore ani identity "
          "pident fident confidence sign strength jaccard cosine rating") ||
      joined == "w")
    return Heading::kSimilarity;
  if (joined.empty() ||
      is_among(joined, "unnamed0 index idx row rowid rownames id no nr edge edgeid eid pair pairid level0"))
    return Heading::kRowId;
  return has("time timestamp date year key") ? Heading::kNoWeight : Heading::kUnknown;
}

bool heads_names(std::string_view heading) {
  const Words words = words_in(heading);
  return !words.empty() && heads_clusters(heading) < 2 &&
         (is_among(words.back(), "id ids uid uuid") ||
          is_among(boost::join(words, ""),
                   "name names vertex vertices node nodes record records key item member recid recordid "
                   "nodeid uniqueid nodename identifier"));
}

int heads_clusters(std::string_view heading) {
  Words words = words_in(heading);
  if (words.size() > 1 && is_among(words.back(), "id label no nr number")) words.pop_back();
  constexpr std::string_view kSure =
      "cluster clusters clusterid community membership partition module component entity";
  const std::string joined = boost::join(words, "");
  if (is_among(joined, kSure) || joined == "modularityclass") return 3;
  if (std::any_of(words.begin(), words.end(), [&](const std::string& word) { return is_among(word, kSure); }))
    return 2;
  return is_among(joined, "label labels group class leiden louvain") ? 1 : 0;
}

bool are_known_ends(std::string_view first, std::string_view second) {
  const std::string a = boost::join(words_in(first), "");
  const std::string b = boost::join(words_in(second), "");
  return (is_among(a, "source from src head query left first start qseqid qacc qaccver qname") &&
          is_among(b,
                   "target to dst dest destination tail subject hit right second end tgt ref reference "
                   "sseqid sacc saccver tname")) ||
         is_among(a + '/' + b, "bait/prey parent/child sender/receiver sender/recipient citing/cited");
}

std::optional<std::string> common_stem(std::string_view first, std::string_view second) {
  Words a = words_in(first);
  const Words b = words_in(second);
  if (a.size() != b.size() || a == b) return std::nullopt;
  const auto [own, other] = std::mismatch(a.begin(), a.end(), b.begin());
  if (!std::equal(own + 1, a.end(), other + 1)) return std::nullopt;
  if (are_sides(*own, *other)) {
    a.erase(own);
  } else if (own->size() > 2 && own->size() == other->size() &&
             own->starts_with(other->substr(0, own->size() - 1)) &&
             is_among(std::string{own->back(), other->back()}, "ab xy")) {
    own->pop_back();
  } else {
    return std::nullopt;
  }
  return boost::join(a, "");
}

IdsOfPairs ids_by_headings(std::string_view first, std::string_view second) {
  const auto thing_of = [](std::string_view heading) {
    Words words = words_in(heading);
    const auto is_id = [](const std::string& word) {
      return is_among(word, "id ids idx index row rowid key");
    };
    return std::erase_if(words, is_id) > 0 ? boost::join(words, " ") : "";
  };
  const std::string a = thing_of(first);
  const std::string b = thing_of(second);
  if (a.empty() || b.empty() || a == b || are_known_ends(a, b) || are_known_ends(b, a))
    return IdsOfPairs::kOpen;
  const std::optional<std::string> stem = common_stem(a, b) ? common_stem(a, b) : common_stem(b, a);
  if (is_among(stem.value_or(""), "table df dataset file") || is_among(a, "ltable rtable"))
    return IdsOfPairs::kOfTwoTables;
  return stem ? IdsOfPairs::kOpen : IdsOfPairs::kOfTwoThings;
}

void require_meaning(std::string_view heading, const ReadOptions& options, const Text& text,
                     std::size_t line) {
  const Heading kind = kind_of_heading(heading);
  if (options.values || (kind != Heading::kDistance && kind != Heading::kEValue)) return;
  text.fail(line, "in " + shown(heading) + " small values seem to mean close; give --values " +
                      (kind == Heading::kDistance ? "distance" : "e-value") +
                      " with --threshold T, or --values similarity");
}

}  // namespace cledit::detail
