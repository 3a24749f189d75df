#include "io/tables/attributes.hpp"

#include <algorithm>
#include <utility>

#include "io/tables/headings.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

// Each takes memory for every node or edge.
constexpr std::size_t kMostAttributes = 200;

bool names_nodes(std::string_view attribute) { return attribute == "name" || attribute == "label"; }

// Of the attributes that cannot be chosen, one value is enough to point to them.
template <class Attributes>
void set(Attributes& attributes, std::string_view name, std::size_t count, std::string_view value,
         bool may_be_chosen) {
  auto found = attributes.find(name);
  if (found == attributes.end() && (may_be_chosen || attributes.size() < kMostAttributes))
    found = attributes.emplace(name, 0).first;
  if (found == attributes.end() || (!may_be_chosen && !found->second.empty())) return;
  found->second.resize(may_be_chosen ? count : 1);
  found->second.back() = trimmed(value);
}

}  // namespace

Vertex AttributedGraph::vertex(std::string_view id, std::size_t line) {
  const Vertex v = ids_.add(id);
  lines_.resize(ids_.size(), line);
  is_declared_.resize(ids_.size());
  return v;
}

void AttributedGraph::add_node(std::string_view id, std::size_t line) {
  const Vertex v = vertex(id, line);
  if (id.empty() || std::exchange(is_declared_[v], 1) != 0)
    text_.fail(line, "the node id " + shown(id) + " is empty or given twice");
  lines_[v] = line;
  declared_.push_back(v);
}

void AttributedGraph::add_edge(std::string_view source, std::string_view target, std::size_t line) {
  edges_.push_back({{vertex(source, line), vertex(target, line)}, line});
}

void AttributedGraph::set_node_attribute(std::string_view name, std::string_view value) {
  set(of_nodes_, name, declared_.size(), value, names_nodes(name) || name == options_.names);
}

void AttributedGraph::set_edge_attribute(std::string_view name, std::string_view value) {
  const std::string lower = lowered(name);
  set(of_edges_, name, edges_.size(), value,
      name == options_.sign || (options_.columns.empty() ? lower == "weight" || lower == "value"
                                                         : lower == lowered(options_.columns.back())));
  if (options_.sign || lower == "weight" || !of_edges_.contains(name)) return;
  auto watch = sign_watches_.find(name);
  if (watch == sign_watches_.end()) watch = sign_watches_.emplace(name, SignWatch(std::string(name))).first;
  watch->second.look(trimmed(value), edges_.back().line);
}

void AttributedGraph::set_edge_default(std::string_view name, std::string_view value) {
  edge_defaults_.emplace(name, trimmed(value));
  of_edges_.emplace(name, 0);
}

// Letter case counts where it tells two attributes apart.
std::optional<std::string> AttributedGraph::weight_attribute(std::initializer_list<std::string_view> names,
                                                             Notes& notes) const {
  const std::string_view chosen = options_.columns.empty() ? std::string_view() : options_.columns.back();
  for (const std::string_view name : chosen.empty() ? std::vector(names) : std::vector{chosen}) {
    if (of_edges_.contains(name)) return std::string(name);
    std::vector<std::string> alike;
    for (const auto& [other, column] : of_edges_) {
      if (lowered(other) == lowered(name)) alike.push_back(other);
    }
    if (alike.size() > 1)
      throw FileError(text_.file, "both " + shown(alike[0]) + " and " + shown(alike[1]) +
                                      " could be the weight; choose with --columns");
    if (alike.size() == 1) return alike[0];
  }
  if (!chosen.empty() && !edges_.empty())
    text_.fail(edges_[0].line, "no edge has the attribute " + shown(chosen));
  std::string numeric;
  for (const auto& [name, column] : of_edges_) {
    const bool is_numeric = std::any_of(column.begin(), column.end(),
                                        [](const auto& value) { return value && is_number(*value); });
    const bool is_sign =
        name == options_.sign || (sign_watches_.contains(name) && sign_watches_.at(name).has_signs());
    if (!is_numeric || is_sign || kind_of_heading(name) == Heading::kRowId || lowered(name) == "suid")
      continue;
    numeric += (numeric.empty() ? "" : " or ") + shown(name);
  }
  if (!numeric.empty())
    notes.warn("edges weigh 1; --columns " + numeric + " takes that attribute as the weight");
  return std::nullopt;
}

