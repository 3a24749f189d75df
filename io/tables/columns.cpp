#include "io/tables/columns.hpp"

#include <algorithm>
#include <boost/algorithm/string/split.hpp>
#include <numeric>

#include "io/tables/cytoscape.hpp"
#include "io/tables/headings.hpp"
#include "io/tables/signs.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

using Indices = std::vector<std::size_t>;

template <class Test>
bool holds_mostly(SampleRows rows, std::size_t column, Test test) {
  std::vector<std::string> fields = column_of(rows, column);
  std::erase_if(fields, is_empty_weight);
  return 2 * std::count_if(fields.begin(), fields.end(), test) > std::ssize(fields);
}

bool share_a_field(SampleRows rows, std::size_t one, std::size_t other) {
  const std::vector<std::string> a = column_of(rows, one);
  const std::vector<std::string> b = column_of(rows, other);
  return std::find_first_of(a.begin(), a.end(), b.begin(), b.end()) != a.end();
}

std::vector<Indices> pairs_of_ends(std::span<const std::string> headings) {
  constexpr std::size_t kWidestTable = 200;
  std::vector<Indices> known;
  std::vector<Indices> paired;
  for (std::size_t u = 0; u < headings.size() && headings.size() <= kWidestTable; ++u) {
    for (std::size_t v = 0; v < headings.size(); ++v) {
      const bool is_known = are_known_ends(headings[u], headings[v]);
      if (is_known || (!is_number(headings[u]) && common_stem(headings[u], headings[v])))
        (is_known ? known : paired).push_back({std::min(u, v), std::max(u, v)});
    }
  }
  return known.empty() ? paired : known;
}

// `mash dist` writes no header. Its last column, the shared hashes, tells it: 489/1000.
bool is_of_mash(const SampleRow& row) {
  const std::vector<std::string>& fields = row.fields;
  const std::size_t slash = fields.back().find('/');
  return fields.size() == 5 && is_number(fields[3]) && slash != std::string::npos &&
         parse_count(fields[4].substr(0, slash)) && parse_count(fields[4].substr(slash + 1));
}

class Chooser {
 public:
  Chooser(const Table& table, const ReadOptions& options, Notes& notes)
      : table_(table), options_(options), notes_(notes) {
    if (table.header) headings_ = table.header->fields;
    headings_.resize(std::max(headings_.size(), table.width), table.header ? "" : "?");
    if (options.has_signs()) sign_ = one_column(options.sign.value_or(""), "--sign");
  }

  Columns choose() {
    const bool is_headed = table_.header && is_word(headings_[0]);
    if (!is_headed &&
        2 * std::count_if(table_.body.begin(), table_.body.end(), is_of_mash) > std::ssize(table_.body))
      return of_mash();
    const bool has_ends = options_.columns.size() > 1 || !pairs_of_ends(headings_).empty();
    const std::optional<std::size_t> edges =
        has_ends ? std::nullopt : column_of_edge_names(headings_, table_.body);
    Columns columns = edges ? of_cytoscape(*edges) : options_.columns.empty() ? guess() : as_given();
    if (options_.value_column && !columns.weight && *options_.value_column != SIZE_MAX)
      columns.weight = options_.value_column;
    if (columns.weight && *columns.weight < headings_.size())
      require_meaning(headings_[*columns.weight], options_, table_.text, line());
    if (sign_ && sign_ == columns.weight) fail("--sign names the column of the values");
    columns.sign = sign_;
    if (!edges && columns.u.size() == 1 && columns.v.size() == 1 &&
        std::max(columns.u[0], columns.v[0]) < headings_.size()) {
      columns.ids = ids_by_headings(headings_[columns.u[0]], headings_[columns.v[0]]);
    }
    if (!options_.sign) list_unread(columns);
    return columns;
  }

 private:
  std::size_t line() const {
    return table_.header         ? table_.header->line
           : table_.body.empty() ? table_.text.first_line
                                 : table_.body[0].line;
  }
  Heading kind(std::size_t column) const {
    return table_.header ? kind_of_heading(headings_[column]) : Heading::kUnknown;
  }
  bool is_numeric(std::size_t column) const { return holds_numbers(table_.body, column); }
  std::string name(std::size_t column) const {
    return table_.header && is_word(headings_[column]) ? shown(headings_[column])
                                                       : std::to_string(column + 1);
  }
  [[noreturn]] void fail(const std::string& cause) const { table_.text.fail(line(), cause); }

  static constexpr const char* kChooseAll =
      "choose two columns of names and perhaps one of weights with --columns A,B[,W]";

  [[noreturn]] void fail_as_open(const std::string& cause, const char* remedy = kChooseAll) const {
    fail_if_matrix();
    fail(cause + "; " + remedy + choices());
  }

