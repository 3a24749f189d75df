// The ILP baseline: Cbc on the triangle model of each component, with the rows added lazily.
// It takes the file, --time-limit, --output, --report and the input options of cledit solve.
// Its status is Cbc's opinion in floating point, and no proof.
#include <CbcModel.hpp>
#include <CglCutGenerator.hpp>
#include <CglZeroHalf.hpp>
#include <OsiClpSolverInterface.hpp>
#include <iostream>

#include "io/results/json.hpp"
#include "io/results/solution_file.hpp"
#include "kernel/reduction.hpp"
#include "kernel/support/random.hpp"
#include "solver/cli/outputs.hpp"
#include "solver/cli/parsing.hpp"

namespace cledit::detail::cli {
namespace {

constexpr double kTolerance = 1e-4;

int column(Vertex u, Vertex v) {
  return static_cast<int>(std::max(u, v) * (std::max(u, v) - 1) / 2 + std::min(u, v));
}

class Triangles : public CglCutGenerator {
 public:
  explicit Triangles(Vertex size) : size_(size) {}

  CglCutGenerator* clone() const override { return new Triangles(*this); }
  void generateCuts(const OsiSolverInterface& lp, OsiCuts& cuts, const CglTreeInfo /*info*/) override {
    separate(lp.getColSolution(), cuts);
  }

  // For each pair of ends, the row that is violated most. The scan for it starts at a different centre each
  // time, which spreads ties.
  void separate(const double* x, OsiCuts& cuts) {
    for (Vertex b = 1; b < size_; ++b) {
      for (Vertex a = 0; a < b; ++a) {
        double most = 1 + x[column(a, b)] + kTolerance;
        Vertex best = kNoVertex;
        const Vertex start = random_.below(size_);
        for (Vertex i = 0; i < size_ && most < 2; ++i) {
          const Vertex centre = start + i < size_ ? start + i : start + i - size_;
          if (centre == a || centre == b || x[column(centre, a)] + x[column(centre, b)] <= most) continue;
          most = x[column(centre, a)] + x[column(centre, b)] + kTolerance;
          best = centre;
        }
        if (best != kNoVertex) cuts.insert(row(best, a, b));
      }
    }
  }

 private:
  static OsiRowCut row(Vertex centre, Vertex a, Vertex b) {
    const std::array columns{column(centre, a), column(centre, b), column(a, b)};
    const std::array values{1.0, 1.0, -1.0};
    OsiRowCut cut;
    cut.setRow(3, columns.data(), values.data(), false);
    cut.setUb(1);
    cut.setGloballyValid();
    return cut;
  }

  Vertex size_;
  Random random_{0};
};

class Baseline {
 public:
  Baseline(const Graph& graph, const Stop& stop) : size_(graph.size()), stop_(stop), triangles_(size_) {
    std::vector<double> costs;
    std::vector<double> upper;
    for (Vertex v = 1; v < size_; ++v) {
      for (Vertex u = 0; u < v; ++u) {
        upper.push_back(graph.weight(u, v) == kForbidden ? 0 : 1);
        costs.push_back(-upper.back() * static_cast<double>(graph.weight(u, v)));
      }
    }
    const std::vector<CoinBigIndex> starts(costs.size() + 1);
    lp_.loadProblem(static_cast<int>(costs.size()), 0, starts.data(), nullptr, nullptr, nullptr, upper.data(),
                    costs.data(), nullptr, nullptr);
    for (int i = 0; i < lp_.getNumCols(); ++i) lp_.setInteger(i);
    lp_.messageHandler()->setLogLevel(0);
  }

  // Cbc may settle on a point that breaks a row which it has not seen. Then that row is added, and it starts
  // again.
  std::optional<Clustering> solve(std::uint64_t& nodes) {
    for (lp_.initialSolve(); solve_relaxation();) {
      CbcModel model(lp_);
      CglZeroHalf zero_half;
      model.addCutGenerator(&triangles_, 1, "triangles", true, true);
      model.addCutGenerator(&zero_half, -1, "zero-half");
      model.setLogLevel(0);
      model.setMaximumSeconds(seconds_left());
      model.setUseElapsedTime(true);
      model.branchAndBound();
      nodes += static_cast<std::uint64_t>(model.getNodeCount());
      if (stop_.reached() || !model.isProvenOptimal()) break;
      if (!add_violated_rows(model.bestSolution())) return clustering(model.bestSolution());
    }
    return std::nullopt;
  }

