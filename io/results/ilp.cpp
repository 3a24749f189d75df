#include "io/results/ilp.hpp"

#include <algorithm>
#include <ostream>

namespace cledit::detail {
namespace {

class Model {
 public:
  Model(const Instance& instance, const Decimal& offset)
      : instance_(instance), size_(instance.graph->size()) {
    Weight edges = 0;
    instance.graph->for_each_pair(
        [&](Vertex, Vertex, Weight weight) { edges += weight == kInfinite ? 0 : cost_apart(weight); });
    constant_ = offset + instance.value(edges);
    for (Vertex v = 0; v < size_; ++v) suffix_.push_back('_' + std::to_string(v + 1));
  }

  const Decimal& constant() const { return constant_; }
  std::string variable(Vertex u, Vertex v) const { return 'x' + ends(u, v); }
  std::string row(Vertex centre, Vertex a, Vertex b) const { return 't' + suffix_[centre] + ends(a, b); }
  // The vertices that have a row for the limit on size, and how many partners that allows.
  Vertex sized() const { return instance_.cluster_limits.has_size() ? size_ : 0; }
  std::string size_row(Vertex v) const { return 's' + suffix_[v]; }
  std::size_t partners() const { return instance_.cluster_limits.largest - 1; }
  // "0" or "1" for a pair of infinite weight, else empty.
  std::string_view fixed_value(Vertex u, Vertex v) const {
    const Weight weight = instance_.graph->weight(u, v);
    return weight == kInfinite ? "1" : weight == kForbidden ? "0" : "";
  }
  Decimal cost(Vertex u, Vertex v) const {
    return fixed_value(u, v).empty() ? instance_.value(-instance_.graph->weight(u, v)) : Decimal();
  }

  template <class Visit>
  void for_each_variable(Visit visit) const {
    for (Vertex u = 0; u < size_; ++u) {
      for (Vertex v = u + 1; v < size_; ++v) visit(u, v);
    }
  }
  template <class Visit>
  void for_each_third(Vertex u, Vertex v, Visit visit) const {
    for (Vertex t = 0; t < size_; ++t) {
      if (t != u && t != v) visit(t);
    }
  }

 private:
  std::string ends(Vertex u, Vertex v) const { return suffix_[std::min(u, v)] + suffix_[std::max(u, v)]; }

  const Instance& instance_;
  Vertex size_;
  Decimal constant_;
  std::vector<std::string> suffix_;
};

std::string term(const Decimal& coefficient, const std::string& variable) {
  return (coefficient.mantissa < 0 ? " - " + (-coefficient).short_text() : " + " + coefficient.short_text()) +
         ' ' + variable + '\n';
}

}  // namespace

double ilp_row_count(std::size_t vertices) {
  const auto size = static_cast<double>(vertices);
  return vertices < 3 ? 0 : size * (size - 1) * (size - 2) / 2;
}

void write_lp(std::ostream& out, const Instance& instance, const Decimal& offset) {
  const Model model(instance, offset);
  out << "\\ Cluster Editing: x_u_v is 1 if u and v are together\nMinimize\n cost:"
      << term(model.constant(), "offset");
  model.for_each_variable([&](Vertex u, Vertex v) { out << term(model.cost(u, v), model.variable(u, v)); });
  out << "Subject To\n one: offset = 1\n";
  model.for_each_variable([&](Vertex u, Vertex v) {
    const std::string own = model.variable(u, v);
    if (!model.fixed_value(u, v).empty())
      out << " f" << own << ": " << own << " = " << model.fixed_value(u, v) << '\n';
    model.for_each_third(u, v, [&](Vertex t) {
      out << ' ' << model.row(t, u, v) << ": " << model.variable(t, u) << " + " << model.variable(t, v)
          << " - " << own << " <= 1\n";
    });
  });
  for (Vertex v = 0; v < model.sized(); ++v) {
    out << ' ' << model.size_row(v) << ":\n";
    model.for_each_third(v, v, [&](Vertex u) { out << " + " << model.variable(u, v) << '\n'; });
    out << " <= " << model.partners() << '\n';
  }
  out << "Binaries\n offset\n";
  model.for_each_variable([&](Vertex u, Vertex v) { out << ' ' << model.variable(u, v) << '\n'; });
  out << "End\n";
}

void write_mps(std::ostream& out, const Instance& instance, const Decimal& offset) {
  const Model model(instance, offset);
  const auto for_each_row = [&](auto visit) {
    model.for_each_variable([&](Vertex u, Vertex v) {
      model.for_each_third(u, v, [&](Vertex t) { visit(model.row(t, u, v)); });
    });
  };
  out << "NAME cledit FREE\nROWS\n N cost\n E one\n";
  for_each_row([&](const std::string& row) { out << " L " << row << '\n'; });
  for (Vertex v = 0; v < model.sized(); ++v) out << " L " << model.size_row(v) << '\n';
  out << "COLUMNS\n begin 'MARKER' 'INTORG'\n offset cost " << model.constant().short_text() << " one 1\n";
  model.for_each_variable([&](Vertex u, Vertex v) {
    const std::string own = ' ' + model.variable(u, v) + ' ';
    out << own << "cost " << model.cost(u, v).short_text() << '\n';
    if (model.sized() > 0) out << own << model.size_row(u) << " 1 " << model.size_row(v) << " 1\n";
    model.for_each_third(u, v, [&](Vertex t) {
      out << own << model.row(u, v, t) << " 1 " << model.row(v, u, t) << " 1\n"
          << own << model.row(t, u, v) << " -1\n";
    });
  });
  out << " end 'MARKER' 'INTEND'\nRHS\n rhs one 1\n";
  for_each_row([&](const std::string& row) { out << " rhs " << row << " 1\n"; });
  for (Vertex v = 0; v < model.sized(); ++v)
    out << " rhs " << model.size_row(v) << ' ' << model.partners() << '\n';
  out << "BOUNDS\n UP bound offset 1\n";
  model.for_each_variable([&](Vertex u, Vertex v) {
    const std::string_view value = model.fixed_value(u, v);
    out << (value.empty() ? " UP" : " FX") << " bound " << model.variable(u, v) << ' '
        << (value.empty() ? "1" : value) << '\n';
  });
  out << "ENDATA\n";
}

}  // namespace cledit::detail
