// Reads a graph in any format, and gives its pairs their weights.
#pragma once

#include <functional>
#include <memory>

#include "io/listing.hpp"
#include "io/records/vertex_table.hpp"

namespace cledit::detail {

// It follows the offset of a kernel file, which is read as its graph.
inline constexpr std::string_view kKernelMarker = "c cledit-kernel ";

struct Document {
  Instance instance;
  Names names;
  std::shared_ptr<const VertexTable> table{};  // If one was given.
};

// The pairs of a file with their values, which can be weighed under one threshold after another.
class Source {
 public:
  // All throw FileError.
  Source(const Text& whole, const ReadOptions& options, Notes& notes);
  // Pairs that no file lists, whose origin is their place. Messages call the vertices by `name`, unless there
  // is a table of them.
  Source(Listing listing, const ReadOptions& options, Notes& notes,
         const std::function<std::string(Vertex)>& name);
  Document weighed(const std::optional<Decimal>& threshold, Notes& notes) &&;

 private:
  void take_vertices(const Text& text, Notes& notes);
  std::string shown_name(Vertex v) const { return shown(listing_.names[v]); }
  void settle_pairs(const Text& text, Notes& notes, const std::function<std::string(Vertex)>& name);

  std::string file_;
  std::size_t first_line_ = 1;
  ReadOptions options_;
  Listing listing_;
  std::vector<Loop> loops_;
  std::shared_ptr<const VertexTable> table_;
  bool notes_missing_ = true;
};

// Throws FileError.
Document read_document(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
