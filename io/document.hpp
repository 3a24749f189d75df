// Reads a graph in any format, and gives its pairs their weights.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

struct Document {
  Instance instance;
  Names names;
};

// The pairs of a file with their values, which can be weighed under one threshold after another.
class Source {
 public:
  // Both throw FileError.
  Source(const Text& whole, const ReadOptions& options, Notes& notes);
  Document weighed(const std::optional<Decimal>& threshold, Notes& notes) &&;

 private:
  std::string file_;
  std::size_t first_line_ = 1;
  ReadOptions options_;
  Listing listing_;
  bool notes_missing_ = true;
};

// Throws FileError.
Document read_document(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
