// Cytoscape's simple interaction format: a name, a kind of relation, and its partners.
// Fields are separated by tabs if the file has any, and else by spaces. There is no quoting.
#include <algorithm>
#include <optional>
#include <set>
#include <span>
#include <string_view>

#include "io/formats/formats.hpp"
#include "io/tables/sample.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

// The second fields are relations if they are Cytoscape's own, or one word that is never a name.
bool holds_relations(SampleRows sample) {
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

Rows unquoted(const Text& text, char delimiter, const ReadOptions& options) {
  Rows rows(text, delimiter, options.comments);
  rows.ignore_quotes();
  return rows;
}

bool has_partners(const Rows& rows) {
  const Sample sample(rows);
  return std::any_of(sample.rows().begin(), sample.rows().end(),
                     [](const SampleRow& row) { return row.fields.size() > 2; });
}

// A spreadsheet may have saved the table with commas, and then with its quoting.
Rows rows_of(const Text& text, const ReadOptions& options) {
  const auto by = [&](char delimiter) {
    return is_blank(delimiter) ? unquoted(text, delimiter, options) : Rows(text, delimiter, options.comments);
  };
  if (options.delimiter != 0) return by(options.delimiter);
  const bool has_tabs = text.content.find('\t') != std::string_view::npos;
  if (has_tabs && has_partners(by('\t'))) return by('\t');
  const char detected = Rows(text, 0, options.comments).delimiter();
  if (!is_blank(detected) && !holds_relations(Sample(by(' ')).rows()) &&
      holds_relations(Sample(unquoted(text, detected, options)).rows()))
    return by(detected);
  return by(has_tabs && !has_partners(by(' ')) ? '\t' : ' ');
}

std::optional<Decimal> weight_of_relation(std::string_view relation) {
  const std::optional<Decimal> number = Decimal::parse(relation);
  return number == kOne || number == -kOne ? number : std::nullopt;
}

void refuse_odd_row(const Rows& rows) {
  const Fields& fields = rows.fields();
  if (fields.size() == 2)
    rows.fail("a SIF row is one name, or a name, a relation and partners; for pairs give --format edge-list");
  if (fields[0].empty()) rows.fail("the first name is empty");
  const auto opens_quote = [](std::string_view field) {
    return field.starts_with('"') && field.find('"', 1) == std::string_view::npos;
  };
  if (rows.delimiter() == ' ' && std::any_of(fields.begin(), fields.end(), opens_quote))
    rows.fail("SIF has no quoting; part the fields by tabs if names hold spaces");
}

}  // namespace

// Without the extension, a table that other delimiters part better is no SIF.
bool is_sif(const Text& text, const ReadOptions& options) {
  const Sample sample(rows_of(text, options));
  const auto has_known_relation = [](const SampleRow& row) {
    return row.fields.size() > 2 && row.fields[1] == "pp";
  };
  return holds_relations(sample.rows()) &&
         (sample.delimiter() == Rows(text, options.delimiter, options.comments).delimiter() ||
          std::any_of(sample.rows().begin(), sample.rows().end(), has_known_relation));
}

Listing read_sif(const Text& text, const ReadOptions& options, Notes& notes) {
  Listing listing;
  std::size_t numeric_line = 0;
  for (Rows rows = rows_of(text, options); rows.next();) {
    refuse_odd_row(rows);
    const Fields& fields = rows.fields();
    const Vertex u = listing.names.add(fields[0]);
    if (fields.size() == 1) {
      if (const auto words = words_of(fields[0]); words.size() > 2 && (words[1] == "pp" || words[1] == "pd"))
        rows.fail("this row is separated by spaces, and others by tabs");
      continue;
    }
    const std::optional<Decimal> sign = weight_of_relation(fields[1]);
    listing.has_values = listing.has_values && sign;
    if (numeric_line == 0 && is_number(fields[1])) numeric_line = rows.line();
    for (const std::string_view partner : std::span(fields).subspan(2)) {
      if (!partner.empty())
        listing.pairs.push_back({u, listing.names.add(partner), sign.value_or(kOne), rows.line()});
    }
  }
  if (listing.has_values) {
    if (numeric_line > 0) notes.add("the relations 1 and -1 are the weights");
    return listing;
  }
  for (ListedPair& pair : listing.pairs) pair.weight = kOne;
  if (numeric_line > 0)
    notes.warn("each relation is an edge of weight 1, also the number on line " +
               std::to_string(numeric_line) + "; for weights give --format edge-list --columns 1,3,2");
  return listing;
}

}  // namespace cledit::detail