AttributedGraph::Column AttributedGraph::take_values(const std::string& attribute,
                                                     const std::string& fallback) {
  Column values = std::move(of_edges_[attribute]);
  values.resize(edges_.size());
  const std::string& usual = edge_defaults_.try_emplace(attribute, fallback).first->second;
  for (std::optional<std::string>& value : values) {
    if (!value) value = usual;
  }
  return values;
}

std::optional<Names> AttributedGraph::names_by(const Column& column, bool must_do) const {
  Names names;
  for (Vertex i = 0; i < declared_.size(); ++i) {
    const std::string name = i < column.size() ? column[i].value_or("") : "";
    if (!name.empty() && names.add(name) == i) continue;
    if (!must_do) return std::nullopt;
    text_.fail(lines_[declared_[i]],
               "the node " + shown(ids_[declared_[i]]) +
                   (name.empty() ? " has no name" : " shares the name " + shown(name) + " with another") +
                   " under --names");
  }
  return names;
}

Names AttributedGraph::choose_names(Naming naming, Notes& notes) const {
  Names ids;
  bool are_generic = true;
  for (const Vertex v : declared_) {
    are_generic = are_generic && ids_[v] == 'n' + std::to_string(ids.size());
    ids.add(ids_[v]);
  }
  if (options_.names) {
    const auto found = of_nodes_.find(*options_.names);
    if (found == of_nodes_.end() && options_.names == "id") return ids;
    return names_by(found == of_nodes_.end() ? Column() : found->second, true).value_or(ids);
  }
  for (const std::string attribute : {"name", "label"}) {
    const auto found = of_nodes_.find(attribute);
    std::optional<Names> names = found == of_nodes_.end() ? std::nullopt : names_by(found->second, false);
    if (!names) continue;
    if (naming == Naming::kIfUnique || (naming == Naming::kIfGeneric && are_generic)) {
      notes.add("vertices go by their " + attribute + " attribute, not their id");
      return std::move(*names);
    }
    notes.add("vertices go by their id; --names " + attribute + " takes that attribute instead");
    break;
  }
  return ids;
}

Listing AttributedGraph::finish(std::initializer_list<std::string_view> weight_names, Naming naming,
                                Notes& notes) {
  for (Vertex v = 0; v < ids_.size(); ++v) {
    if (is_declared_[v] == 0 && naming != Naming::kById)
      text_.fail(lines_[v], "the edge ends at " + shown(ids_[v]) + ", which is no node");
    if (is_declared_[v] == 0) declared_.push_back(v);
  }
  std::vector<Vertex> place(ids_.size());
  for (Vertex i = 0; i < declared_.size(); ++i) place[declared_[i]] = i;
  const std::optional<std::string> attribute = weight_attribute(weight_names, notes);
  if (attribute && !edges_.empty()) require_meaning(*attribute, options_, text_, edges_[0].line);
  if (attribute && attribute != "weight" && options_.columns.empty())
    notes.add("the weights are the attribute " + shown(*attribute));
  Listing listing{choose_names(naming, notes), {}, attribute || options_.has_signs()};
  listing.has_parallel_edges = true;
  listing.is_directed = is_directed_;

  const std::string sign = options_.sign.value_or("");
  if (options_.has_signs() && !edges_.empty() && (!of_edges_.contains(sign) || sign == attribute))
    text_.fail(edges_[0].line,
               "--sign names " + shown(sign) + ", which is no attribute of the edges beside their weight");
  const Column values = attribute ? take_values(*attribute, "") : Column();
  const Column signs = options_.has_signs() ? take_values(sign, "1") : Column();
  WeightReader weights(text_, options_);
  for (std::size_t i = 0; i < edges_.size(); ++i) {
    const auto [ends, line] = edges_[i];
    const std::size_t listed = listing.pairs.size();
    weights.list(listing, {place[ends.u], place[ends.v]}, attribute ? values[i].value_or("") : "1", line);
    if (!signs.empty() && listing.pairs.size() > listed) apply_sign(signs[i].value_or(""), listing, text_);
  }
  weights.finish(notes);
  for (const auto& [name, watch] : sign_watches_) {
    if (name != attribute) watch.finish(listing, notes);
  }
  return listing;
}

}  // namespace cledit::detail
