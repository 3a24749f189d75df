// A whole table as text, and which of its columns names the vertices of a graph.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/names.hpp"
#include "io/text/text.hpp"

namespace cledit::detail {

class TextTable {
 public:
  // The first row of a data frame is surely its header. It has no file.
  explicit TextTable(std::string file = {}) : file_(std::move(file)) {}
  // Throws FileError. A delimiter of 0 is detected.
  TextTable(const Text& text, char delimiter, bool comments, bool has_quoting = true);

  void add_row(std::span<const std::string_view> fields, std::size_t line);

  const std::string& file() const { return file_; }
  std::size_t size() const { return lines_.size(); }
  std::size_t width(std::size_t row) const { return first_[row + 1] - first_[row]; }
  std::size_t greatest_width() const { return greatest_width_; }
  // Empty past the end of the row.
  std::string_view cell(std::size_t row, std::size_t column) const;
  std::vector<std::string> cells(std::size_t row) const;
  // The cells of these columns as one name. It is empty if any of them is.
  std::string name(std::size_t row, std::span<const std::size_t> columns) const;
  std::size_t line(std::size_t row) const { return lines_[row]; }
  [[noreturn]] void fail(std::size_t row, const std::string& cause) const;

 private:
  std::string file_;
  std::string characters_;
  std::vector<std::size_t> ends_{0};   // Of the cells.
  std::vector<std::size_t> first_{0};  // The first cell of each row.
  std::vector<std::size_t> lines_;
  std::size_t greatest_width_ = 0;
};

// Under the delimiter that makes cells of the most `known` names, which are those of the graph. Throws
// FileError.
TextTable read_table(const Text& text, bool comments, const Names& known);

// The one whose cells are the `known` names, by its heading if several are. `remedy` ends the error if that
// leaves a doubt.
std::size_t column_of_names(const TextTable& table, const Names& known, const std::string& remedy,
                            std::optional<std::size_t> excluded = {});

}  // namespace cledit::detail
