// MCL's native matrices: a header with the dimensions, perhaps the domain of ids, and for each column its id,
// its entries ID or ID:VALUE, and a $.
#include <optional>
#include <string>

#include "io/formats/formats.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

class MclReader {
 public:
  MclReader(const Text& text, const ReadOptions& options) : lines_(text), weights_(text, options) {}

  Listing read(Notes& notes) {
    const Vertex size = read_header();
    std::string_view section = next();
    for (; section == "(mclrows" || section == "(mclcols" || section == "(mcldoms"; section = next())
      read_domain(size);
    if (listing_.names.size() == 0) {
      for (Vertex v = 0; v < size; ++v) listing_.names.add(std::to_string(v));
    }
    if (section != "(mclmatrix") lines_.fail("expected '(mclmatrix', found " + shown(section));
    expect("begin");
    for (std::string_view column; (column = next()) != ")";)
      read_column(vertex(column.substr(0, column.find(':'))));
    if (skip_to_word()) lines_.fail("text follows the matrix");
    weights_.finish(notes);
    return std::move(listing_);
  }

 private:
  bool skip_to_word() {
    for (line_ = trimmed(line_); line_.empty() || line_.starts_with('#');) {
      if ((line_ = lines_.next()).empty()) return false;
    }
    return true;
  }

  std::string_view next() {
    if (!skip_to_word()) lines_.fail("the file ends inside the matrix");
    return take_word(line_);
  }

  void expect(std::string_view word) {
    if (const std::string_view found = next(); found != word)
      lines_.fail("expected " + shown(word) + ", found " + shown(found));
  }

  Vertex read_header() {
    for (const char* word : {"(mclheader", "mcltype", "matrix", "dimensions"}) expect(word);
    const std::string_view dimensions = next();
    const std::size_t cross = dimensions.find('x');
    const Vertex size = declared_size(dimensions.substr(0, cross), lines_);
    if (cross == std::string_view::npos || declared_size(dimensions.substr(cross + 1), lines_) != size)
      lines_.fail("the matrix is not square, so it is no graph; it may be a clustering");
    expect(")");
    return size;
  }

  // Rows and columns may each have one, which then have to agree.
  void read_domain(Vertex size) {
    Vertex count = 0;
    for (std::string_view id; (id = next()) != "$"; ++count) {
      if (!parse_count(id)) lines_.fail("expected an id, found " + shown(id));
      listing_.names.add(id);
    }
    if (count != size || listing_.names.size() != size)
      lines_.fail("rows and columns do not have the same " + counted(size, "id"));
    expect(")");
  }

  Vertex vertex(std::string_view id) const {
    const std::optional<Vertex> found = listing_.names.find(id);
    if (!found) lines_.fail("the matrix has no vertex " + shown(id));
    return *found;
  }

  void read_column(Vertex column) {
    for (std::string_view entry; (entry = next()) != "$";) {
      const std::size_t colon = entry.find(':');
      const bool has_value = colon != std::string_view::npos;
      listing_.has_values = listing_.has_values || has_value;
      weights_.list(listing_, {column, vertex(entry.substr(0, colon))},
                    has_value ? entry.substr(colon + 1) : "1", lines_.number());
    }
  }

  Lines lines_;
  std::string_view line_;
  WeightReader weights_;
  Listing listing_{{}, {}, false, true};
};

}  // namespace

bool is_mcl(const Text& text) { return Lines(text).next_past_comments().starts_with("(mclheader"); }

Listing read_mcl(const Text& text, const ReadOptions& options, Notes& notes) {
  return MclReader(text, options).read(notes);
}

}  // namespace cledit::detail
