// How the Python package puts graphs and tables through the rules that files go through. This is not
// installed.
#pragma once

#include <cledit/cledit.hpp>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "io/ids.hpp"

namespace cledit::detail {

// All throw what Input does.

struct FrameLayout {
  // Of a table of pairs: the columns of each name, and that of the values.
  std::vector<std::size_t> u;
  std::vector<std::size_t> v;
  std::optional<std::size_t> values;
  // These are as in Columns.
  std::optional<std::size_t> sign;
  std::optional<std::size_t> interaction;
  std::vector<std::size_t> unread;
  bool has_unnamed_values = false;
  IdsOfPairs ids = IdsOfPairs::kOfOneSet;
  // Of a matrix, which has no such columns.
  bool has_row_labels = false;
  bool matches_by_label = false;  // Else the rows come in the order of the columns.
  bool rows_give_names = false;
  std::vector<std::string> assumptions;
  std::vector<std::string> warnings;
};

// How many rows layout_of_frame() wants to see.
std::size_t rows_in_sample(std::size_t width);
// `rows` are the headings and the first rows as text, of `count` rows in all. `value_column` is SIZE_MAX for
// none.
FrameLayout layout_of_frame(const std::vector<std::vector<std::string>>& rows, std::size_t count,
                            const cledit::ReadOptions& options, std::optional<std::size_t> value_column);

bool has_headings_of_ends(const std::vector<std::string>& headings);
std::string joined_name(const std::vector<std::string>& parts);
// Of a name in Cytoscape's table of edges.
std::pair<std::string, std::string> parted_edge(const std::string& name, const std::string& interaction);
bool are_rows_of_small_matrix(const std::vector<std::vector<std::string>>& rows);
std::optional<int> sign_of_field(const std::string& field);
std::string warning_of_unread_signs(const std::string& heading);
// Throws if the name of an attribute says that small values mean close, and the options do not say what to
// do.
void require_meaning_of(const std::string& attribute, const cledit::ReadOptions& options);
// Of names that look alike. In memory they may also differ only by their type, or by blanks around them.
std::vector<std::string> warnings_of_names(const std::vector<std::string>& names);

// What the source of some pairs can tell of them, as in a Listing.
struct PairTraits {
  bool has_values = true;
  bool ignores_values = false;  // On request.
  bool is_matrix = false;
  bool has_true_loops = false;
  bool has_parallel_edges = false;
  bool is_directed = false;
  bool has_unnamed_values = false;
  IdsOfPairs ids = IdsOfPairs::kOfOneSet;
};

// A table of all vertices that is no file: columns of one length, each with its heading first. The option
// "vertices" has to be there, and is not looked at.
using TextColumns = std::vector<std::vector<std::string>>;

// What vertices that have no file are called, for the option "vertices".
struct NamedVertices {
  std::vector<std::string> names;
  std::optional<TextColumns> table;
};

Input read_with_vertices(const std::string& path, const cledit::ReadOptions& options,
                         const TextColumns& table, const std::stop_token& stop);
// From the table, unless that has no columns. It also gives the table's column of the clusters.
std::pair<Start, std::optional<std::size_t>> read_start_of(const Input& input,
                                                           const std::vector<std::string>& names,
                                                           const std::string& path, const TextColumns& table);
// Of an input with a table, the columns that name its vertices, and those behind Input::headings().
std::vector<std::size_t> name_columns_of(const Input& input);
std::vector<std::size_t> carried_columns_of(const Input& input);

Input weigh_pairs(std::size_t vertex_count, const std::vector<cledit::WeightedPair>& pairs,
                  const PairTraits& traits, const cledit::ReadOptions& options,
                  const std::function<std::string(std::size_t)>& name, const NamedVertices& vertices = {});

// Weights count in units of 10^-decimals. Each pair is listed at most once.
struct NearPairs {
  std::span<const std::uint32_t> u;
  std::span<const std::uint32_t> v;
  std::span<const std::int64_t> weights;
  int decimals;
  std::int64_t cap;  // Each other pair weighs minus this, or less.
};

// The cap for pairs of which these weights are a sample, and whether it leaves few of them listed.
std::pair<std::int64_t, bool> cap_for_sample(std::span<const std::int64_t> weights);

using WeighPairs =
    std::function<std::vector<std::int64_t>(std::vector<std::uint32_t> u, std::vector<std::uint32_t> v)>;

// Only solve() may be called on it, without a certificate. That asks `weigh` for the other pairs that matter.
Problem problem_of_near_pairs(std::size_t vertex_count, const NearPairs& near, WeighPairs weigh);

}  // namespace cledit::detail
