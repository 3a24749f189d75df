// Reads a file that is given as a string.
#pragma once

#include <gmock/gmock.h>
#include <string>
#include <vector>

#include "io/document.hpp"
#include "io/text/input_file.hpp"

namespace cledit::detail {

inline Document document_of(const std::string& bytes, const ReadOptions& options, Notes& notes) {
  const std::string text = unpack_and_decode("f", bytes, notes);
  return read_document({"f", text}, options, notes);
}

// Each pair as "u|v=weight", in the order of the vertices, or the error.
inline std::string read(const std::string& bytes, const ReadOptions& options = {}) {
  try {
    Notes notes;
    const auto [instance, names, table] = document_of(bytes, options, notes);
    std::string pairs;
    for (Vertex u = 0; u < names.size(); ++u) {
      for (Vertex v = u + 1; v < names.size(); ++v)
        pairs += names[u] + '|' + names[v] + '=' + instance.value(instance.graph->weight(u, v)).text() + ' ';
    }
    return names.size() < 2 ? counted(names.size(), "name") : pairs.substr(0, pairs.size() - 1);
  } catch (const FileError& error) {
    return error.what();
  }
}

inline std::string notes_on(const std::string& bytes, const ReadOptions& options = {}) {
  Notes notes;
  document_of(bytes, options, notes);
  return testing::PrintToString(notes.assumptions);
}

inline void expect_all_read_as(const std::string& expected, const std::vector<std::string>& files) {
  for (const std::string& file : files) EXPECT_EQ(read(file), expected) << file;
}

inline std::string warnings_on(const std::string& bytes, const ReadOptions& options = {}) {
  Notes notes;
  document_of(bytes, options, notes);
  return notes.warnings.empty() ? "" : testing::PrintToString(notes.warnings);
}

// Each file with a part of its error.
inline void expect_errors(const std::vector<std::pair<std::string, std::string>>& faults,
                          const ReadOptions& options = {}) {
  for (const auto& [file, error] : faults)
    EXPECT_THAT(read(file, options), testing::HasSubstr(error)) << file;
}

inline constexpr const char* kWeighted = "a|b=0.5 a|c=-1 b|c=2";
inline constexpr const char* kNumbered = "1|2=0.5 1|3=-1 2|3=2";
inline constexpr const char* kPath = "a|b=1 a|c=-1 b|c=1";
inline constexpr const char* kNumberedPath = "1|2=1 1|3=-1 2|3=1";

}  // namespace cledit::detail
