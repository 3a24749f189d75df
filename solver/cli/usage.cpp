#include "solver/cli/usage.hpp"

#include <algorithm>
#include <boost/program_options/value_semantic.hpp>
#include <sstream>

#include "io/format_table.hpp"

namespace cledit::detail::cli {
namespace {

namespace po = boost::program_options;

constexpr unsigned kLineLength = 100;

constexpr std::string_view kSolveText =
    R"(Finds the cheapest edge insertions and deletions that leave disjoint cliques, and proves them cheapest.
Reads FILE, or standard input, and prints one edited pair a line.

Other commands, each with its own --help:
  cledit verify GRAPH EDITS           check a solution, and its certificate
  cledit kernel [FILE]                print the reduced instance
  cledit lift [GRAPH KERNEL EDITS]    turn a solution of the kernel into one of the graph
  cledit export-ilp FILE -o MODEL     write the triangle ILP

Examples:
  cledit < graph.gr
  cledit scores.csv --threshold 0.5 --output clusters.csv --plot clusters.svg
  cledit graph.gr --time-limit 60 --certificate proof.txt --output edits.txt
  cledit graph.gr --budget 100

Exit status: 0 answered with proof, 1 no solution exists, 2 bad input or usage, 3 stopped before a proof.
)";

constexpr std::string_view kVerifyText =
    R"(Checks that EDITS, as pairs or as the CSV of vertex and cluster, make GRAPH a cluster graph, and prints
their cost. Give the input options that the solve had. A certificate that refutes a budget needs no EDITS.

Example:
  cledit verify graph.gr edits.txt --certificate proof.txt

Exit status: 0 confirmed, 1 rejected, 2 bad input or usage, 3 valid, but the certificate leaves a gap.
)";

constexpr std::string_view kKernelText = R"(Prints d and a reduced instance G' with opt(G) = opt(G') + d.

Example:
  cledit kernel graph.gr --rules all --output kernel.gr
)";

constexpr std::string_view kLiftText =
    R"(Turns a solution of a kernel into one of its graph that costs at most d more. Reads the three as files,
or as one input with a line '#' between them. Give the input options that the kernel had.

Example:
  cledit kernel.gr | cledit lift graph.gr kernel.gr -
)";

constexpr std::string_view kExportText =
    R"(Writes the triangle ILP, whose optimum is the edit cost. MODEL ends in .lp or .mps, and perhaps .gz.

Example:
  cledit export-ilp graph.gr --kernel --output model.lp
)";

po::typed_value<std::string>* value(const char* name) { return po::value<std::string>()->value_name(name); }

po::options_description input_options() {
  po::options_description options("Input", kLineLength);
  std::string formats;
  for (const Format& format : input_formats())
    formats += (formats.empty() ? "" : ", ") + std::string(format.name);
  formats += " (default: detect)";
  auto add = options.add_options();
  add("format", value("NAME"), formats.c_str());
  add("threshold", value("T"), "a similarity s weighs s - T, and an unlisted pair -T");
  add("values", value("KIND"),
      "similarity (default); distance, where v weighs T - v; or e-value, where v weighs log10 T - log10 v");
  add("missing", value("W"), "the weight of an unlisted pair (default: -1, or 0 if any weight is negative)");
  add("constraints", value("FILE"), "rows of two names and 'together' or 'apart'");
  add("vertices", value("FILE"),
      "the table of all vertices; it sets their order, and csv carries its other columns along");
  add("vertex-column", value("COLUMN"),
      "the column of that table with the names (default: the one that has those of the graph)");
  add("one-per", value("COLUMN"),
      "no two vertices with the same value in this column of that table share a cluster");
  add("duplicates", value("RULE"),
      "for a pair with several weights: first, last, min, max, mean, median or sum");
  add("loops", value("RULE"),
      "count or ignore self-loops in modularity (default: count, but not in a table)");
  add("empty-weight", value("W"), "the value of an empty or NaN weight, or 'skip'");
  add("delimiter", value("NAME"), "comma, semicolon, tab, space, or one character");
  add("decimal-mark", value("NAME"), "point or comma");
  add("header", value("yes|no"), "whether a table has a header or a line of counts");
  add("columns", value("A,B[,W]"),
      "the columns of an edge list, by number or name, with A+B for a name of two columns; for GraphML, GML "
      "and NetworkX, the weight attribute; for Pajek, the relations");
  add("ids", value("RULE"),
      "shared (default), or separate if the two columns of names are ids of two tables");
  add("sign", value("COLUMN"), "multiply each value by the sign in this column or attribute; or none");
  add("names", value("ATTRIBUTE"), "for GraphML and GML, the attribute that names the vertices");
  add("no-comments", "read rows that start with #, % or // as data");
  return options;
}

}  // namespace

std::span<const Usage> usages() {
  static const std::vector<Usage> all{
      {Command::kSolve, "solve", "[FILE]", {0, 1}, kSolveText},
      {Command::kVerify, "verify", "GRAPH EDITS", {1, 2}, kVerifyText},
      {Command::kKernel, "kernel", "[FILE]", {0, 1}, kKernelText},
      {Command::kLift, "lift", "[FILE | GRAPH KERNEL EDITS]", {0, 1, 3}, kLiftText},
      {Command::kExportIlp, "export-ilp", "[FILE] --output MODEL", {0, 1}, kExportText}};
  return all;
}

