#include "io/formats/edge_list.hpp"

#include "io/tables/table_layout.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {

Listing read_edge_list(const Text& text, const ReadOptions& options, Notes& notes) {
  Rows rows(text, options.delimiter, options.comments);
  const TableLayout layout = find_layout(text, sample_rows(rows), options, notes);
  for (std::size_t i = 0; i < layout.skipped_rows; ++i) rows.next();

  Listing listing;
  WeightReader weights(text, options);
  while (rows.next()) {
    const Fields& fields = rows.fields();
    if (fields.size() <= std::max(layout.u, layout.v) || fields[layout.u].empty() ||
        fields[layout.v].empty()) {
      rows.fail(
          "a pair needs two names; to declare a lone vertex, pair it with itself, or give the right "
          "--delimiter");
    }
    const Vertex u = listing.names.add(fields[layout.u]);
    const Vertex v = listing.names.add(fields[layout.v]);
    if (fields.size() > layout.most_fields && (u != v || fields.size() > 3)) {
      rows.fail("the row has " + std::to_string(fields.size()) + " fields, and the others have " +
                std::to_string(layout.most_fields) +
                "; put a name that holds the delimiter in double quotes, or choose with --columns");
    }
    if (u == v) continue;
    const std::string_view field =
        layout.weight && *layout.weight < fields.size() ? fields[*layout.weight] : "";
    const std::optional<Decimal> weight = layout.weight ? weights.read(field, rows.line()) : kOne;
    if (weight) listing.pairs.push_back({u, v, *weight, rows.line()});
  }
  weights.finish(notes);
  if (rows.comment_count() > 0)
    notes.add("skipped " + counted(rows.comment_count(), "comment line") + " (see --no-comments)");
  return listing;
}

}  // namespace cledit::detail
