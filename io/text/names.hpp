// What the input calls its vertices.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/model/weight.hpp"

namespace cledit::detail {

class Names {
 public:
  Names() = default;
  // The numbers from 1, which take no memory.
  static Names numbered(Vertex count);

  bool is_numbered() const { return numbered_ > 0; }
  Vertex size() const { return is_numbered() ? numbered_ : static_cast<Vertex>(first_.size() - 1); }
  std::string operator[](Vertex v) const {
    return is_numbered() ? std::to_string(v + 1) : std::string(stored(v));
  }
  std::optional<Vertex> find(std::string_view name) const;
  // Returns the vertex of that name, which is new unless there is one.
  Vertex add(std::string_view name);

 private:
  // Open addressing: the standard containers allocate a node for each name.
  struct Slot {
    std::uint32_t hash = 0;
    Vertex vertex = kNoVertex;
  };

  std::string_view stored(Vertex v) const {
    return std::string_view(characters_).substr(first_[v], first_[v + 1] - first_[v]);
  }
  std::size_t place(std::string_view name, std::uint32_t hash) const;

  Vertex numbered_ = 0;
  std::string characters_;
  std::vector<std::size_t> first_{0};
  std::vector<Slot> slots_{16};
};

}  // namespace cledit::detail
