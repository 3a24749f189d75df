// Tables with a pair to a row: two names and perhaps a weight.
#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/formats.hpp"
#include "io/tables/cytoscape.hpp"
#include "io/tables/signs.hpp"
#include "io/tables/table_layout.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

// With fewer pairs, one that meets no other is nothing unusual.
constexpr std::size_t kLeastPairsToDoubt = 6;

// Tells whether the comments of a file are in truth rows whose first name starts like a comment.
class CommentWatch {
 public:
  void look(const Rows& rows, std::size_t width, bool is_in_body) {
    for (const Text& comment : rows.comments()) {
      ++count_;
      const std::optional<SampleRow> row = fields_of_comment(comment, rows.delimiter());
      const bool is_glued = comment.content.size() > 1 && !is_blank(comment.content[1]) &&
                            comment.content[1] != comment.content[0];
      if (row && ((is_glued && row->fields.size() == width) || (is_in_body && row->fields.size() == 1)) &&
          like_rows_++ == 0)
        first_line_ = comment.first_line;
      lone_names_ += row && row->fields.size() == 1 && !is_glued ? 1U : 0U;
    }
  }

  void finish(const Text& text, std::size_t rows, Notes& notes) const {
    if (lone_names_ == count_ && like_rows_ > 1 && 20 * count_ > rows)
      text.fail(first_line_,
                "lone names after # seem to head lists of neighbours, as in the LGL format, which is not "
                "read; save an edge list");
    if (like_rows_ > std::max<std::size_t>(rows, 1))
      text.fail(
          first_line_,
          "most rows start like a comment, and would be dropped; if these are names, give --no-comments");
    if (like_rows_ > 1)
      notes.warn(counted(like_rows_, "comment") + " from line " + std::to_string(first_line_) +
                 " on look like pairs; if they are, give --no-comments");
    if (count_ > 0) notes.add("skipped " + counted(count_, "comment line") + " (see --no-comments)");
  }

 private:
  std::size_t count_ = 0;
  std::size_t like_rows_ = 0;
  std::size_t lone_names_ = 0;
  std::size_t first_line_ = 0;
};

std::string_view field_in(const Rows& rows, std::size_t column) {
  return column < rows.fields().size() ? rows.fields()[column] : "";
}

// A `side` that is not empty becomes the first part of the name.
std::string_view name_in(const Rows& rows, const std::vector<std::size_t>& columns, std::string_view side,
                         std::string& joined) {
  joined = side;
  for (const std::size_t column : columns) {
    const std::string_view part = field_in(rows, column);
    if (part.empty())
      rows.fail(
          "a pair needs two names; to declare a lone vertex, pair it with itself, or give the right "
          "--delimiter");
    if (columns.size() == 1 && side.empty()) return part;
    append_part_of_name(joined, part);
  }
  return joined;
}

// `joined` is only kept to save its allocation.
Pair add_ends(const Rows& rows, const Columns& columns, bool has_sides, Names& names, std::string& joined) {
  if (columns.u != columns.v) {
    const Vertex u = names.add(name_in(rows, columns.u, has_sides ? "left" : "", joined));
    return {u, names.add(name_in(rows, columns.v, has_sides ? "right" : "", joined))};
  }
  if (has_sides) rows.fail("the edges are of one network, so --ids separate does not apply");
  const std::string_view edge = field_in(rows, columns.u[0]);
  const auto ends = ends_of_edge(edge, field_in(rows, columns.interaction.value_or(SIZE_MAX)));
  if (!ends) rows.fail(fault_of_edge_name(edge));
  return {names.add(ends->first), names.add(ends->second)};
}

// What KONECT's first line calls the network: sym, asym or bip.
std::string_view kind_by_konect(const Text& text) {
  std::string_view line = Lines(text).next();
  if (!line.starts_with('%')) return "";
  line.remove_prefix(1);
  return take_word(line);
}

// The ids count from 0 if that is one of them.
void add_declared_vertices(Vertex count, Names& names) {
  const Vertex first = names.find("0") ? 0 : 1;
  for (Vertex v = 0; v < names.size(); ++v) {
    if (parse_count(names[v]).value_or(UINT64_MAX) >= std::uint64_t{first} + count) return;
  }
  for (Vertex id = first; id < first + count; ++id) names.add(std::to_string(id));
}

