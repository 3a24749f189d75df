#include "io/text/names.hpp"

#include "io/text/text.hpp"

namespace cledit::detail {
namespace {

std::uint32_t hash_of(std::string_view name) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>()(name));
}

}  // namespace

Names Names::numbered(Vertex count) {
  Names names;
  names.numbered_ = count;
  return names;
}

std::size_t Names::place(std::string_view name, std::uint32_t hash) const {
  std::size_t i = hash & (slots_.size() - 1);
  while (slots_[i].vertex != kNoVertex && (slots_[i].hash != hash || stored(slots_[i].vertex) != name)) {
    i = (i + 1) & (slots_.size() - 1);
  }
  return i;
}

std::optional<Vertex> Names::find(std::string_view name) const {
  if (is_numbered()) {
    const std::uint64_t number = parse_count(name).value_or(0);
    return number >= 1 && number <= numbered_ ? std::optional(static_cast<Vertex>(number - 1)) : std::nullopt;
  }
  const Vertex v = slots_[place(name, hash_of(name))].vertex;
  return v == kNoVertex ? std::nullopt : std::optional(v);
}

Vertex Names::add(std::string_view name) {
  if (2 * std::size_t{size()} >= slots_.size()) {
    std::vector<Slot> old(2 * slots_.size());
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.vertex != kNoVertex) slots_[place(stored(slot.vertex), slot.hash)] = slot;
    }
  }
  const std::uint32_t hash = hash_of(name);
  Slot& slot = slots_[place(name, hash)];
  if (slot.vertex == kNoVertex) {
    slot = {hash, size()};
    characters_ += name;
    first_.push_back(characters_.size());
  }
  return slot.vertex;
}

}  // namespace cledit::detail
