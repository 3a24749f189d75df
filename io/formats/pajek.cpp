// Pajek networks: *Vertices, then *Edges, *Arcs, their lists of neighbours, or a *Matrix.
#include <algorithm>
#include <boost/algorithm/string/split.hpp>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/formats/formats.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

// A project holds these too, each with a list of vertices of its own.
bool is_beside_network(const std::string& section) {
  return section == "*partition" || section == "*vector" || section == "*permutation" ||
         section == "*cluster" || section == "*hierarchy";
}

bool holds_pairs(const std::string& section) {
  return section.starts_with("*edges") || section.starts_with("*arcs") || section == "*matrix";
}

// The relations of a multi-relational network, and which of them --columns chooses.
class Relations {
 public:
  explicit Relations(const ReadOptions& options) {
    for (const std::string& choice : options.columns) {
      std::vector<std::string> parts;
      boost::split(parts, choice, [](char c) { return c == '+'; });
      chosen_.insert(chosen_.end(), parts.begin(), parts.end());
    }
  }

  // Returns whether the section is to be read. `rest` follows its keyword, as in :2 "dislikes". Each matrix
  // without a number is a relation of its own.
  bool open(std::string_view rest, bool is_matrix) {
    std::string number = is_matrix ? std::to_string(++matrices_) : "1";
    rest = trimmed(rest);
    const bool is_numbered = rest.starts_with(':');
    if (is_numbered) {
      rest.remove_prefix(1);
      number = take_word(rest);
    }
    rest = trimmed(rest);
    const std::string_view given = rest.starts_with('"') ? rest.substr(1, rest.find('"', 1) - 1) : "";
    if (!is_numbered && !is_matrix && !given.empty()) number = std::to_string(unnumbered_.add(given) + 1);
    std::string& label = labels_[number];
    if (!given.empty()) label = given;
    return chosen_.empty() ||
           std::ranges::any_of(chosen_, [&](auto& choice) { return choice == number || choice == label; });
  }

  void finish(const Text& text, Notes& notes) const {
    std::string list;
    for (const auto& [number, label] : labels_)
      list += (list.empty() ? "" : ", ") + number + (label.empty() ? "" : " (" + shown(label) + ')');
    for (const std::string& choice : chosen_) {
      if (std::ranges::none_of(labels_,
                               [&](auto& known) { return known.first == choice || known.second == choice; }))
        text.fail(text.first_line, "there is no relation " + shown(choice) + " for --columns, only: " + list);
    }
    if (chosen_.empty() && labels_.size() > 1)
      notes.warn("the relations " + list + " were read as one; choose with --columns A, or A+B for several");
  }

 private:
  std::vector<std::string> chosen_;
  std::map<std::string, std::string> labels_;  // By number.
  Names unnumbered_;
  std::size_t matrices_ = 0;
};

class PajekReader {
 public:
  PajekReader(const Text& text, const ReadOptions& options)
      : text_(text),
        lines_(text),
        relations_(options),
        weights_(text, options),
        are_zeros_values_(options.values.value_or(Values::kSimilarity) != Values::kSimilarity) {
    listing_.has_values = false;
    listing_.has_parallel_edges = true;
  }

  Listing read(Notes& notes) {
    for (std::string_view line; !(line = lines_.next_past_comments()).empty();) {
      if (line.starts_with('*')) {
        open_section(line);
      } else if (section_ == nullptr) {
        lines_.fail("expected '*Vertices N', found " + shown(line));
      } else {
        (this->*section_)(line);
      }
    }
    close_section();
    weights_.finish(notes);
    if (!size_) lines_.fail("the file holds no network");
    relations_.finish(text_, notes);
    listing_.names = names(notes);
    return std::move(listing_);
  }

 private:
  void open_section(std::string_view line) {
    close_section();
    const std::string name = lowered(take_word(line));
    is_beside_ = is_beside_network(name) || (is_beside_ && name != "*network");
    const std::string_view next = Lines(lines_).next_past_comments();
    const bool is_relation = size_ && holds_pairs(name) && !next.empty() && !next.starts_with('*');
    if (is_beside_ || (is_relation && !relations_.open(line, name == "*matrix"))) {
      section_ = &PajekReader::skip;
    } else if (name == "*network" && !size_) {
      section_ = nullptr;
    } else if (name == "*vertices" && !size_) {
      size_ = declared_size(take_word(line), lines_);
      first_mode_ = line.empty() ? 0 : declared_size(take_word(line), lines_);
      if (first_mode_ > size_) lines_.fail("the first mode has more vertices than the network");
      section_ = &PajekReader::read_vertex;
    } else if (size_ && (name == "*edges" || name == "*arcs")) {
      section_ = &PajekReader::read_edge;
    } else if (size_ && (name == "*edgeslist" || name == "*arcslist")) {
      section_ = &PajekReader::read_neighbours;
    } else if (size_ && name == "*matrix") {
      section_ = &PajekReader::read_cells;
      listing_.has_parallel_edges = false;
      listing_.is_matrix = true;
      listing_.has_values = true;
    } else {
      lines_.fail("the section " + shown(name) +
                  " is not read here; save one network, with *Vertices and then its edges");
    }
    has_arcs_ = name.starts_with("*arcs");
  }