// An unknown header is a first pair of two words that no other pair meets.
void doubt_first_pair(const Listing& listing, Notes& notes) {
  const std::vector<ListedPair>& pairs = listing.pairs;
  if (pairs.size() < kLeastPairsToDoubt || pairs[0].u == pairs[0].v || !is_word(listing.names[pairs[0].u]) ||
      !is_word(listing.names[pairs[0].v]))
    return;
  std::vector<std::size_t> degree(listing.names.size());
  for (const ListedPair& pair : pairs) {
    for (const Vertex end : {pair.u, pair.v}) degree[end] += pair.u != pair.v ? 1U : 0U;
  }
  const auto is_alone = [&](const ListedPair& pair) {
    return pair.u != pair.v && degree[pair.u] + degree[pair.v] == 2;
  };
  if (!is_alone(pairs[0]) || 10 * std::count_if(pairs.begin() + 1, pairs.end(), is_alone) > std::ssize(pairs))
    return;
  notes.warn("line " + std::to_string(pairs[0].origin) + " was read as a pair, but no other has " +
             shown(listing.names[pairs[0].u]) + " or " + shown(listing.names[pairs[0].v]) +
             "; settle it with --header yes or no");
}

}  // namespace

bool is_bipartite_by_konect(const Text& text) { return kind_by_konect(text) == "bip"; }

Listing read_edge_list(const Text& text, const ReadOptions& options, Notes& notes) {
  if (is_networkx(text)) return read_networkx(text, options, notes);
  const Sample sample(text, options);
  const TableLayout layout = find_layout(text, sample, options, notes);
  const Columns& columns = layout.columns;
  Rows rows = sample.all_rows();
  CommentWatch comments;
  Listing listing{{}, {}, columns.weight || columns.sign};
  listing.has_true_loops = false;
  listing.has_unnamed_values = columns.has_unnamed_values;
  const bool has_sides = options.has_separate_ids.value_or(is_bipartite_by_konect(text));
  if (has_sides && !options.has_separate_ids) notes.add("by its first line, each column has ids of its own");
  if (!has_sides && kind_by_konect(text) != "sym" && kind_by_konect(text) != "asym")
    listing.ids = columns.ids;
  WeightReader weights(text, options);
  std::vector<std::pair<std::size_t, SignWatch>> unread;
  for (const auto& [column, name] : columns.unread) unread.emplace_back(column, SignWatch(name));
  std::string joined;
  std::size_t count = 0;
  for (; rows.next(); ++count) {
    if (!rows.comments().empty())
      comments.look(rows, columns.most_fields == SIZE_MAX ? rows.fields().size() : columns.most_fields,
                    count > 0);
    if (count < layout.skipped_rows) continue;
    const Fields& fields = rows.fields();
    const auto [u, v] = add_ends(rows, columns, has_sides, listing.names, joined);
    if (fields.size() > columns.most_fields && (u != v || fields.size() > 3)) {
      rows.fail("the row has " + std::to_string(fields.size()) + " fields, and the others have " +
                std::to_string(columns.most_fields) +
                "; put a name that holds the delimiter in double quotes, or give --format");
    }
    const std::size_t listed = listing.pairs.size();
    if (columns.weight) {
      weights.list(listing, {u, v}, field_in(rows, *columns.weight), rows.line());
    } else {
      listing.pairs.push_back({u, v, kOne, rows.line()});
    }
    if (listing.pairs.size() == listed) continue;
    if (columns.sign) apply_sign(field_in(rows, *columns.sign), listing, text);
    for (auto& [column, watch] : unread) watch.look(field_in(rows, column), rows.line());
  }
  comments.look(rows, columns.most_fields, count > 0);
  comments.finish(text, count - std::min(count, layout.skipped_rows), notes);
  weights.finish(notes);
  for (const auto& [column, watch] : unread) watch.finish(listing, notes);
  if (layout.declared_vertices > 0) add_declared_vertices(layout.declared_vertices, listing.names);
  if (!layout.has_header && !options.header && !columns.weight) doubt_first_pair(listing, notes);
  return listing;
}

}  // namespace cledit::detail
