#include "io/document.hpp"

#include <algorithm>

#include "io/formats/edge_list.hpp"
#include "io/formats/graphml.hpp"
#include "io/formats/pace.hpp"
#include "io/formats/sif.hpp"
#include "io/formats/square_matrix.hpp"
#include "io/formats/triangle.hpp"
#include "io/results/kernel_file.hpp"
#include "io/text/output_file.hpp"

namespace cledit::detail {
namespace {

InputFormat detect_format(const Text& text, const ReadOptions& options) {
  if (is_graphml(text)) return InputFormat::kGraphml;
  if (is_pace(text)) return InputFormat::kPace;
  if (extension_of(text.file) == ".sif") return InputFormat::kSif;
  if (!options.columns.empty()) return InputFormat::kEdgeList;
  if (const InputFormat format = triangle_format(text); format != InputFormat::kDetect) return format;
  const std::vector<SampleRow> sample = sample_rows(Rows(text, options.delimiter, options.comments));
  if (is_square_matrix(sample)) return InputFormat::kMatrix;
  return is_sif(sample) ? InputFormat::kSif : InputFormat::kEdgeList;
}

Listing read_listing(const Text& text, InputFormat format, const ReadOptions& options, Notes& notes) {
  switch (format) {
    case InputFormat::kPace:
      return read_pace(text, notes);
    case InputFormat::kCpLib:
      return read_triangle(text, false, options, notes);
    case InputFormat::kJena:
      return read_triangle(text, true, options, notes);
    case InputFormat::kMatrix:
      return read_square_matrix(text, options, notes);
    case InputFormat::kSif:
      return read_sif(text, options);
    case InputFormat::kGraphml:
      return read_graphml(text, options, notes);
    default:
      return read_edge_list(text, options, notes);
  }
}

// Numeric ids are listed by value, not as they first appear.
void sort_numeric_names(Listing& listing) {
  std::vector<std::pair<std::uint64_t, Vertex>> order;
  for (Vertex v = 0; v < listing.names.size(); ++v) {
    const std::optional<std::uint64_t> id = parse_count(listing.names[v]);
    if (!id) return;
    order.emplace_back(*id, v);
  }
  std::sort(order.begin(), order.end());
  Names sorted;
  std::vector<Vertex> place(order.size());
  for (const auto& [id, v] : order) place[v] = sorted.add(listing.names[v]);
  for (ListedPair& pair : listing.pairs) pair = {place[pair.u], place[pair.v], pair.weight, pair.origin};
  listing.names = std::move(sorted);
}

void combine(const Text& text, InputFormat format, Listing& listing, Duplicates policy) {
  const std::optional<Clash> clash = combine_duplicates(listing.names.size(), listing.pairs, policy);
  if (!clash) return;
  text.fail(clash->second.origin,
            std::string(format == InputFormat::kMatrix ? "the matrix is not symmetric: " : "") +
                "the pair of " + shown(listing.names[clash->first.u]) + " and " +
                shown(listing.names[clash->first.v]) + " has the weight " + clash->second.weight.text() +
                " here and " + clash->first.weight.text() + " on line " +
                std::to_string(clash->first.origin) +
                "; choose with --duplicates first, last, min, max, mean or sum");
}

// Applies the threshold, and returns the weight of an unlisted pair.
Decimal weigh(Listing& listing, InputFormat format, const ReadOptions& options, Notes& notes) {
  const auto is_negative = [](const ListedPair& pair) { return pair.weight.mantissa < 0; };
  const bool has_negative = std::any_of(listing.pairs.begin(), listing.pairs.end(), is_negative);
  Decimal missing = has_negative ? Decimal() : -kOne;
  std::string reason = has_negative ? ", since the list has negative weights" : "";
  if (options.threshold) {
    for (ListedPair& pair : listing.pairs) pair.weight = pair.weight + -*options.threshold;
    notes.add("a weight is the similarity minus " + options.threshold->text());
    missing = -*options.threshold;
    reason = ", as of similarity 0";
  }
  if (options.missing) {
    missing = *options.missing;
    reason = "";
  }
  const std::size_t size = listing.names.size();
  const bool is_plain_pace = format == InputFormat::kPace && !options.threshold && !options.missing;
  if (listing.pairs.size() < size * (size - 1) / 2 && !is_plain_pace)
    notes.add("unlisted pairs weigh " + missing.text() + reason);
  return missing;
}

std::size_t line_of_heaviest(const Text& text, const std::vector<ListedPair>& pairs) {
  const auto magnitude = [](const ListedPair& pair) {
    return pair.weight.is_infinite() ? 0 : std::abs(pair.weight.floor_units(0));
  };
  const auto heaviest = std::max_element(pairs.begin(), pairs.end(),
                                         [&](auto& a, auto& b) { return magnitude(a) < magnitude(b); });
  return heaviest == pairs.end() ? text.first_line : heaviest->origin;
}

}  // namespace

Document read_document(const Text& whole, const ReadOptions& given, Notes& notes) {
  const std::optional<Text> kernel = graph_of_kernel_file(whole);
  const Text& text = kernel ? *kernel : whole;
  ReadOptions options = given;
  if (kernel) {
    notes.add("the file is a kernel, so costs leave out its offset");
    options.decimal_mark = '.';
  }
  const InputFormat format =
      options.format == InputFormat::kDetect ? detect_format(text, options) : options.format;
  Listing listing = read_listing(text, format, options, notes);
  if (listing.names.size() > kMostVertices)
    throw FileError(text.file, "it has more than " + std::to_string(kMostVertices) + " vertices");
  if (format == InputFormat::kEdgeList || format == InputFormat::kSif) sort_numeric_names(listing);
  combine(text, format, listing, options.duplicates);
  const Decimal missing = weigh(listing, format, options, notes);

  const std::size_t suspect_line = line_of_heaviest(text, listing.pairs);
  Document document{{}, std::move(listing.names)};
  try {
    document.instance = make_instance(document.names.size(), std::move(listing.pairs), missing);
  } catch (const std::range_error& error) {
    text.fail(suspect_line, error.what());
  }
  if (const Instance& instance = document.instance; instance.rounding_error > 0) {
    notes.add("weights are rounded to " + counted(static_cast<std::size_t>(instance.decimals), "decimal") +
              ", which changes a cost by at most " + instance.value(instance.rounding_error).text());
  }
  return document;
}

}  // namespace cledit::detail
