#include "io/tables/sample.hpp"

#include <algorithm>

#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kSampleRows = 200;
constexpr std::size_t kLeastSampleRows = 8;
constexpr std::size_t kSampleFields = std::size_t{1} << 18;

}  // namespace

Sample::Sample(const Rows& rows) : start_(rows) {
  Rows next = rows;
  for (std::size_t fields = 0;
       rows_.size() < kSampleRows && (fields < kSampleFields || rows_.size() < kLeastSampleRows);
       fields += next.fields().size()) {
    if (!next.next()) {
      count_ = rows_.size();
      break;
    }
    if (rows_.empty() && !next.comments().empty())
      comment_ = fields_of_comment(next.comments().back(), next.delimiter());
    rows_.push_back({{next.fields().begin(), next.fields().end()}, next.line(), next.starts_with_quote()});
  }
}

// As in a file, a row ends with its last field that is not empty.
Sample::Sample(std::vector<SampleRow> rows, std::size_t count)
    : start_({}, ',', false), rows_(std::move(rows)), count_(count) {
  for (SampleRow& row : rows_) {
    while (row.fields.size() > 1 && row.fields.back().empty()) row.fields.pop_back();
  }
}

std::size_t Sample::rows_for(std::size_t width) {
  return std::clamp(kSampleFields / std::max<std::size_t>(width, 1) + 1, kLeastSampleRows, kSampleRows);
}

std::size_t Sample::count_rows() const {
  if (count_) return *count_;
  std::size_t count = 0;
  for (Rows next = start_; next.next();) ++count;
  return count;
}

std::optional<SampleRow> fields_of_comment(Text comment, char delimiter) {
  comment.content.remove_prefix(std::min(comment.content.find_first_not_of("#%/"), comment.content.size()));
  try {
    Rows rows(comment, delimiter, false);
    if (rows.next()) return SampleRow{{rows.fields().begin(), rows.fields().end()}, comment.first_line};
    return std::nullopt;
  } catch (const FileError&) {
    return std::nullopt;
  }
}

bool is_word(std::string_view field) { return !is_cell(field) && field.find_first_of("0123456789+-.") != 0; }

bool is_cell(std::string_view field) { return is_number(field) || is_empty_weight(field); }

bool counts_up(std::span<const std::string> fields) {
  const std::uint64_t first = fields.empty() ? 2 : parse_count(fields[0]).value_or(2);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (parse_count(fields[i]) != first + i) return false;
  }
  return first <= 1;
}

std::vector<std::string> column_of(SampleRows rows, std::size_t column) {
  std::vector<std::string> fields;
  for (const SampleRow& row : rows) {
    if (column < row.fields.size()) fields.push_back(row.fields[column]);
  }
  return fields;
}

}  // namespace cledit::detail
