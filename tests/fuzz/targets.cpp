#include "tests/fuzz/targets.hpp"

#include <cmath>
#include <set>
#include <sstream>

#include "io/document.hpp"
#include "io/format_table.hpp"
#include "io/formats/constraints.hpp"
#include "io/records/earlier_clusters.hpp"
#include "io/results/kernel_file.hpp"
#include "io/results/solution_file.hpp"
#include "io/text/input_file.hpp"
#include "kernel/instance/modularity.hpp"
#include "kernel/support/random.hpp"
#include "solver/api/access.hpp"
#include "solver/verify/edit_check.hpp"
#include "solver/verify/exact.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

// A few bytes can declare millions of vertices, which is valid, and too slow to fuzz.
bool declares_a_large_graph(std::string_view text) {
  for (std::size_t at = 0; (at = text.find_first_of("123456789", at)) != std::string_view::npos;) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789", at), text.size());
    const std::uint64_t size = parse_count(text.substr(at, end - at)).value_or(0);
    if (size > 10'000 && size <= kMostVertices && (at == 0 || text[at - 1] != '.')) return true;
    at = end;
  }
  return false;
}

template <class Use>
void with_text(std::string_view bytes, Use use) {
  try {
    Notes notes;
    const std::string text = unpack_and_decode("input", std::string(bytes), notes);
    if (!declares_a_large_graph(text)) use(Text{"input", text});
  } catch (const FileError&) {
    return;
  }
}

// Half the inputs get no options, and the others some that their length picks.
ReadOptions options_for(std::string_view bytes, InputFormat format) {
  ReadOptions options{.format = format};
  if (bytes.size() % 2 == 0) return options;
  Random random(bytes.size());
  unsigned uses = ~0U;
  for (const Format& known : input_formats()) uses = known.id == format ? known.uses : uses;
  const auto picks = [&](Format::Use use, std::size_t one_in) {
    return (uses & use) != 0 && random.below(one_in) == 0;
  };
  if (picks(Format::kDuplicates, 1)) options.duplicates = static_cast<Duplicates>(random.below(8));
  options.skip_empty_weights = picks(Format::kNumbers, 2);
  options.comments = !picks(Format::kComments, 4);
  if (random.below(3) == 0) options.threshold = Decimal::of(45, -2);
  if (options.threshold) options.values = static_cast<Values>(random.below(3));
  if (picks(Format::kHeader, 3)) options.header = random.below(2) == 0;
  if (picks(Format::kNumbers, 4)) options.decimal_mark = ',';
  if (picks(Format::kColumns, 4)) options.columns = {random.below(2) == 0 ? "2" : "2+3", "1", "weight"};
  options.is_network = !options.threshold && random.below(3) == 0;
  if (picks(Format::kNames, 4)) options.names = "label";
  if (picks(Format::kSign, 4)) options.sign = random.below(2) == 0 ? "sign" : "4";
  if (picks(Format::kIds, 4)) options.has_separate_ids = true;
  return options;
}

// The optimum of the weights has to agree with Q as it is computed from the network.
void expect_loops_to_count(const Instance& network) try {
  const Problem problem = Access::problem(std::make_shared<const Instance>(network)).for_modularity();
  const Solution solution = solve(problem, {.threads = 1});
  const Instance& instance = instance_of(problem);
  const double by_cost = instance.modularity->at_most(Access::data(solution).outcome.standing.cost);
  if (instance.rounding_error == 0 && std::abs(by_cost - solution.modularity()) > 1e-9)
    throw std::logic_error("wrong modularity");
} catch (const std::range_error&) {
  return;
}

// What is read and small gets solved, and its edits have to read back.
template <InputFormat Format>
void fuzz_graph(std::string_view bytes) {
  with_text(bytes, [&](const Text& text) {
    Notes notes;
    const auto [instance, names, table] = read_document(text, options_for(bytes, Format), notes);
    if (names.size() > 6) return;
    if (!instance.loops.empty()) expect_loops_to_count(instance);
    const Solution solution =
        solve(Access::problem(std::make_shared<const Instance>(instance)), {.threads = 1});
    if (Access::decimal(solution.cost()) != instance.value(optimum(instance)))
      throw std::logic_error("wrong optimum");
    if (solution.status() != Status::kOptimal) return;
    const Solved solved{*instance.graph, names, Access::data(solution).clusters, {}, {}, {}};
    std::ostringstream edits;
    std::ostringstream csv;
    write_edits(edits, solved);
    write_csv(csv, solved);
    try {
      if (std::get<0>(read_solution({"edits", edits.str()}, names)).size() == solution.edits().size() &&
          std::get<1>(read_solution({"csv", csv.str()}, names)) == solved.clusters.labels()) {
        return;
      }
    } catch (const FileError& error) {
      throw std::logic_error(error.what());
    }
    throw std::logic_error("the solution reads back as another");
  });
}

void fuzz_triangle(std::string_view bytes) {
  fuzz_graph<InputFormat::kCpLib>(bytes);
  fuzz_graph<InputFormat::kJena>(bytes);
}

Document small_document() {
  Notes notes;
  return read_document({"graph", "a b 2\nb c 1\nc d 3\n\"d\" \"e f\" 1\na c -inf\n"}, {}, notes);
}

void fuzz_constraints(std::string_view bytes) {
  with_text(bytes, [](const Text& text) {
    Document document = small_document();
    read_constraints(text, true, document);
    apply_constraints(document.instance);
  });
}

