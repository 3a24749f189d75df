#include "io/formats/square_matrix.hpp"

#include <algorithm>

#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

struct Header {
  std::size_t row = 0;
  bool has_corner = true;  // A field above the row labels.
  bool has_row_labels = true;
};

bool is_cell(const std::string& field) { return is_number(field) || is_empty_weight(field); }

std::optional<Header> header_at(const std::vector<SampleRow>& sample, std::size_t at) {
  const std::vector<std::string>& labels = sample[at].fields;
  const std::vector<std::string>& first = sample[at + 1].fields;
  const std::vector<std::string>& last = sample.back().fields;
  const auto labelled_rows = [&](std::ptrdiff_t skipped) {
    const auto is_label = [&](const SampleRow& row) {
      return std::find(labels.begin() + skipped, labels.end(), row.fields[0]) != labels.end();
    };
    return static_cast<std::size_t>(
        std::count_if(sample.begin() + static_cast<std::ptrdiff_t>(at) + 1, sample.end(), is_label));
  };
  const std::size_t rows = sample.size() - at - 1;
  // A mistyped label or cell should get the error of a matrix, not that of an edge list.
  if (labels.size() > 3 && std::none_of(labels.begin(), labels.end(), is_number) &&
      2 * std::count_if(first.begin(), first.end(), is_number) >= std::ssize(first) &&
      2 * labelled_rows(1) > rows)
    return Header{at, first.size() <= labels.size() && labelled_rows(0) == labelled_rows(1), true};
  if (!std::all_of(first.begin() + 1, first.end(), is_cell)) return std::nullopt;
  // With no more than three fields a row may as well be a pair.
  const bool is_clear = labels[0].empty() || labels.size() > 3;
  const bool has_two_rows = sample.size() == at + 3 && first[0] != last[0];
  if (labelled_rows(1) == rows && (is_clear || (labels.size() == 3 && has_two_rows && !is_number(labels[2]))))
    return Header{at, true, true};
  const bool is_one_wider = std::max(first.size(), last.size()) == labels.size() + 1;
  if (labelled_rows(0) == rows && is_one_wider &&
      (labels.size() > 2 || (has_two_rows && !is_number(labels[1]))))
    return Header{at, false, true};
  const bool is_all_words = std::none_of(labels.begin(), labels.end(), is_cell);
  if (is_all_words && is_cell(first[0]) && labels.size() > 3 && sample.size() == at + 1 + labels.size())
    return Header{at, false, false};
  return std::nullopt;
}

std::optional<Header> find_header(const std::vector<SampleRow>& sample) {
  for (std::size_t at = 0; at + 1 < sample.size() && at <= kMostTitleRows; ++at) {
    if (const std::optional<Header> header = header_at(sample, at)) return header;
    if (sample[at].fields.size() > 1 && is_number(sample[at].fields.back()) && is_cell(sample[at].fields[1]))
      break;
  }
  return std::nullopt;
}

// For a file that is said to be a matrix.
Header assumed_header(const std::vector<SampleRow>& sample) {
  const bool has_corner = sample.size() == sample[0].fields.size();
  return {0, has_corner,
          has_corner || (sample.size() > 1 && sample[1].fields.size() > sample[0].fields.size())};
}

}  // namespace

bool is_square_matrix(const std::vector<SampleRow>& sample) { return find_header(sample).has_value(); }

Listing read_square_matrix(const Text& text, const ReadOptions& options, Notes& notes) {
  Rows rows(text, options.delimiter, options.comments);
  const std::vector<SampleRow> sample = sample_rows(rows);
  Listing listing;
  if (sample.empty()) return listing;
  const Header header = find_header(sample).value_or(assumed_header(sample));
  for (std::size_t i = 0; rows.next() && i < header.row; ++i)
    notes.add("line " + std::to_string(rows.line()) + " is a title");
  for (std::size_t i = header.has_corner ? 1 : 0; i < rows.fields().size(); ++i) {
    const Vertex expected = listing.names.size();
    if (rows.fields()[i].empty()) rows.fail("column " + std::to_string(i + 1) + " has no label");
    if (listing.names.add(rows.fields()[i]) != expected)
      rows.fail("the label " + shown(rows.fields()[i]) + " is given twice");
  }

  const Vertex size = listing.names.size();
  const std::size_t first_cell = header.has_row_labels ? 1 : 0;
  std::vector<std::vector<bool>> is_filled(size);
  std::vector<std::size_t> line_of(size);
  WeightReader weights(text, options);
  for (Vertex count = 0; rows.next(); ++count) {
    const Fields& fields = rows.fields();
    const Vertex u = header.has_row_labels ? listing.names.find(fields[0]).value_or(kNoVertex) : count;
    if (u >= size) rows.fail("the row " + shown(fields[0]) + " has no column of that label");
    if (std::exchange(line_of[u], rows.line()) != 0)
      rows.fail("the row " + shown(fields[0]) + " is given twice");
    if (fields.size() > first_cell + size)
      rows.fail("the row has more cells than the " + counted(size, "column"));
    is_filled[u].resize(fields.size() - first_cell);
    for (Vertex v = 0; v < is_filled[u].size(); ++v) {
      if (u == v || fields[first_cell + v].empty()) continue;
      is_filled[u][v] = true;
      if (const auto weight = weights.read(fields[first_cell + v], rows.line()))
        listing.pairs.push_back({u, v, *weight, rows.line()});
    }
  }
  const auto has_cell = [&](Vertex u, Vertex v) { return v < is_filled[u].size() && is_filled[u][v]; };
  for (Vertex u = 0; u < size; ++u) {
    if (line_of[u] == 0) rows.fail("the file ends without a row for " + shown(listing.names[u]));
    for (Vertex v = 0; v < u && !options.skip_empty_weights; ++v) {
      if (!has_cell(u, v) && !has_cell(v, u))
        listing.pairs.push_back({u, v, weights.read("", line_of[u]).value_or(kOne), line_of[u]});
    }
  }
  weights.finish(notes);
  return listing;
}

}  // namespace cledit::detail