  // The matrix of two modes has a row for each vertex of the first, and a column for each of the second.
  std::uint64_t matrix_width() const { return size_.value_or(0) - first_mode_; }
  std::uint64_t matrix_cells() const {
    return matrix_width() * (first_mode_ > 0 ? first_mode_ : matrix_width());
  }

  void close_section() {
    if (section_ == &PajekReader::read_cells && std::exchange(cells_, 0) != matrix_cells())
      lines_.fail("the matrix does not have " + counted(matrix_cells(), "cell"));
  }

  void skip(std::string_view /*line*/) {}

  Vertex take_vertex(std::string_view& line) const {
    return numbered_vertex(take_word(line), size_.value_or(0), lines_);
  }

  // Coordinates and styles may follow the label.
  void read_vertex(std::string_view line) {
    const Vertex v = take_vertex(line);
    line = trimmed(line);
    const std::size_t close = line.find('"', 1);
    if (line.starts_with('"') && close == std::string_view::npos)
      lines_.fail("a quote is opened and never closed");
    const std::string_view label =
        line.starts_with('"') ? trimmed(line.substr(1, close - 1)) : take_word(line);
    if (!labels_.emplace(v, label).second) lines_.fail("vertex " + std::to_string(v + 1) + " is given twice");
  }

  // An edge without a value weighs 1. A word in its place starts the style.
  void read_edge(std::string_view line) {
    const Pair ends{take_vertex(line), take_vertex(line)};
    const std::string_view value = take_word(line);
    const bool is_style = !value.empty() && !is_number(value) && !is_empty_weight(value) && !line.empty();
    listing_.has_values = listing_.has_values || !(value.empty() || is_style);
    listing_.is_directed = listing_.is_directed || has_arcs_;
    weights_.list(listing_, ends, value.empty() || is_style ? "1" : value, lines_.number());
  }

  // A minus sign before a vertex is of no account.
  void read_neighbours(std::string_view line) {
    const auto take = [&] {
      const std::string_view word = take_word(line);
      return numbered_vertex(word.substr(word.starts_with('-') ? 1 : 0), size_.value_or(0), lines_);
    };
    for (const Vertex u = take(); !line.empty();)
      listing_.pairs.push_back({u, take(), kOne, lines_.number()});
    listing_.is_directed = listing_.is_directed || has_arcs_;
  }

  void read_cells(std::string_view line) {
    for (const std::string_view word : words_of(line)) {
      if (cells_ == matrix_cells()) lines_.fail("the matrix has too many cells");
      const Pair ends{static_cast<Vertex>(cells_ / matrix_width()),
                      first_mode_ + static_cast<Vertex>(cells_ % matrix_width())};
      ++cells_;
      if (are_zeros_values_ || ends.u == ends.v || !is_zero(word))
        weights_.list(listing_, ends, word, lines_.number());
    }
  }

  Names names(Notes& notes) {
    const Vertex size = size_.value_or(0);
    std::erase_if(labels_, [](const auto& entry) { return entry.second.empty(); });
    if (labels_.empty()) return Names::numbered(size);
    Names names;
    for (Vertex v = 0; v < size; ++v) {
      const auto label = labels_.find(v);
      const std::string name = label == labels_.end() ? std::to_string(v + 1) : std::string(label->second);
      if (names.add(name) == v) continue;
      notes.warn("two vertices have the label " + shown(name) + ", so all go by their numbers");
      return Names::numbered(size);
    }
    return names;
  }

  Text text_;
  Lines lines_;
  Relations relations_;
  WeightReader weights_;
  bool are_zeros_values_;
  Listing listing_;
  void (PajekReader::*section_)(std::string_view) = nullptr;
  std::optional<Vertex> size_;
  Vertex first_mode_ = 0;   // How many vertices it has, if there are two.
  bool has_arcs_ = false;   // In this section.
  bool is_beside_ = false;  // This section is no part of the network.
  std::map<Vertex, std::string_view> labels_;
  std::uint64_t cells_ = 0;
};

}  // namespace

bool is_pajek(const Text& text) {
  std::string_view line = Lines(text).next_past_comments();
  const std::string first = lowered(take_word(line));
  return first == "*vertices" || first == "*network" || is_beside_network(first);
}

Listing read_pajek(const Text& text, const ReadOptions& options, Notes& notes) {
  return PajekReader(text, options).read(notes);
}

}  // namespace cledit::detail
