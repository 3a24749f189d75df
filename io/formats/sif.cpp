#include "io/formats/sif.hpp"

#include <algorithm>
#include <set>

#include "io/tables/weight_reader.hpp"

namespace cledit::detail {

// The second fields are relations if they are Cytoscape's own, or one word that is never a name.
bool is_sif(const std::vector<SampleRow>& sample) {
  const std::set<std::string_view> known{
      "pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts_with", "interacts with"};
  std::set<std::string_view> relations;
  std::set<std::string_view> names;
  std::size_t rows_with_named_partner = 0;
  std::size_t rows_with_relation = 0;
  for (const SampleRow& row : sample) {
    if (row.fields.size() == 2) return false;
    names.insert(row.fields[0]);
    if (row.fields.size() == 1) continue;
    relations.insert(row.fields[1]);
    names.insert(row.fields.begin() + 2, row.fields.end());
    ++rows_with_relation;
    if (!is_number(row.fields[2]) && !is_empty_weight(row.fields[2])) ++rows_with_named_partner;
  }
  if (relations.empty()) return false;
  if (std::includes(known.begin(), known.end(), relations.begin(), relations.end())) return true;
  const auto is_name = [&](std::string_view relation) {
    return names.contains(relation) || is_number(relation);
  };
  return relations.size() == 1 && rows_with_relation > 1 && rows_with_named_partner == rows_with_relation &&
         !is_name(*relations.begin());
}

Listing read_sif(const Text& text, const ReadOptions& options) {
  // The format's own rule: with a tab anywhere, names may hold spaces.
  Rows rows(text, options.delimiter, options.comments);
  if (options.delimiter == 0 && rows.delimiter() == ' ' &&
      text.content.find('\t') != std::string_view::npos) {
    const std::vector<SampleRow> by_tabs = sample_rows(Rows(text, '\t', options.comments));
    if (std::any_of(by_tabs.begin(), by_tabs.end(),
                    [](const SampleRow& row) { return row.fields.size() > 2; })) {
      rows = Rows(text, '\t', options.comments);
    }
  }
  Listing listing;
  while (rows.next()) {
    const Fields& fields = rows.fields();
    if (fields.size() == 2)
      rows.fail(
          "a SIF row is one name, or a name, a relation and partners; for pairs give --format edge-list");
    if (fields[0].empty()) rows.fail("the first name is empty");
    const Vertex u = listing.names.add(fields[0]);
    for (std::size_t i = 2; i < fields.size(); ++i) {
      if (!fields[i].empty()) listing.pairs.push_back({u, listing.names.add(fields[i]), kOne, rows.line()});
    }
  }
  return listing;
}

}  // namespace cledit::detail
