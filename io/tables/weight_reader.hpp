// Reads the weights of one file, as people write numbers.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

// Whether a field stands for no value, as "", "NaN" and "#N/A" do.
bool is_empty_weight(std::string_view field);
// Under either decimal mark, the point first.
std::optional<Decimal> number_in(std::string_view field);
inline bool is_number(std::string_view field) { return number_in(field).has_value(); }

bool is_zero(std::string_view field);

class WeightReader {
 public:
  WeightReader(const Text& text, const ReadOptions& options) : text_(text), options_(options) {}

  // Nothing for an empty weight that is to be skipped.
  std::optional<Decimal> read(std::string_view field, std::size_t line);
  // Lists the pair, unless its weight is to be skipped. A self-pair needs none.
  void list(Listing& listing, Pair pair, std::string_view field, std::size_t line) {
    if (pair.u == pair.v) return list_self_pair(listing, pair.u, field, line);
    if (const std::optional<Decimal> weight = read(field, line))
      listing.pairs.push_back({pair.u, pair.v, *weight, line});
  }
  // Refuses a number such as 1,234 unless the rest of the file has settled what its mark means.
  void finish(Notes& notes) const;

 private:
  // What the file has shown of one mark.
  struct Use {
    bool is_decimal = false;
    std::size_t doubtful_line = 0;
    std::string doubtful_field;
  };

  void list_self_pair(Listing& listing, Vertex v, std::string_view field, std::size_t line);

  Text text_;
  const ReadOptions& options_;
  Use point_;
  Use comma_;
};

}  // namespace cledit::detail
