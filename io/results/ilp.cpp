#include "io/results/ilp.hpp"

#include <algorithm>
#include <iterator>
#include <ostream>

namespace cledit::detail {
namespace {

class Model {
 public:
  explicit Model(const IlpModel& given)
      : instance_(given.instance), size_(instance_.graph->size()), has_all_rows_(!given.has_fewer_rows) {
    Weight edges = 0;
    instance_.graph->for_each_pair(
        [&](Vertex, Vertex, Weight weight) { edges += weight == kInfinite ? 0 : cost_apart(weight); });
    constant_ = given.offset + instance_.value(edges);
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
  void for_each_other(Vertex u, Vertex v, Visit visit) const {
    for (Vertex t = 0; t < size_; ++t) {
      if (t != u && t != v) visit(t);
    }
  }

  bool has_row(Vertex centre, Vertex a, Vertex b) const { return is_kept(centre, a) || is_kept(centre, b); }
  // Visits at least each t for which the triangle of u, v and t has a row, in ascending order.
  template <class Visit>
  void for_each_third(Vertex u, Vertex v, Visit visit) const {
    const Graph& graph = *instance_.graph;
    if (is_kept(u, v) || graph.missing() == 0) return for_each_other(u, v, visit);
    std::vector<Arc> listed;
    std::ranges::set_union(graph.arcs(u), graph.arcs(v), std::back_inserter(listed), {}, &Arc::to, &Arc::to);
    for (const Arc& arc : listed) {
      if (arc.to != u && arc.to != v) visit(arc.to);
    }
  }
  // Visits the centre of each row with these two ends.
  template <class Visit>
  void for_each_centre(Vertex u, Vertex v, Visit visit) const {
    for_each_third(u, v, [&](Vertex t) {
      if (has_row(t, u, v)) visit(t);
    });
  }

 private:
  // Whether all rows with this pair at their centre are kept.
  bool is_kept(Vertex u, Vertex v) const { return has_all_rows_ || instance_.graph->weight(u, v) >= 0; }
  std::string ends(Vertex u, Vertex v) const { return suffix_[std::min(u, v)] + suffix_[std::max(u, v)]; }

  const Instance& instance_;
  Vertex size_;
  bool has_all_rows_;
  Decimal constant_;
  std::vector<std::string> suffix_;
};

std::string term(const Decimal& coefficient, const std::string& variable) {
  return (coefficient.mantissa < 0 ? " - " + (-coefficient).short_text() : " + " + coefficient.short_text()) +
         ' ' + variable + '\n';
}

}  // namespace

double triangle_row_count(const IlpModel& model) {
  const Graph& graph = *model.instance.graph;
  const auto pairs_among = [](std::size_t count) {
    return static_cast<double>(count) * (static_cast<double>(count) - 1) / 2;
  };
  double rows = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    std::size_t negative = graph.missing() < 0 ? graph.size() - 1 - graph.arcs(v).size() : 0;
    for (const Arc& arc : graph.arcs(v)) negative += arc.weight < 0 ? 1U : 0U;
    rows += pairs_among(graph.size() - 1) - (model.has_fewer_rows ? pairs_among(negative) : 0);
  }
  return rows;
}

void write_lp(std::ostream& out, const IlpModel& given) {
  const Model model(given);
  out << "\\ Cluster Editing: x_u_v is 1 if u and v are together\nMinimize\n cost:"
      << term(model.constant(), "offset");
  model.for_each_variable([&](Vertex u, Vertex v) { out << term(model.cost(u, v), model.variable(u, v)); });
  out << "Subject To\n one: offset = 1\n";
  model.for_each_variable([&](Vertex u, Vertex v) {
    const std::string own = model.variable(u, v);
    if (!model.fixed_value(u, v).empty())
      out << " f" << own << ": " << own << " = " << model.fixed_value(u, v) << '\n';
    model.for_each_centre(u, v, [&](Vertex t) {
      out << ' ' << model.row(t, u, v) << ": " << model.variable(t, u) << " + " << model.variable(t, v)
          << " - " << own << " <= 1\n";
    });
  });
  for (Vertex v = 0; v < model.sized(); ++v) {
    out << ' ' << model.size_row(v) << ":\n";
    model.for_each_other(v, v, [&](Vertex u) { out << " + " << model.variable(u, v) << '\n'; });
    out << " <= " << model.partners() << '\n';
  }
  out << "Binaries\n offset\n";
  model.for_each_variable([&](Vertex u, Vertex v) { out << ' ' << model.variable(u, v) << '\n'; });
  out << "End\n";
}

void write_mps(std::ostream& out, const IlpModel& given) {
  const Model model(given);
  const auto for_each_row = [&](auto visit) {
    model.for_each_variable([&](Vertex u, Vertex v) {
      model.for_each_centre(u, v, [&](Vertex t) { visit(model.row(t, u, v)); });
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
      std::string ones;
      if (model.has_row(u, v, t)) ones += model.row(u, v, t) + " 1";
      if (model.has_row(v, u, t)) ones += (ones.empty() ? "" : " ") + model.row(v, u, t) + " 1";
      if (!ones.empty()) out << own << ones << '\n';
      if (model.has_row(t, u, v)) out << own << model.row(t, u, v) << " -1\n";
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
