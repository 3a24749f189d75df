#include "solver/files/in_memory.hpp"

#include <algorithm>

#include "io/records/earlier_clusters.hpp"
#include "io/tables/cytoscape.hpp"
#include "io/tables/frame_layout.hpp"
#include "io/tables/headings.hpp"
#include "io/tables/signs.hpp"
#include "io/text/look_alikes.hpp"
#include "solver/far_pairs/capped_graph.hpp"
#include "solver/files/input_data.hpp"
#include "solver/files/read_options.hpp"

namespace cledit::detail {
namespace {

TextTable table_of(const TextColumns& columns) {
  TextTable table;
  Fields fields(columns.size());
  for (std::size_t row = 0; !columns.empty() && row < columns[0].size(); ++row) {
    for (std::size_t i = 0; i < columns.size(); ++i) fields[i] = columns[i].at(row);
    table.add_row(fields, 0);
  }
  if (table.size() == 0) throw FileError("", 0, "the table of the vertices has no columns");
  return table;
}

std::vector<SampleRow> sample_rows(const std::vector<std::vector<std::string>>& rows) {
  std::vector<SampleRow> sample;
  sample.reserve(rows.size());
  for (const std::vector<std::string>& fields : rows) sample.push_back({fields, 0});
  return sample;
}

Names names_of(const std::vector<std::string>& texts) {
  Names names;
  for (const std::string& text : texts) {
    if (const Vertex expected = names.size(); names.add(text) != expected)
      throw FileError("", 0,
                      "two vertices are both written " + shown(text) + ", so no table can tell them apart");
  }
  return names;
}

}  // namespace

std::size_t rows_in_sample(std::size_t width) { return Sample::rows_for(width) - 1; }

FrameLayout layout_of_frame(const std::vector<std::vector<std::string>>& rows, std::size_t count,
                            const cledit::ReadOptions& options, std::optional<std::size_t> value_column) {
  if (rows.empty() || rows[0].empty()) throw FileError("", 0, "the table has no columns");
  ReadOptions parsed = parse_read_options(options);
  parsed.value_column = value_column;
  Notes notes;
  const auto found = find_frame_layout(Sample(sample_rows(rows), count + 1), rows[0].size(), parsed, notes);
  FrameLayout layout;
  layout.assumptions = std::move(notes.assumptions);
  layout.warnings = std::move(notes.warnings);
  if (const auto* const matrix = std::get_if<MatrixLayout>(&found)) {
    layout.has_row_labels = matrix->has_row_labels;
    layout.matches_by_label = matrix->match == MatrixLayout::Match::kByLabel;
    layout.rows_give_names = matrix->match != MatrixLayout::Match::kColumnsName;
    return layout;
  }
  const auto& columns = std::get<Columns>(found);
  layout.u = columns.u;
  layout.v = columns.v;
  layout.values = columns.weight;
  layout.sign = columns.sign;
  layout.interaction = columns.interaction;
  for (const auto& [column, heading] : columns.unread) layout.unread.push_back(column);
  layout.has_unnamed_values = columns.has_unnamed_values;
  layout.ids = columns.ids;
  return layout;
}

bool has_headings_of_ends(const std::vector<std::string>& headings) { return names_both_ends(headings); }

std::string joined_name(const std::vector<std::string>& parts) {
  std::string name;
  for (const std::string& part : parts) append_part_of_name(name, part);
  return name;
}

std::pair<std::string, std::string> parted_edge(const std::string& name, const std::string& interaction) {
  const auto ends = ends_of_edge(name, interaction);
  if (!ends) throw FileError("", 0, fault_of_edge_name(name));
  return {std::string(ends->first), std::string(ends->second)};
}

bool are_rows_of_small_matrix(const std::vector<std::vector<std::string>>& rows) {
  return may_be_small_matrix(sample_rows(rows));
}

std::optional<int> sign_of_field(const std::string& field) { return sign_in(field); }
std::string warning_of_unread_signs(const std::string& heading) { return warning_of_signs(heading); }

void require_meaning_of(const std::string& attribute, const cledit::ReadOptions& options) {
  require_meaning(attribute, parse_read_options(options), {}, 0);
}

std::vector<std::string> warnings_of_names(const std::vector<std::string>& names) {
  Names all;
  Notes notes;
  for (const std::string& name : names) {
    if (const Vertex expected = all.size(); all.add(trimmed(name)) != expected && notes.warnings.empty())
      notes.warn("two vertices are written " + shown(trimmed(name)) +
                 ", and differ in type or by blanks; if they mean one, write them alike");
  }
  warn_of_look_alikes(all, notes);
  return notes.warnings;
}

Input read_with_vertices(const std::string& path, const cledit::ReadOptions& options,
                         const TextColumns& table, const std::stop_token& stop) {
  const TextTable cells = table_of(table);
  return read_file(path, options, stop, &cells);
}

std::pair<Start, std::optional<std::size_t>> read_start_of(const Input& input,
                                                           const std::vector<std::string>& names,
                                                           const std::string& path,
                                                           const TextColumns& table) {
  const TextTable cells = table.empty() ? TextTable() : table_of(table);
  const Names known = names_of(names);
  Start start = read_start(path, table.empty() ? nullptr : &cells, known, Access::data(input));
  return {std::move(start), table.empty() ? std::nullopt : column_of_clusters(cells, 0, known)};
}

std::vector<std::size_t> carried_columns_of(const Input& input) {
  return Access::data(input).table->carried_columns();
}

std::vector<std::size_t> name_columns_of(const Input& input) {
  return Access::data(input).table->name_columns();
}

Input weigh_pairs(std::size_t vertex_count, const std::vector<cledit::WeightedPair>& pairs,
                  const PairTraits& traits, const cledit::ReadOptions& options,
                  const std::function<std::string(std::size_t)>& name, const NamedVertices& vertices) {
  Listing listing{.names = {},
                  .pairs = listed_pairs(vertex_count, pairs),
                  .has_values = traits.has_values,
                  .is_matrix = traits.is_matrix,
                  .has_true_loops = traits.has_true_loops,
                  .has_parallel_edges = traits.has_parallel_edges,
                  .is_directed = traits.is_directed,
                  .has_unnamed_values = traits.has_unnamed_values,
                  .ids = traits.ids};
  listing.names =
      vertices.names.empty() ? Names::numbered(static_cast<Vertex>(vertex_count)) : names_of(vertices.names);
  const TextTable cells = vertices.table ? table_of(*vertices.table) : TextTable();
  Notes notes;
  ReadOptions parsed = options_with_vertices(options, vertices.table ? &cells : nullptr, notes);
  if (traits.ignores_values) parsed.value_column = SIZE_MAX;
  Source source(std::move(listing), parsed, notes, name);
  return weighed_input(std::move(source), options, std::move(notes));
}

std::pair<std::int64_t, bool> cap_for_sample(std::span<const std::int64_t> weights) {
  // The cap is at most the heaviest edge, so lighter pairs are only counted.
  const Weight lightest =
      weights.empty() ? 0 : -std::clamp<Weight>(std::ranges::max(weights), 1, kMaxTotalWeight);
  std::vector<WeightedPair> star;
  for (const Weight weight : weights) {
    if (weight > lightest)
      star.push_back({0, static_cast<Vertex>(star.size() + 1), std::min(weight, -lightest)});
  }
  const auto [cap, pays] = CappedGraph::cap_for(Graph(static_cast<Vertex>(star.size() + 1), star, lightest),
                                                static_cast<double>(weights.size() - star.size()));
  return {cap, pays};
}

Problem problem_of_near_pairs(std::size_t vertex_count, const NearPairs& near, WeighPairs weigh) {
  if (near.u.size() != near.weights.size() || near.v.size() != near.weights.size() || near.cap <= 0 ||
      vertex_count > kMostVertices)
    throw std::invalid_argument("the near pairs are malformed");
  const auto clamped = [](std::int64_t weight) { return std::clamp(weight, kForbidden, kInfinite); };
  std::vector<WeightedPair> pairs(near.weights.size());
  for (std::size_t i = 0; i < pairs.size(); ++i)
    pairs[i] = {checked_vertex(near.u[i], vertex_count), checked_vertex(near.v[i], vertex_count),
                clamped(near.weights[i])};
  auto instance = std::make_shared<Instance>();
  instance->graph = std::make_shared<const Graph>(static_cast<Vertex>(vertex_count), pairs, -near.cap);
  instance->decimals = near.decimals;
  instance->weigh_unlisted = [weigh = std::move(weigh), clamped](std::span<WeightedPair> asked) {
    std::vector<std::uint32_t> u(asked.size());
    std::vector<std::uint32_t> v(asked.size());
    std::ranges::transform(asked, u.begin(), &WeightedPair::u);
    std::ranges::transform(asked, v.begin(), &WeightedPair::v);
    const std::vector<std::int64_t> weights = weigh(std::move(u), std::move(v));
    for (std::size_t i = 0; i < asked.size(); ++i) asked[i].weight = clamped(weights.at(i));
  };
  return Access::problem(std::move(instance));
}

}  // namespace cledit::detail