 private:
  double seconds_left() const { return stop_.deadline() - seconds_now(); }

  bool add_violated_rows(const double* x) {
    OsiCuts cuts;
    triangles_.separate(x, cuts);
    std::vector<const OsiRowCut*> rows(static_cast<std::size_t>(cuts.sizeRowCuts()));
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = cuts.rowCutPtr(static_cast<int>(i));
    if (!rows.empty()) lp_.applyRowCuts(cuts.sizeRowCuts(), rows.data());
    return !rows.empty();
  }

  bool solve_relaxation() {
    while (!stop_.reached()) {
      lp_.getModelPtr()->setMaximumWallSeconds(seconds_left());
      lp_.resolve();
      if (!lp_.isProvenOptimal()) return false;
      if (!add_violated_rows(lp_.getColSolution())) return true;
    }
    return false;
  }

  Clustering clustering(const double* x) const {
    Clustering labels = singletons(size_);
    for (Vertex v = 1; v < size_; ++v) {
      for (Vertex u = 0; u < v; ++u) labels[v] = x[column(u, v)] > 0.5 ? labels[u] : labels[v];
    }
    return labels;
  }

  Vertex size_;
  Stop stop_;
  Triangles triangles_;
  OsiClpSolverInterface lp_;
};

std::optional<Clustering> solve_components(const Graph& graph, const Stop& stop, std::uint64_t& nodes) {
  const Clusters parts(components(graph));
  Clustering labels = parts.labels();
  for (Vertex part = 0; part < parts.count(); ++part) {
    const Graph component = graph.induced(parts[part], parts.positions());
    const std::optional<Clustering> solved =
        component.size() < 3 ? Clustering(component.size(), 0) : Baseline(component, stop).solve(nodes);
    if (!solved) return std::nullopt;
    for (Vertex i = 0; i < component.size(); ++i) labels[parts[part][i]] = parts[part][(*solved)[i]];
  }
  return labels;
}

int run(const Arguments& arguments) {
  const Stop stop({}, seconds_now() + std::min(arguments.solving.time_limit.value_or(1e9), 1e9));
  const Outputs outputs(arguments);
  Report report;
  const Input input = load_input(arguments, report.notes);
  const ConstrainedGraph constrained = apply_constraints(input.instance());
  refuse_contradiction({constrained.contradiction.begin(), constrained.contradiction.end()}, input);
  Reduction reduction(constrained.graph);
  merge_inseparable(reduction, constrained);

  const std::optional<Clustering> labels = solve_components(reduction.graph(), stop, report.nodes);
  report.status = labels ? "optimal" : "unknown";
  report.cost = Decimal::infinity();
  if (labels) {
    const Graph& graph = *input.instance().graph;
    const Clusters clusters(reduction.lift(*labels));
    report.cost = report.bound = input.instance().value(cost_of(graph, clusters.labels()));
    outputs.write([&](std::ostream& out) { write_edits(out, {graph, input.names, clusters, {}, {}, {}}); });
  }
  report.seconds = outputs.seconds();
  if (const auto& file = outputs.report()) file->write([&](std::ostream& out) { write_report(out, report); });
  return labels ? 0 : 3;
}

}  // namespace
}  // namespace cledit::detail::cli

int main(int argc, char** argv) {
  try {
    const cledit::detail::cli::Arguments arguments =
        cledit::detail::cli::parse_arguments({argv + 1, argv + argc});
    if (arguments.message.empty()) return cledit::detail::cli::run(arguments);
    std::cout << "Usage: cledit-cbc [FILE] [--time-limit SECONDS] [--output EDITS] [--report FILE] [INPUT "
                 "OPTIONS]\n";
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "cledit-cbc: " << error.what() << '\n';
    return 2;
  }
}
