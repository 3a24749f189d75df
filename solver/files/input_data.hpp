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
  // Under "keep-values": the pairs before they were weighed, and what reading them gave to note.
  std::shared_ptr<const Source> source{};
  Notes notes_of_source{};
};

Input weighed_input(Source source, const cledit::ReadOptions& named, Notes notes);

// For a graph that is only a part of its file.
Input read_input(const Text& text, const cledit::ReadOptions& options, Notes notes = {});

}  // namespace cledit::detail
