// What the readers of graphs take and give.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/text/names.hpp"
#include "io/text/text.hpp"
#include "kernel/model/pair_list.hpp"

namespace cledit::detail {

enum class InputFormat { kDetect, kPace, kCpLib, kJena, kEdgeList, kMatrix, kSif, kGraphml };

// Each settles what a file can leave open. 0 and nothing mean that the reader finds out.
struct ReadOptions {
  InputFormat format = InputFormat::kDetect;
  std::optional<Decimal> threshold{};
  std::optional<Decimal> missing{};
  Duplicates duplicates = Duplicates::kRefuse;
  bool skip_empty_weights = false;
  std::optional<Decimal> empty_weight{};
  char delimiter = 0;  // A space stands for any run of blanks.
  char decimal_mark = 0;
  std::optional<bool> header{};
  std::vector<std::string> columns{};
  bool comments = true;
};

// The pairs as a file lists them. The origin of each is its line.
struct Listing {
  Names names;
  std::vector<ListedPair> pairs;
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

}  // namespace cledit::detail