void fuzz_vertices(std::string_view bytes) {
  with_text(bytes, [&](const Text& text) {
    ReadOptions options;
    options.vertices = [&](const Names& known) { return read_table(text, true, known); };
    if (bytes.size() % 2 == 0) options.one_per = "2";
    if (bytes.size() % 3 == 0) options.vertex_column = bytes.size() % 9 == 0 ? "1+2" : "id";
    Notes notes;
    const auto [instance, names, table] = read_document({"graph", "a b 2\nb c 1\n"}, options, notes);
    if (instance.graph->weight(names.find("a").value(), names.find("b").value()) != 2)
      throw std::logic_error("a pair has moved");
    for (std::size_t column = 0; column < table->headings().size(); ++column)
      table->cell(names.size() - 1, column);
  });
}

void fuzz_start(std::string_view bytes) {
  with_text(bytes, [&](const Text& text) {
    Notes notes;
    const Names names = bytes.size() % 2 == 0 ? small_document().names : Names::numbered(5);
    auto [labels, ids] = read_earlier_clusters(text, names, {.has_stated_order = true}, notes);
    std::sort(labels.begin(), labels.end());
    labels.erase(std::unique(labels.begin(), labels.end()), labels.end());
    labels.push_back(SIZE_MAX);
    const std::vector<std::string> kept = inherited_ids(labels, ids);
    if (std::set(kept.begin(), kept.end()).size() < kept.size())
      throw std::logic_error("two clusters have one id");
  });
}

void fuzz_solution(std::string_view bytes) {
  with_text(bytes, [&](const Text& text) {
    const Document document = small_document();
    const auto listed = read_solution(text, bytes.size() % 2 == 0 ? document.names : Names::numbered(5));
    if (listed.index() != 0) return;
    verify::EditCheck check(
        document.instance, [&](Vertex v) { return document.names[v]; }, bytes.size() % 4 < 2);
    try {
      for (const ListedEdit& edit : std::get<0>(listed)) check.edit(edit.u, edit.v);
      if (check.finish() < optimum(document.instance)) throw std::logic_error("edits beat the optimum");
    } catch (const verify::Rejection&) {
      return;
    }
  });
}

// The input of cledit lift: a graph, its kernel, and a solution.
void fuzz_kernel(std::string_view bytes) {
  with_text(bytes, [](const Text& text) {
    const std::array<Text, 3> parts = split_lifting_input(text);
    Notes notes;
    const auto input = std::make_shared<const Instance>(read_document(parts[0], {}, notes).instance);
    const Kernel kernel = Access::kernel(Access::problem(input), read_kernel(parts[1], *input));
    std::vector<std::size_t> labels(kernel.problem().vertex_count());
    for (std::size_t v = 0; v < labels.size(); ++v)
      labels[v] = mix(v + parts[2].content.size()) % labels.size();
    try {
      lift(kernel, labels);
    } catch (const std::invalid_argument&) {
      return;
    }
  });
}

// The first byte picks the problem, and the rest follows the certificate's line "graph".
void fuzz_certificate(std::string_view bytes) {
  if (bytes.empty()) return;
  const auto seed = static_cast<unsigned char>(bytes[0]);
  const Weights weights = kAllWeights[seed % kAllWeights.size()];
  Problem problem =
      seed >= 'a' ? random_sparse_problem(seed, weights, 7) : random_problem(seed, weights, 7, 0.35);
  if (seed >= 224) problem = Problem(7, {{0, 1}, {1, 2, 1 + seed % 3}, {2, 3}, {3, 4}}).for_modularity();
  if (seed >= 192 && seed % 2 == 0) problem = problem.with_cluster_count(seed % 3, 2 + seed / 2 % 2);
  if (seed >= 192 && seed % 4 == 1) problem = problem.with_max_cluster_size(3);
  if (seed < 32) problem = problem.with_groups_apart(random_groups(seed, 7));
  const std::string head =
      "cledit-certificate 4\ngraph 7 " + std::to_string(fingerprint(instance_of(problem)));
  try {
    if (certified_bound(problem, head + std::string(bytes.substr(1))) > optimum(instance_of(problem)))
      throw std::logic_error("the checker accepts a bound above the optimum");
  } catch (const verify::Rejection&) {
    return;
  }
}

}  // namespace

const std::map<std::string, FuzzTarget>& fuzz_targets() {
  using enum InputFormat;
  static const std::map<std::string, FuzzTarget> targets{{"pace", fuzz_graph<kPace>},
                                                         {"detected", fuzz_graph<kDetect>},
                                                         {"triangle", fuzz_triangle},
                                                         {"edge-list", fuzz_graph<kEdgeList>},
                                                         {"matrix", fuzz_graph<kMatrix>},
                                                         {"sif", fuzz_graph<kSif>},
                                                         {"graphml", fuzz_graph<kGraphml>},
                                                         {"constraints", fuzz_constraints},
                                                         {"solution", fuzz_solution},
                                                         {"kernel", fuzz_kernel},
                                                         {"certificate", fuzz_certificate},
                                                         {"matrix-market", fuzz_graph<kMatrixMarket>},
                                                         {"dimacs", fuzz_graph<kDimacs>},
                                                         {"metis", fuzz_graph<kMetis>},
                                                         {"pajek", fuzz_graph<kPajek>},
                                                         {"gml", fuzz_graph<kGml>},
                                                         {"phylip", fuzz_graph<kPhylip>},
                                                         {"blast", fuzz_graph<kBlast>},
                                                         {"mcl", fuzz_graph<kMcl>},
                                                         {"vertices", fuzz_vertices},
                                                         {"start", fuzz_start}};
  return targets;
}

}  // namespace cledit::detail