  Indices columns_named(const std::string& choice) const {
    std::optional<Indices> columns =
        find_columns(table_.header ? std::span(headings_) : std::span<const std::string>(), choice);
    if (!columns) fail("no column is named " + shown(choice));
    return std::move(*columns);
  }

  std::size_t one_column(const std::string& choice, const std::string& option) const {
    const Indices columns = columns_named(choice);
    if (columns.size() > 1) fail(option + " takes one column here, not " + shown(choice));
    return columns[0];
  }

  void list_unread(Columns& columns) const {
    for (std::size_t column = 0; column < headings_.size(); ++column) {
      if (column == columns.weight ||
          std::ranges::count(columns.u, column) + std::ranges::count(columns.v, column) > 0)
        continue;
      std::string called =
          table_.header && is_word(headings_[column]) ? headings_[column] : std::to_string(column + 1);
      SignWatch watch(called);
      for (const std::string& field : column_of(table_.body, column)) watch.look(field, 0);
      if (!watch.is_ruled_out()) columns.unread.emplace_back(column, std::move(called));
    }
  }

  // Each column by its heading, or else by its number and its first field.
  std::string choices() const {
    constexpr std::size_t kMostShown = 16;
    std::string list;
    for (std::size_t column = 0; column < std::min(headings_.size(), kMostShown); ++column) {
      const std::vector<std::string> fields = column_of(table_.body, column);
      const bool is_named = table_.header && is_word(headings_[column]);
      list += (column == 0 ? ", from " : ", ") + name(column) +
              (is_named || fields.empty() ? "" : " (" + shown(fields[0]) + ')');
    }
    return headings_.size() > kMostShown ? list + ", ..." : list;
  }

  // Any choice of columns from a damaged matrix would be a misread.
  void fail_if_matrix() const {
    const auto holds_fractions = [&](std::size_t column) {
      return holds_mostly(table_.body, column, is_fraction);
    };
    if (table_.width > 4 && holds_fractions(1) && holds_fractions(2) && holds_fractions(3) &&
        is_numeric(table_.width - 2))
      fail(
          "the table looks like a matrix, but its rows and columns do not match; --format matrix says where");
  }

  Columns of_mash() const {
    notes_.add("the table is from mash dist");
    if (options_.columns.empty()) {
      require_meaning("the distances of mash dist", options_, table_.text, line());
      return {{0}, {1}, options_.values == Values::kEValue ? 3 : 2, table_.width};
    }
    Columns columns = as_given();
    if (const std::size_t column = columns.weight.value_or(0);
        !options_.values && (column == 2 || column == 3))
      notes_.warn(
          "in this column of mash dist small values mean close, but they were read as similarities; give "
          "--values distance or e-value");
    return columns;
  }

  Columns of_cytoscape(std::size_t edges) const {
    notes_.add("column " + name(edges) + " has both ends of each edge");
    Columns columns{{edges}, {edges}, std::nullopt, headings_.size()};
    Indices others;
    for (std::size_t column = 0; column < headings_.size(); ++column) {
      if (lowered(headings_[column]) == "interaction") columns.interaction = column;
      if (!is_cytoscapes_own(headings_[column]) && column != sign_ && is_numeric(column))
        others.push_back(column);
    }
    if (!options_.columns.empty()) {
      columns.weight = one_column(options_.columns[0], "--columns");
    } else if (!options_.value_column) {
      columns.weight = weight_among(others, "choose the weights with --columns W");
    }
    return columns;
  }

  Columns as_given() const {
    if (options_.columns.size() < 2) fail("--columns needs two columns of names, and may add one of weights");
    Columns columns{columns_named(options_.columns[0]), columns_named(options_.columns[1]), std::nullopt,
                    SIZE_MAX};
    if (columns.u == columns.v) fail("--columns names the same column for both ends");
    if (options_.columns.size() > 2) columns.weight = one_column(options_.columns[2], "--columns");
    return columns;
  }

  Columns guess() {
    Indices left(headings_.size());
    std::iota(left.begin(), left.end(), std::size_t{0});
    if (options_.value_column && left.size() > 2) std::erase(left, *options_.value_column);
    if (sign_ && left.size() > 2) std::erase(left, *sign_);
    // Unnamed columns in front are a margin, or the row numbers of a data frame.
    while (left.size() > 2 && is_row_id(left[0], left.size())) left.erase(left.begin());
    const std::vector<Indices> named = pairs_of_ends(headings_);
    const bool is_short = left.size() <= 3;
    if (named.size() > 1 && !is_short)
      fail(
          "several pairs of columns could hold the names; choose with --columns A,B[,W], or with A+B,C+D[,W] "
          "if a name is made of two columns" +
          choices());
    const bool are_named = named.size() == 1;
    const Indices ends = are_named ? named[0] : ends_by_content(left);
    for (const std::size_t end : ends) std::erase(left, end);
    Columns columns{
        {ends[0]}, {ends[1]}, options_.value_column ? std::nullopt : weight_among(left), headings_.size()};
    refuse_scores_as_names(ends);
    columns.has_unnamed_values = columns.weight && kind(*columns.weight) == Heading::kUnknown;
    if (options_.format == InputFormat::kDetect && !are_named && may_be_small_matrix(table_.body))
      notes_.warn(
          "the rows were read as pairs, but are also a square matrix; settle it with --format edge-list or "
          "matrix");
    if (!options_.value_column && !sign_ && left.size() > (columns.weight ? 1 : 0))
      notes_.add("only the columns " + name(ends[0]) +
                 (columns.weight ? ", " + name(ends[1]) + " and " + name(*columns.weight)
                                 : " and " + name(ends[1])) +
                 " are read");
    return columns;
  }

