// What the readers of graphs take and give.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/ids.hpp"
#include "io/text/names.hpp"
#include "io/text/text.hpp"
#include "kernel/instance/pair_list.hpp"

namespace cledit::detail {

enum class InputFormat {
  kDetect,
  kPace,
  kCpLib,
  kJena,
  kEdgeList,
  kMatrix,
  kSif,
  kGraphml,
  kMatrixMarket,
  kDimacs,
  kMetis,
  kPajek,
  kGml,
  kPhylip,
  kBlast,
  kMcl
};

class TextTable;

// What the numbers of a file mean.
enum class Values { kSimilarity, kDistance, kEValue };

inline constexpr std::string_view kNoSign = "none";

// Each settles what a file can leave open. 0 and nothing mean that the reader finds out.
struct ReadOptions {
  InputFormat format = InputFormat::kDetect;
  std::optional<Decimal> threshold{};
  std::optional<Values> values{};
  std::optional<Decimal> missing{};
  Duplicates duplicates = Duplicates::kRefuse;
  bool skip_empty_weights = false;
  std::optional<Decimal> empty_weight{};
  char delimiter = 0;  // A space stands for any run of blanks.
  char decimal_mark = 0;
  std::optional<bool> header{};
  std::vector<std::string> columns{};
  std::optional<std::string> names{};  // The attribute that names the vertices.
  // The column or attribute whose signs the values are multiplied by, or kNoSign to say that there is none.
  std::optional<std::string> sign{};
  // Whether the two columns of an edge list name the records of two tables.
  std::optional<bool> has_separate_ids{};
  // For a data frame: the column of the values, by its number from 0, or SIZE_MAX to ignore them.
  std::optional<std::size_t> value_column{};
  std::optional<bool> counts_loops{};
  // Gives the table of all vertices, once the names of the graph are known.
  std::function<TextTable(const Names&)> vertices{};
  std::optional<std::string> vertex_column{};
  std::optional<std::string> one_per{};
  bool comments = true;
  bool is_network = false;        // As modularity needs it: no weight is negative or infinite.
  bool has_other_tables = false;  // Those of constraints and vertices have a use for `comments`.

  bool has_signs() const { return sign && *sign != kNoSign; }
};

// The pairs as a file lists them, self-pairs too. The origin of each is its line.
struct Listing {
  Names names;
  std::vector<ListedPair> pairs;

  bool has_values = true;  // If not, each pair is an edge of weight 1.
  // A matrix has no other way to leave a pair out than by a 0.
  bool is_matrix = false;
  // Why the values may be distances, if they look like it.
  std::string_view distance_hint{};
  // What the format itself says of a pair that is listed twice.
  Duplicates duplicates = Duplicates::kRefuse;
  // What the format can tell, which matters for modularity. In a table a self-pair may only declare its
  // vertex, and a row may only repeat another.
  bool has_true_loops = true;
  bool has_parallel_edges = false;
  bool is_directed = false;
  // The values are a column that no heading or option calls the weights.
  bool has_unnamed_values = false;
  // The format says that a 0 is a free pair.
  bool has_free_zeros = false;
  IdsOfPairs ids = IdsOfPairs::kOfOneSet;
  SetList groups{};  // As in an Instance.
};

inline constexpr Decimal kOne{1};

// The number of vertices that a file declares.
inline Vertex declared_size(std::string_view word, const Lines& lines) {
  const std::optional<std::uint64_t> size = parse_count(word);
  if (size && *size <= kMostVertices) return static_cast<Vertex>(*size);
  const bool is_count = !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
  lines.fail(is_count ? shown(word) + " vertices are more than the limit of " + std::to_string(kMostVertices)
                      : "expected the number of vertices, found " + shown(word));
}

// A vertex of a file that numbers them from 1.
inline Vertex numbered_vertex(std::string_view word, Vertex size, const Lines& lines) {
  const std::uint64_t number = parse_count(word).value_or(0);
  if (number < 1 || number > size)
    lines.fail("vertex " + shown(word) + " is out of range: expected a number from 1 to " +
               std::to_string(size));
  return static_cast<Vertex>(number - 1);
}

// The error for a file that holds other than it declares.
[[noreturn]] inline void fail_on_count(const Lines& lines, std::size_t line, const std::string& declared,
                                       std::size_t found) {
  lines.fail("line " + std::to_string(line) + " declares " + declared + ", but the file has " +
             std::to_string(found));
}

}  // namespace cledit::detail