po::options_description options_of(Command command) {
  using enum Command;
  po::options_description options("Options", kLineLength);
  const auto add = [&](std::initializer_list<Command> commands, const char* name, const char* value_name,
                       const char* help) {
    if (std::find(commands.begin(), commands.end(), command) == commands.end()) return;
    if (value_name == nullptr) {
      options.add_options()(name, help);
    } else {
      options.add_options()(name, value(value_name), help);
    }
  };
  add({kKernel, kExportIlp}, "rules", "paper|all",
      "the kernel rule of Cao and Chen alone (default), or all reductions and the components solved in time");
  add({kExportIlp}, "kernel", nullptr, "export the reduced instance, with its offset");
  add({kExportIlp}, "fewer-rows", nullptr,
      "leave out the rows that no optimum needs, which are most in a sparse graph");
  add({kExportIlp}, "max-rows", "N", "refuse a model with more rows (default: 20000000)");
  add({kSolve}, "time-limit", "SECONDS", "stop after this time, and print the best solution so far");
  add({kKernel, kExportIlp}, "time-limit", "SECONDS",
      "the time for solving components under --rules all (default: 10)");
  add({kSolve}, "gap", "G", "stop once the proven gap is at most G, such as 0.01 or 1%");
  add({kSolve}, "budget", "K", "find any solution of cost at most K, or prove that there is none");
  add({kSolve}, "thresholds", "FROM:TO:STEP",
      "solve under each of these thresholds, or under a list separated by commas");
  add({kSolve}, "solutions", "N|all", "list up to N optimal clusterings");
  add({kSolve, kVerify}, "clusters", "K", "a solution has exactly K clusters");
  add({kSolve, kVerify}, "max-clusters", "K", "a solution has at most K clusters");
  add({kSolve, kVerify, kExportIlp}, "max-cluster-size", "N", "no cluster has more than N vertices");
  add({kSolve, kVerify}, "objective", "NAME", "editing (default), or modularity");
  add({kSolve, kVerify}, "resolution", "R",
      "the resolution of modularity; a higher one gives smaller clusters (default: 1)");
  add({kSolve}, "start", "FILE",
      "an earlier clustering: start from it, keep its ids, and say how good it was");
  add({kSolve}, "heuristic", nullptr, "spend the time on the solution, and exit 0 when stopped");
  add({kSolve}, "require-optimal", nullptr, "print no edits if stopped before a proof");
  add({kSolve}, "bound", "NAME", "fractional (default), or disjoint for the textbook algorithm");
  add({kSolve, kKernel, kExportIlp}, "threads", "N",
      "the number of threads (default: all cores that the process may use)");
  add({kSolve, kKernel, kExportIlp}, "seed", "N",
      "the random seed; a run on one thread repeats exactly (default: 0)");
  add({kSolve, kKernel, kExportIlp}, "memory-limit", "SIZE",
      "the memory of the search, in MiB or with K, M, G or T (default: 2G, or half of a container's)");
  add({kSolve, kKernel, kLift, kExportIlp}, "output,o", "FILE", "write here, gzipped if it ends in .gz");
  add({kSolve, kLift}, "output-format", "NAME",
      "edits, clusters, csv, json, graphml or dot (default: by extension, else edits)");
  add({kSolve}, "representatives", nullptr, "mark the most central member of each cluster, in csv and json");
  add({kSolve}, "margins", nullptr, "give the cost of the best single move of each vertex, in csv and json");
  add({kSolve, kLift}, "no-free-edits", nullptr, "leave out the insertions that cost nothing");
  add({kVerify}, "no-free-edits", nullptr, "take the insertions that cost nothing as given");
  add({kSolve, kLift}, "plot", "FILE.svg", "draw the adjacency matrix, ordered by cluster");
  add({kSolve}, "report", "FILE", "write status, cost, bound and statistics as JSON");
  add({kSolve}, "certificate", "FILE", "write a proof that cledit verify can check");
  add({kSolve}, "checkpoint", "FILE", "keep the state of the solve here, and resume from it");
  add({kSolve}, "checkpoint-every", "SECONDS", "the time between two checkpoints (default: 600)");
  add({kVerify}, "budget", "K", "exit 0 only if the certificate rules out every cost of at most K");
  add({kVerify}, "certificate", "FILE", "replay this proof");
  add({kSolve}, "verbose,v", nullptr,
      "show which technique moves the cost or the bound, and what each has spent");
  add({kSolve, kKernel, kExportIlp}, "tune", "NAME=VALUE",
      "switch a technique on or off, or set a parameter; --tune help lists them");
  options.add_options()("quiet,q", "print no summary or progress")("help,h", "show this help")(
      "version", "show the version");
  return options.add(input_options());
}

std::string help_for(const Usage& usage) {
  std::ostringstream help;
  help << "Usage: cledit " << (usage.command == Command::kSolve ? "[solve]" : usage.name) << ' '
       << usage.operands << " [OPTIONS]\n\n"
       << usage.text << '\n'
       << options_of(usage.command);
  return help.str();
}

}  // namespace cledit::detail::cli
