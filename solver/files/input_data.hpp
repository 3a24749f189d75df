// What stands behind Input, for the library itself and the command line.
#pragma once

#include <memory>

#include "io/document.hpp"
#include "solver/api/access.hpp"

namespace cledit::detail {

struct InputData {
  std::shared_ptr<const Instance> instance;
  Names names;
  Notes notes;
  std::shared_ptr<const VertexTable> table{};
  ReadOptions options{};
  // Under "keep-values": the pairs before they were weighed, and what reading them gave to note.
  std::shared_ptr<const Source> source{};
  Notes notes_of_source{};
};

// With a way to the table of the vertices: `in_memory`, or else the file that they name. It refers to
// `notes`.
ReadOptions options_with_vertices(const cledit::ReadOptions& named, const TextTable* in_memory, Notes& notes);

Input weighed_input(Source source, const cledit::ReadOptions& named, Notes notes);

// For a graph that is only a part of its file.
Input read_input(const Text& text, const cledit::ReadOptions& options, Notes notes = {},
                 const TextTable* vertices = nullptr);
Input read_file(const std::string& path, const cledit::ReadOptions& options, const std::stop_token& stop,
                const TextTable* vertices = nullptr);

// `names` are those of the input, unless that has no file.
Start read_start(const std::string& path, const TextTable* in_memory, const Names& names,
                 const InputData& input);

}  // namespace cledit::detail
