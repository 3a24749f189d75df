#include "io/document.hpp"

#include <algorithm>
#include <cstdlib>

#include "io/format_table.hpp"
#include "io/networks.hpp"
#include "io/text/look_alikes.hpp"
#include "io/traps/traps.hpp"
#include "io/weighing.hpp"

namespace cledit::detail {
namespace {

// What follows the offset, if the text is a kernel that has one.
std::optional<Text> graph_of_kernel_file(const Text& text) {
  Lines lines(text);
  if (!Decimal::parse(lines.next())) return std::nullopt;
  const Text rest = lines.rest();
  return lines.next().starts_with(kKernelMarker) ? std::optional(rest) : std::nullopt;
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

std::size_t line_of_heaviest(const Text& text, const std::vector<ListedPair>& pairs) {
  const auto magnitude = [](const ListedPair& pair) {
    return pair.weight.is_infinite() ? 0 : std::abs(pair.weight.floor_units(0));
  };
  const auto heaviest = std::max_element(pairs.begin(), pairs.end(),
                                         [&](auto& a, auto& b) { return magnitude(a) < magnitude(b); });
  return heaviest == pairs.end() ? text.first_line : heaviest->origin;
}

}  // namespace

Source::Source(const Text& whole, const ReadOptions& options, Notes& notes)
    : file_(whole.file), options_(options) {
  const std::optional<Text> kernel = graph_of_kernel_file(whole);
  const Text& text = kernel ? *kernel : whole;
  first_line_ = text.first_line;
  if (kernel) notes.add("the file is a kernel, so costs leave out its offset");
  const Format& format = choose_format(text, options_, notes);
  notes_missing_ = format.id != InputFormat::kPace && !options.is_network;
  if (kernel) options_.decimal_mark = '.';
  listing_ = format.read(text, options_, notes);
  if (listing_.names.size() > kMostVertices)
    throw FileError(text.file, "it has more than " + std::to_string(kMostVertices) + " vertices");
  if (options_.vertices) {
    take_vertices(text, notes);
  } else if (format.id == InputFormat::kEdgeList || format.id == InputFormat::kSif) {
    sort_numeric_names(listing_);
  }
  warn_of_look_alikes(listing_.names, notes);
  settle_pairs(text, notes, [this](Vertex v) { return shown_name(v); });
}

Source::Source(Listing listing, const ReadOptions& options, Notes& notes,
               const std::function<std::string(Vertex)>& name)
    : options_(options), listing_(std::move(listing)), notes_missing_(!options.is_network) {
  if (options_.vertices) take_vertices({}, notes);
  settle_pairs({}, notes, [&](Vertex v) { return table_ ? shown_name(v) : name(v); });
}

void Source::take_vertices(const Text& text, Notes& notes) {
  table_ = std::make_shared<const VertexTable>(std::exchange(options_.vertices, {})(listing_.names),
                                               listing_.names, options_.vertex_column, notes);
  table_->impose_on(listing_, text);
  if (options_.one_per) listing_.groups = table_->groups_by(*options_.one_per, notes);
}

void Source::settle_pairs(const Text& text, Notes& notes, const std::function<std::string(Vertex)>& name) {
  // A table of all vertices has each id once.
  const bool may_be_two_tables = !table_ && seems_of_two_tables(listing_, options_, name);
  if (may_be_two_tables)
    notes.warn(
        "an id was read as the same vertex in both columns, but they seem to be of two tables; settle it "
        "with --ids separate or shared");
  Duplicates policy =
      options_.is_network ? settle_network(text, listing_, options_, notes) : listing_.duplicates;
  if (policy == Duplicates::kRefuse && listing_.is_matrix) policy = Duplicates::kRefuseUnlessNear;
  if (options_.duplicates != Duplicates::kRefuse) policy = options_.duplicates;
  std::vector<ListedPair> self_pairs = take_self_pairs(listing_.pairs);
  const std::optional<Clash> clash = combine_duplicates(listing_.names.size(), listing_.pairs, policy);
  if (!clash) {
    listing_.distance_hint = distance_hint(listing_, self_pairs, options_);
    if (options_.is_network) loops_ = loops_of(listing_.names.size(), std::move(self_pairs), policy);
    return;
  }
  const auto& [first, second] = *clash;
  const std::string weights = file_.empty()
                                  ? "s " + first.weight.text() + " and " + second.weight.text()
                                  : ' ' + second.weight.text() + " here and " + first.weight.text() +
                                        " on line " + std::to_string(first.origin);
  text.fail(second.origin,
            std::string(listing_.is_matrix ? "the matrix is not symmetric: " : "") + "the pair of " +
                name(first.u) + " and " + name(first.v) + " has the weight" + weights +
                "; choose with --duplicates first, last, min, max, mean, median or sum" +
                (may_be_two_tables ? ", or give --ids separate if the columns are ids of two tables" : ""));
}

Document Source::weighed(const std::optional<Decimal>& threshold, Notes& notes) && {
  const Text text{file_, {}, first_line_};
  if (threshold &&
      (threshold->is_infinite() || (options_.values == Values::kEValue && threshold <= Decimal())))
    throw std::invalid_argument("a threshold is finite, and for e-values positive");
  options_.threshold = threshold;
  const Decimal missing = weigh(text, listing_, options_, notes_missing_, notes);

  const std::size_t suspect_line = line_of_heaviest(text, listing_.pairs);
  Document document{{}, std::move(listing_.names), table_};
  try {
    document.instance = make_instance(document.names.size(), std::move(listing_.pairs), missing);
  } catch (const std::range_error& error) {
    text.fail(suspect_line, error.what());
  }
  document.instance.loops = std::move(loops_);
  document.instance.groups = std::move(listing_.groups);
  if (const Instance& instance = document.instance; instance.rounding_error > 0) {
    notes.add("weights are rounded to " + counted(static_cast<std::size_t>(instance.decimals), "decimal") +
              ", which changes a cost by at most " + instance.value(instance.rounding_error).text());
  }
  return document;
}

Document read_document(const Text& text, const ReadOptions& options, Notes& notes) {
  return Source(text, options, notes).weighed(options.threshold, notes);
}

}  // namespace cledit::detail
