#include "io/tables/cytoscape.hpp"

#include <algorithm>
#include <vector>

namespace cledit::detail {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

// kNowhere unless the part is there once.
std::size_t only_place_of(std::string_view part, std::string_view text) {
  const std::size_t place = text.find(part);
  return place == text.rfind(part) ? place : kNowhere;
}

}  // namespace

std::optional<std::size_t> column_of_edge_names(std::span<const std::string> headings, SampleRows body) {
  if (body.empty()) return std::nullopt;
  const auto is_edge = [](const std::string& name) { return name.find(") ", name.find(" (")) != kNowhere; };
  // Without another heading of Cytoscape's, a second column of text is the other end, and "Acme (UK) Ltd" one
  // name.
  bool has_own_heading = false;
  bool has_other_text = false;
  for (std::size_t column = 0; column < headings.size(); ++column) {
    if (lowered(headings[column]) == "name") continue;
    has_own_heading = has_own_heading || is_cytoscapes_own(headings[column]);
    has_other_text = has_other_text || (column < body[0].fields.size() && !is_cell(body[0].fields[column]));
  }
  if (has_other_text && !has_own_heading) return std::nullopt;
  for (const std::string_view wanted : {"name", "shared name"}) {
    const auto column =
        static_cast<std::size_t>(std::ranges::find(headings, wanted, lowered) - headings.begin());
    if (column < headings.size() &&
        2 * std::ranges::count_if(column_of(body, column), is_edge) > std::ssize(body))
      return column;
  }
  return std::nullopt;
}

bool is_cytoscapes_own(std::string_view heading) {
  const std::string lower = lowered(heading);
  const std::string_view own =
      std::string_view(lower).substr(lower.starts_with("shared ") ? lower.find(' ') + 1 : 0);
  return own == "suid" || own == "name" || own == "interaction" || own == "selected";
}

std::optional<std::pair<std::string_view, std::string_view>> ends_of_edge(std::string_view name,
                                                                          std::string_view interaction) {
  std::size_t open = only_place_of(" (" + std::string(interaction) + ") ", name);
  std::size_t close = open + interaction.size() + 2;
  if (open == kNowhere) {
    open = only_place_of(" (", name);
    close = name.find(") ", open);
  }
  if (open == 0 || close == kNowhere || close + 2 == name.size()) return std::nullopt;
  return std::pair(name.substr(0, open), name.substr(close + 2));
}

std::string fault_of_edge_name(std::string_view name) {
  return "the edge " + shown(name) +
         " cannot be read as 'A (interaction) B'; export the network as GraphML instead";
}

}  // namespace cledit::detail
