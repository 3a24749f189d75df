// Reads a graph in any format, and gives its pairs their weights.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

struct Document {
  Instance instance;
  Names names;
};

// Throws FileError.
Document read_document(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