  bool is_row_id(std::size_t column, std::size_t columns_left) const {
    const std::vector<std::string> fields = column_of(table_.body, column);
    if (!fields.empty() &&
        std::all_of(fields.begin(), fields.end(), [](const std::string& field) { return field.empty(); }))
      return true;
    if (table_.header && headings_[column].empty()) return true;
    const bool is_running = fields.size() > 1 && counts_up(fields);
    const bool names_follow = !is_numeric(column + 1) && !is_numeric(column + 2);
    const bool weight_follows = columns_left == 3 && kind(column + 2) != Heading::kUnknown;
    return is_running && (names_follow ||
                          (!weight_follows && (kind(column) == Heading::kRowId || headings_[column] == "X")));
  }

  Indices ends_by_content(Indices left) const {
    if (left.size() > 3) {
      fail_if_matrix();
      fail("the row has " + std::to_string(table_.width) +
           " fields, where a pair has two names and perhaps a weight; " +
           "give --delimiter or --format, or choose with --columns A,B[,W]" + choices());
    }
    if (left.size() == 2) return left;
    const auto is_value = [&](std::size_t column) {
      return kind(column) != Heading::kUnknown && kind(column) != Heading::kRowId &&
             (is_numeric(column) || kind(column) == Heading::kWeight);
    };
    auto weight = std::find_if(left.rbegin(), left.rend(), is_value);
    const auto numeric = [&](std::size_t column) { return is_numeric(column); };
    if (weight == left.rend() && std::count_if(left.begin(), left.end(), numeric) == 1)
      weight = std::find_if(left.rbegin(), left.rend(), numeric);
    if (weight == left.rend()) weight = left.rbegin();
    if (!is_value(*weight) && weight != left.rbegin())
      notes_.add("column " + name(*weight) + " holds the weights");
    const bool looks_like_ids =
        !table_.header && table_.body.size() > 4 && counts_up(column_of(table_.body, left[0])) &&
        share_a_field(table_.body, left[1], left[2]) && !share_a_field(table_.body, left[0], left[1]);
    if (looks_like_ids) fail_as_open("the first column counts the rows, and may hold no names");
    left.erase(std::next(weight).base());
    return left;
  }

  // Of a column that nothing depends on.
  bool says_nothing(std::size_t column) const {
    const std::vector<std::string> fields = column_of(table_.body, column);
    const bool is_constant =
        std::adjacent_find(fields.begin(), fields.end(), std::not_equal_to()) == fields.end();
    return table_.header && (kind(column) == Heading::kRowId || headings_[column] == "key" ||
                             (kind(column) == Heading::kUnknown && !is_numeric(column) && is_constant));
  }

  std::optional<std::size_t> weight_among(Indices others, const char* remedy = kChooseAll) const {
    std::erase_if(others, [&](std::size_t column) { return says_nothing(column); });
    if (others.empty()) return std::nullopt;
    const Heading wanted = options_.values == Values::kDistance ? Heading::kDistance
                           : options_.values == Values::kEValue ? Heading::kEValue
                                                                : Heading::kWeight;
    for (const Heading heading :
         {wanted, Heading::kWeight, Heading::kSimilarity, Heading::kDistance, Heading::kEValue}) {
      const auto is_it = [&](std::size_t column) { return kind(column) == heading; };
      const auto count = std::count_if(others.begin(), others.end(), is_it);
      const auto plain = std::find_if(others.begin(), others.end(), [&](std::size_t column) {
        return is_it(column) && headings_[column] == "weight";
      });
      if (plain != others.end()) return *plain;
      if (count > 1) fail_as_open("several columns could hold the weights", remedy);
      if (count == 1 && (heading == wanted || wanted == Heading::kWeight || heading == Heading::kWeight ||
                         others.size() == 1))
        return *std::find_if(others.begin(), others.end(), is_it);
    }
    if (others.size() > 1) fail_as_open("no heading says which column holds the weights", remedy);
    const bool is_text = table_.body.size() > 1 && holds_mostly(table_.body, others[0], is_word);
    if (is_text || kind(others[0]) == Heading::kNoWeight)
      fail_as_open("column " + name(others[0]) + " does not seem to hold weights", remedy);
    return others[0];
  }

