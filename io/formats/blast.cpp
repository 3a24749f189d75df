// The table of 12 columns that BLAST, DIAMOND and MMseqs2 write: query, subject, identity, length,
// mismatches, gaps, two starts and two ends, e-value and bit score.
#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

#include "io/formats/formats.hpp"
#include "io/tables/headings.hpp"
#include "io/tables/sample.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kBlastColumns = 12;
constexpr std::size_t kEValue = 10;
constexpr std::size_t kBitScore = 11;

template <class Row>
bool is_hit(const Row& fields) {
  if (fields.size() != kBlastColumns || fields[0].empty() || fields[1].empty()) return false;
  const auto is_within = [&](std::size_t column, std::int64_t most) {
    const std::optional<Decimal> value = Decimal::parse(fields[column]);
    return value && value->mantissa >= 0 && *value <= Decimal::of(most);
  };
  const auto is_count = [](std::string_view field) { return parse_count(field).has_value(); };
  return is_within(2, 100) && std::all_of(fields.begin() + 3, fields.begin() + kEValue, is_count) &&
         is_within(kEValue, 1'000'000) && is_within(kBitScore, 1'000'000'000);
}

template <class Row>
bool is_header(const Row& fields) {
  return fields.size() == kBlastColumns && kind_of_heading(fields[kEValue]) == Heading::kEValue &&
         lowered(fields[kBitScore]).starts_with("bit");
}

// With -outfmt 7 the comments name the columns, which may be others.
bool has_other_fields(const Text& text) {
  const std::string_view start = text.content.substr(0, 4096);
  const std::size_t at = start.find("# Fields:");
  return at != std::string_view::npos &&
         !trimmed(start.substr(at, start.find('\n', at) - at)).ends_with("evalue, bit score");
}

}  // namespace

bool is_blast(const Text& text, const ReadOptions& options) {
  const Sample sample(text, options);
  SampleRows rows = sample.rows();
  if (!rows.empty() && is_header(rows[0].fields)) rows = rows.subspan(1);
  const auto hits =
      std::count_if(rows.begin(), rows.end(), [](const SampleRow& row) { return is_hit(row.fields); });
  return !rows.empty() && is_hit(rows[0].fields) && 2 * hits > std::ssize(rows) && !has_other_fields(text);
}

Listing read_blast(const Text& text, const ReadOptions& options, Notes& notes) {
  if (options.values == Values::kDistance)
    text.fail(text.first_line, "a BLAST table has bit scores and e-values, and no use for --values distance");
  if (has_other_fields(text))
    text.fail(text.first_line,
              "the table has other columns than the usual 12; give --format edge-list and --columns");
  const bool by_e_value = options.values == Values::kEValue;
  Listing listing{.names = {},
                  .pairs = {},
                  .duplicates = by_e_value ? Duplicates::kMin : Duplicates::kMax,
                  .has_true_loops = false};
  ReadOptions plain;
  plain.decimal_mark = '.';
  WeightReader weights(text, plain);
  Rows rows(text, options.delimiter, options.comments);
  for (bool is_first = true; rows.next(); is_first = false) {
    const Fields& fields = rows.fields();
    if (is_first && is_header(fields)) continue;
    if (!is_hit(fields))
      rows.fail(
          "expected a hit of 12 fields: two names, the identity, seven counts, the e-value and the bit "
          "score");
    const Pair ends{listing.names.add(fields[0]), listing.names.add(fields[1])};
    weights.list(listing, ends, fields[by_e_value ? kEValue : kBitScore], rows.line());
  }
  notes.add(std::string("a pair has the ") + (by_e_value ? "e-value" : "bit score") +
            (options.duplicates == Duplicates::kRefuse ? " of its best hit" : " that --duplicates picks"));
  return listing;
}

}  // namespace cledit::detail
