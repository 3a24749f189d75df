#include "io/format_table.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string>

#include "io/formats/formats.hpp"
#include "io/tables/count_line.hpp"
#include "io/text/output_file.hpp"

namespace cledit::detail {
namespace {

using enum InputFormat;
using enum Format::Use;

template <bool kHasNames>
Listing read_a_triangle(const Text& text, const ReadOptions& options, Notes& notes) {
  return read_triangle(text, kHasNames, options, notes);
}

constexpr unsigned kTable = kDelimiter | kComments | kDuplicates;

constexpr std::array<Format, 15> kFormats{{
    {kPace, "pace", read_pace, kDuplicates},
    {kCpLib, "cp-lib", read_a_triangle<false>, kNumbers},
    {kJena, "jena", read_a_triangle<true>, kNumbers},
    {kEdgeList, "edge-list", read_edge_list, kTable | kNumbers | kHeader | kColumns | kSign | kIds},
    {kMatrix, "matrix", read_square_matrix, kTable | kNumbers | kHeader},
    {kSif, "sif", read_sif, kTable},
    {kGraphml, "graphml", read_graphml, kDuplicates | kNumbers | kColumns | kNames | kSign},
    {kGml, "gml", read_gml, kDuplicates | kNumbers | kColumns | kNames | kSign},
    {kMatrixMarket, "matrix-market", read_matrix_market, kDuplicates | kNumbers},
    {kDimacs, "dimacs", read_dimacs, kDuplicates | kNumbers},
    {kMetis, "metis", read_metis, kDuplicates | kNumbers},
    {kPajek, "pajek", read_pajek, kDuplicates | kNumbers | kColumns},
    {kPhylip, "phylip", read_phylip, kDuplicates | kNumbers},
    {kBlast, "blast", read_blast, kTable},
    {kMcl, "mcl", read_mcl, kDuplicates | kNumbers},
}};

// The formats that start with a number of vertices and nothing else to go by.
std::optional<InputFormat> detect_by_counts(const Text& text, const ReadOptions& options, Notes& notes) {
  const TriangleGuess triangle = guess_triangle(text);
  if (triangle.format != kDetect) {
    if (triangle.fits && triangle.format == kJena) return kJena;
    if (is_count_above_pairs(Sample(text, options))) {
      if (triangle.fits)
        notes.warn(
            "the file was read as a count and an edge list, but also fits a CP-Lib matrix; settle it with "
            "--format edge-list or cp-lib");
      return kEdgeList;
    }
    if (triangle.fits && !is_metis(text)) return triangle.format;
    if (is_phylip(text)) return kPhylip;
  }
  if (!options.header && is_metis(text)) return kMetis;
  return triangle.format == kDetect ? std::nullopt : std::optional(triangle.format);
}

// Those that mark themselves come first, and the edge list is what remains.
InputFormat detect(const Text& text, const ReadOptions& options, Notes& notes) {
  refuse_foreign_format(text);
  if (is_graphml(text)) return kGraphml;
  if (is_matrix_market(text)) return kMatrixMarket;
  if (is_mcl(text)) return kMcl;
  if (is_dimacs(text)) return kDimacs;
  if (is_pace(text)) return kPace;
  if (is_pajek(text)) return kPajek;
  if (is_gml(text)) return kGml;
  if (extension_of(text.file) == ".sif") return kSif;
  if (!options.columns.empty() || options.has_signs() || options.has_separate_ids == true ||
      is_networkx(text) || is_bipartite_by_konect(text))
    return kEdgeList;
  if (const std::optional<InputFormat> format = detect_by_counts(text, options, notes)) return *format;
  if (is_sif(text, options)) return kSif;
  if (is_square_matrix(text, options)) return kMatrix;
  return is_blast(text, options) ? kBlast : kEdgeList;
}

}  // namespace

std::span<const Format> input_formats() { return kFormats; }

const Format& choose_format(const Text& text, const ReadOptions& options, Notes& notes) {
  const InputFormat id = options.format == kDetect ? detect(text, options, notes) : options.format;
  const Format& format =
      *std::find_if(kFormats.begin(), kFormats.end(), [id](const Format& known) { return known.id == id; });
  const auto require_use = [&](bool is_given, unsigned use, const std::string& option) {
    if (is_given && (format.uses & use) == 0)
      text.fail(text.first_line, "the format " + std::string(format.name) + " has no use for " + option +
                                     "; leave that out, or give the right --format");
  };
  require_use(options.delimiter != 0, kDelimiter, "--delimiter");
  require_use(options.decimal_mark != 0, kNumbers, "--decimal-mark");
  require_use(options.empty_weight || options.skip_empty_weights, kNumbers, "--empty-weight");
  require_use(options.header.has_value(), kHeader, "--header");
  require_use(!options.columns.empty(), kColumns, "--columns");
  require_use(options.has_signs(), kSign, "--sign");
  require_use(options.has_separate_ids == true, kIds, "--ids separate");
  require_use(options.names.has_value(), kNames, "--names");
  require_use(!options.comments && !options.has_other_tables, kComments, "--no-comments");
  require_use(options.duplicates != Duplicates::kRefuse, kDuplicates, "--duplicates");
  return format;
}

}  // namespace cledit::detail