  // Names such as 1.2 are believed where both columns have the same ones.
  void refuse_scores_as_names(const Indices& ends) const {
    if (are_known_ends(headings_[ends[0]], headings_[ends[1]])) return;
    const auto is_score = [](const std::string& field) {
      return is_fraction(field) || (field.starts_with('-') && is_number(field));
    };
    for (std::size_t side = 0; side < 2; ++side) {
      const std::size_t own = ends[side];
      const std::size_t other = ends[1 - side];
      const Heading heading = kind(own);
      const bool is_headed = heading != Heading::kUnknown && heading != Heading::kRowId &&
                             heading != Heading::kNoWeight && is_numeric(own);
      const bool is_alone = !holds_mostly(table_.body, other, is_score) ||
                            (table_.body.size() > 3 && !share_a_field(table_.body, own, other));
      if (heading == Heading::kRowId && headings_[own].size() > 2 && counts_up(column_of(table_.body, own)))
        fail_as_open("column " + name(own) + " counts the rows, where names are expected");
      if (is_headed && headings_.size() == 2)
        fail("the table has weights, but only one column of names; if " + name(own) +
             " is a name, give --columns 1,2");
      if (is_headed || (holds_mostly(table_.body, own, is_score) && is_alone))
        fail_as_open("column " + name(own) + " holds scores, where names are expected");
    }
  }

  const Table& table_;
  const ReadOptions& options_;
  Notes& notes_;
  std::vector<std::string> headings_;
  std::optional<std::size_t> sign_;
};

}  // namespace

Columns find_columns(const Table& table, const ReadOptions& options, Notes& notes) {
  return Chooser(table, options, notes).choose();
}

std::optional<Indices> find_columns(std::span<const std::string> headings, const std::string& choice) {
  const auto find = [&](const std::string& column) -> std::optional<std::size_t> {
    if (const std::uint64_t number = parse_count(column).value_or(0); number > 0) return number - 1;
    const auto found = std::find(headings.begin(), headings.end(), column);
    return found == headings.end() ? std::nullopt : std::optional<std::size_t>(found - headings.begin());
  };
  if (const std::optional<std::size_t> whole = find(choice)) return Indices{*whole};
  std::vector<std::string> parts;
  boost::split(parts, choice, [](char c) { return c == '+'; });
  Indices columns;
  for (const std::string& part : parts) {
    const std::optional<std::size_t> column = find(part);
    if (!column) return std::nullopt;
    columns.push_back(*column);
  }
  return columns;
}

void append_part_of_name(std::string& name, std::string_view part) {
  if (!name.empty()) name += ':';
  for (const char c : part) name += c == ':' || c == '\\' ? std::string{'\\', c} : std::string{c};
}

bool names_both_ends(std::span<const std::string> headings) {
  const std::vector<Indices> pairs = pairs_of_ends(headings);
  return std::any_of(pairs.begin(), pairs.end(),
                     [&](const Indices& ends) { return headings[ends[0]].size() > 1; });
}

bool has_known_heading(std::span<const std::string> headings) {
  const Heading last = kind_of_heading(headings.back());
  return names_both_ends(headings) ||
         (headings.size() > 2 && (last == Heading::kDistance || last == Heading::kEValue));
}

bool may_be_small_matrix(SampleRows rows) {
  const std::size_t size = rows.size();
  const auto is_row = [&](const SampleRow& row) {
    return row.fields.size() == size && std::ranges::all_of(row.fields, is_number);
  };
  if (size < 2 || size > 3 || !std::ranges::all_of(rows, is_row)) return false;
  const auto cell = [&](std::size_t u, std::size_t v) { return Decimal::parse(rows[u].fields[v]); };
  const auto has_odd_name = [](const SampleRow& row) {
    return std::ranges::any_of(std::span(row.fields).first(2),
                               [](auto& name) { return is_fraction(name) || name[0] == '-'; });
  };
  return std::ranges::any_of(rows, has_odd_name) ||
         (size == 3 && ((cell(0, 0) == cell(1, 1) && cell(0, 0) == cell(2, 2)) ||
                        (cell(0, 1) == cell(1, 0) && cell(0, 2) == cell(2, 0) && cell(1, 2) == cell(2, 1))));
}

bool holds_numbers(SampleRows rows, std::size_t column) { return holds_mostly(rows, column, is_number); }

bool is_fraction(std::string_view field) {
  std::string plain(field);
  std::replace(plain.begin(), plain.end(), ',', '.');
  const std::optional<Decimal> number = Decimal::parse(plain);
  return number && number->exponent < 0;
}

}  // namespace cledit::detail
