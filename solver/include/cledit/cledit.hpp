// cledit: exact Cluster Editing. This header is the whole public interface; docs/library.md is its manual.
//
// Vertices count from 0. A pair of positive weight is an edge, which costs that much to delete. Any other
// pair is a non-edge, which costs minus its weight to insert. Objects are immutable and cheap to copy, and
// any number of threads may use them at once.
#pragma once

#include <boost/graph/graph_traits.hpp>
#include <boost/property_map/property_map.hpp>
#include <boost/range/iterator_range_core.hpp>
#include <boost/unordered_map.hpp>
#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

namespace cledit {

namespace detail {
struct Access;
struct CheckpointData;
struct InputData;
struct Instance;
struct SolutionData;
struct Kernelization;
std::size_t default_memory_limit();
}  // namespace detail

std::string_view version();

// An exact decimal of 18 digits, or an infinity. A magnitude of 1e20 or more is infinite.
class Number {
 public:
  Number() = default;
  template <std::integral Integer>
  Number(Integer value) : Number(parse(std::to_string(value))) {}
  // The shortest decimal that rounds to `value`, so 0.1 is a tenth. NaN throws std::invalid_argument.
  Number(double value);
  Number(float value);
  // Reads "-12.5", "1e-3" or "inf", or throws std::invalid_argument.
  static Number parse(std::string_view text);
  static Number infinity();

  std::string to_string() const;
  double to_double() const;

  Number operator-() const;
  bool operator==(const Number& other) const;
  std::strong_ordering operator<=>(const Number& other) const;

 private:
  friend struct detail::Access;
  std::int64_t mantissa_ = 0;
  std::int16_t exponent_ = 0;
  bool rounded_ = false;
};

std::ostream& operator<<(std::ostream& out, const Number& number);

struct Pair {
  std::size_t u = 0;
  std::size_t v = 0;
  bool operator==(const Pair&) const = default;
};

struct WeightedPair {
  std::size_t u = 0;
  std::size_t v = 0;
  Number weight = 1;
};

class Problem {
 public:
  // Each pair that is not listed weighs `missing`. Self-pairs count only for modularity. Throws
  // std::invalid_argument for a vertex out of range or a pair with two weights, and std::range_error past the
  // limits.
  explicit Problem(std::size_t vertex_count, const std::vector<WeightedPair>& pairs = {},
                   Number missing = -1);

  // A copy with further pairs that must be together or apart. Editing them costs their weight as before.
  Problem with_constraints(const std::vector<Pair>& together, const std::vector<Pair>& apart) const;
  // A copy in which no two vertices of one group share a cluster, such as the records of one source. A plain
  // solve lists only those of their pairs that matter.
  Problem with_groups_apart(const std::vector<std::vector<std::size_t>>& groups) const;

  // A copy whose solutions have from `least` to `most` clusters. Throws std::invalid_argument if `most` is 0
  // or less than `least`.
  Problem with_cluster_count(std::size_t least, std::size_t most) const;
  // A copy in which no cluster has more than `size` vertices. Throws std::invalid_argument for 0. Each of
  // these two throws that for a problem with the other's limit.
  Problem with_max_cluster_size(std::size_t size) const;
  // The problem whose optima are the partitions of greatest modularity of the edges. Its weights and costs
  // are on a scale of its own. Throws std::invalid_argument for negative or infinite listed weights, or
  // without edges.
  Problem for_modularity(Number resolution = 1) const;

  std::size_t vertex_count() const;
  Number weight(std::size_t u, std::size_t v) const;
  // 0 unless the weights had to be rounded to fit; then the most by which that changes any cost.
  Number rounding_error() const;

 private:
  friend struct detail::Access;
  explicit Problem(std::shared_ptr<const detail::Instance> instance) : instance_(std::move(instance)) {}
  std::shared_ptr<const detail::Instance> instance_;
};

// In place of the label of a cluster.
inline constexpr std::size_t kNoCluster = SIZE_MAX;

struct Progress {
  Number cost;
  Number lower_bound;
  std::uint64_t nodes = 0;
  double seconds = 0;
};

struct Update : Progress {
  std::optional<double> seconds_left;  // An estimate, once there is a tree to go by.
  std::string_view technique;          // The one that has just moved the cost or the bound, if any.
  double gap = 1;                      // As Solution::gap().
  std::optional<std::pair<double, double>> modularity;  // Under that objective, Q and its bound.
};

// What one technique has spent in a solve, and how far it has moved the cost and the lower bound.
struct Account {
  std::string name;
  double seconds = 0;      // Summed over the threads.
  std::uint64_t work = 0;  // About the pairs that it has visited.
  Number cost_gain;
  Number bound_gain;
};

// A name that Options::tune takes. The names may change in any release.
struct Tunable {
  std::string name;
  std::string value;  // The default.
  std::string description;
  bool is_switch = false;
};

std::vector<Tunable> tunables();

enum class Bound { kFractional, kDisjoint };

struct Options {
  std::optional<double> time_limit{};  // In seconds.
  std::optional<Number> budget{};      // Ask only for a solution of at most this cost.
  unsigned threads = 0;                // 0: all cores that the process may use.
  std::uint64_t seed = 0;
  Bound bound = Bound::kFractional;
  bool heuristic = false;    // Spend the time on the solution, not on the proof.
  bool certificate = false;  // Keep the proof for Solution::write_certificate.
  // In bytes, for the matrices and packings of the search: 2 GiB, or half of what a container allows.
  std::size_t memory_limit = detail::default_memory_limit();
  std::stop_token stop{};
  // Called up to ten times a second, on any thread of the solve but never on two at once.
  std::function<void(const Progress&)> progress{};
  // A label for each vertex, such as those of a similar problem's solution, or kNoCluster for one that is
  // new. The solution differs from it only where that gains, unless there is a cluster count.
  std::vector<std::size_t> start{};
  // Like `progress`, and also called whenever the cost or the bound moves.
  std::function<void(const Update&)> watch{};
  // Such as {{"prices", "off"}}. An unknown name is ignored, and a bad value throws std::invalid_argument.
  std::map<std::string, std::string> tune{};
  // Stop once Solution::gap() is at most this, from 0 to 1. It does not go with a budget.
  double gap = 0;
};

enum class Status {
  kOptimal,     // The solution is proven cheapest.
  kFeasible,    // There is a solution, within the budget if one is set.
  kInfeasible,  // It is proven that there is none, or none within the budget.
  kUnknown,     // The budget or cluster count is undecided, after a stop or through rounding.
};

struct Edit {
  std::size_t u = 0;  // The lesser vertex.
  std::size_t v = 0;
  bool is_insertion = false;
  bool operator==(const Edit&) const = default;
};

// The best move of one vertex while all others stay. Moving several at once may cost less.
struct Margin {
  Number rise;  // Of the cost. It is infinite if no such move gives a solution.
  std::size_t cluster =
      kNoCluster;  // The index of the cluster that it would join; with none it would be alone.
};

// How a solution differs from an earlier clustering.
struct Changes {
  // For each cluster, the label of the earlier one that it overlaps most, or kNoCluster. No label comes
  // twice.
  std::vector<std::size_t> earlier;
  std::size_t moved = 0;  // The vertices whose label has changed.
  std::size_t added = 0;  // Those that had none.
  // Of the earlier clustering, with the added vertices alone. It is infinite if that is no solution.
  Number cost;
  double gap = 1;                    // As Solution::gap(), between that and the solution's bound.
  std::optional<double> modularity;  // Its Q, under that objective.
};

// Verified against its problem. Unless the status is kOptimal or kFeasible, it has no clusters or edits,
// and its cost is infinite.
class Solution {
 public:
  Status status() const;
  Number cost() const;
  Number lower_bound() const;
  // The share of the cost that is not proven. Under modularity, how far the bound is above Q, as a share of
  // Q.
  double gap() const;
  // Members ascend, and clusters come in the order of their first members.
  std::vector<std::vector<std::size_t>> clusters() const;
  // For each vertex, the index of its cluster.
  std::vector<std::size_t> labels() const;
  // In ascending order, free insertions included.
  std::vector<Edit> edits() const;
  // Without the insertions that cost nothing, which can outnumber the listed pairs by far.
  std::vector<Edit> paid_edits() const;
  // For each cluster, the first member with the greatest weight to the others.
  std::vector<std::size_t> representatives() const;
  // For each vertex.
  std::vector<Margin> margins() const;
  // `earlier` is as Options::start. Throws std::invalid_argument without a solution, or a label for each
  // vertex.
  Changes changes_since(const std::vector<std::size_t>& earlier) const;
  // Q, and what no partition exceeds. They throw std::logic_error unless this solves a for_modularity()
  // problem.
  double modularity() const;
  double modularity_bound() const;
  // If infinite weights or constraints contradict each other: a chain of vertices that must be together,
  // whose two ends must be apart. Or more such vertices than a cluster may have.
  std::vector<std::size_t> contradiction() const;
  // Of the solve that found it: the search nodes, each technique that ran, whether it ended for lack of
  // memory, and if it was stopped, how long the proof might still take.
  std::uint64_t nodes() const;
  std::vector<Account> techniques() const;
  bool ran_out_of_memory() const;
  std::optional<double> seconds_left() const;
  // Throws std::logic_error unless Options::certificate was set, and std::system_error if the proof was lost
  // because TMPDIR or the memory filled up.
  void write_certificate(std::ostream& out) const;

 private:
  friend struct detail::Access;
  explicit Solution(std::shared_ptr<const detail::SolutionData> data) : data_(std::move(data)) {}
  std::shared_ptr<const detail::SolutionData> data_;
};

Solution solve(const Problem& problem, const Options& options = {});

// Solves `count` problems on the same vertices, such as one input under several thresholds, each from the
// solution before and from Options::start, which wins the ties. It holds one problem at a time, and they
// share the time limit. If time is left at the end, those that ran out of it are made and solved once more,
// and visited again unless that gave a dearer solution. Returns how many were started before the stop, which
// is at least one.
std::size_t sweep(std::size_t count, const std::function<Problem(std::size_t)>& make_problem,
                  const std::function<void(std::size_t, const Solution&)>& visit,
                  const Options& options = {});

// Clusterings that differ only by joining parts with no edge between them count once.
struct Optima {
  std::uint64_t listed = 0;
  bool is_complete = false;  // All were listed.
  std::string count;         // Of those that are known, in decimal digits, since it can be huge.
  bool is_count_exact = false;
  // The groups of two or more vertices that share a cluster in all that are known.
  std::vector<std::vector<std::size_t>> always_together;
};

// Visits `optimum` and then the other optimal solutions, `most` in all, each as soon as it is found. Heeds
// the time limit, stop, seed and memory limit of `options`. Throws std::invalid_argument unless `optimum` is
// proven, of a problem without a limit on the number or size of clusters.
Optima list_optima(const Solution& optimum, const std::function<void(const Solution&)>& visit,
                   std::uint64_t most = UINT64_MAX, const Options& options = {});

enum class Rules { kPaper, kAll };

// opt(input) = offset() + opt(problem()).
class Kernel {
 public:
  Problem problem() const;
  Number offset() const;

 private:
  friend struct detail::Access;
  Kernel(Problem input, std::shared_ptr<const detail::Kernelization> data)
      : input_(std::move(input)), data_(std::move(data)) {}
  Problem input_;
  std::shared_ptr<const detail::Kernelization> data_;
};

// Rules::kAll also removes the components that it solves under `options`, within 10 seconds if they set no
// time limit. Throws std::domain_error if the problem has no solution, and std::invalid_argument if it limits
// the number or size of clusters or is one of modularity.
Kernel kernelize(const Problem& problem, Rules rules = Rules::kPaper, const Options& options = {});

// Turns a solution of kernel.problem() into one of the input that costs at most kernel.offset() more.
// Vertices with equal labels share a cluster. Throws std::invalid_argument for what is no such solution.
Solution lift(const Kernel& kernel, const std::vector<std::size_t>& labels);
// Lifts the lower bound too, so an optimal solution stays optimal.
Solution lift(const Kernel& kernel, const Solution& solution);

// A solution or a certificate does not hold.
class Rejection : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// What the checker has confirmed of a certificate.
class Proof {
 public:
  // What the solve said of its run.
  Status claim() const { return claim_; }
  // No solution costs less.
  Number lower_bound() const { return lower_bound_; }

 private:
  friend struct detail::Access;
  Proof(Problem problem, Status claim, Number lower_bound)
      : problem_(std::move(problem)), claim_(claim), lower_bound_(lower_bound) {}
  Problem problem_;
  Status claim_;
  Number lower_bound_;
};

// Replays a certificate, with none of the solver's code. Throws Rejection, or std::runtime_error for what is
// no certificate of a known version. Their messages start with the number of the line.
Proof check_certificate(const Problem& problem, std::istream& certificate);

// The solution in which vertices with equal labels share a cluster. It is optimal if `proof`, which is of
// this very problem, reaches its cost. Throws Rejection if it breaks an infinite weight, a constraint or a
// limit on clusters.
Solution verify(const Problem& problem, const std::vector<std::size_t>& labels,
                const std::optional<Proof>& proof = {});

// ---- From here to make_problem(), a program links cledit::files, and so needs Expat, zlib and utf8proc.

// The input options of the command line, by their names: {{"threshold", "0.5"}, {"values", "distance"}}.
using ReadOptions = std::map<std::string, std::string>;

// An earlier clustering from a file.
struct Start {
  std::vector<std::size_t>
      labels;  // For Options::start and Solution::changes_since(). Each is an index of `ids`.
  std::vector<std::string>
      ids;  // What the file calls the clusters. One is empty for a vertex that was noise.
  std::vector<std::string> assumptions;
  std::vector<std::string> warnings;

  // For each cluster of the later solution, the id that it keeps or a new one.
  std::vector<std::string> ids_after(const Changes& changes) const;
};

// A problem with the names of its vertices. Bad options throw std::invalid_argument, and bad input
// std::runtime_error, whose message names the file, the line and the cause.
class Input {
 public:
  // Reads any format of the command line. "-" is standard input.
  explicit Input(const std::string& path, const ReadOptions& options = {}, const std::stop_token& stop = {});
  // Weighs pairs as if an edge list held them, or a file of the "format" matrix. The vertices are named by
  // their numbers from 1, but messages use `name`.
  Input(std::size_t vertex_count, const std::vector<WeightedPair>& pairs, const ReadOptions& options,
        const std::function<std::string(std::size_t)>& name);

  Problem problem() const;
  std::string name(std::size_t vertex) const;
  std::optional<std::size_t> find(std::string_view name) const;
  // The other columns of the table that the option "vertices" names. A column has a cell for each vertex.
  std::vector<std::string> headings() const;
  std::vector<std::string> column(std::size_t index) const;
  // What was assumed of the input, and where that may be wrong. Show the warnings to the user.
  const std::vector<std::string>& assumptions() const;
  const std::vector<std::string>& warnings() const;
  // Reads what --start takes.
  Start read_start(const std::string& path) const;
  // The same values under another threshold. It needs the option "keep-values".
  Input with_threshold(Number threshold) const;

 private:
  friend struct detail::Access;
  explicit Input(std::shared_ptr<const detail::InputData> data) : data_(std::move(data)) {}
  std::shared_ptr<const detail::InputData> data_;
};

// A file that keeps the state of a solve (docs/long-runs.md). No other Checkpoint can have it while this one
// lives.
class Checkpoint {
 public:
  // It is written after so many seconds, and at the end. `warn` is told if that fails, and the solve goes on.
  // Throws std::runtime_error if the file is in use or cannot be written.
  explicit Checkpoint(const std::string& path, double every = 600,
                      std::function<void(const std::string&)> warn = {});

 private:
  friend struct detail::Access;
  std::shared_ptr<const detail::CheckpointData> data_;
};

// Goes on from the checkpoint if its file exists. Throws std::runtime_error if that is damaged or of another
// solve.
Solution solve(const Problem& problem, const Options& options, const Checkpoint& checkpoint);

// check_certificate() on a file, gzipped or not. A stop throws std::runtime_error.
Proof check_certificate(const Problem& problem, const std::string& path, const std::stop_token& stop = {});

// Draws the adjacency matrix as SVG, ordered by cluster. Without a different name for each vertex, they are
// numbered.
void write_plot(std::ostream& out, const Solution& solution, const std::vector<std::string>& names = {});

template <class Graph>
concept BoostGraph = requires(const Graph& graph) {
  vertices(graph);
  source(*edges(graph).first, graph);
};

// Vertex i is the i-th of vertices(graph). Each edge gives a pair, of any sign, and its direction is ignored.
template <BoostGraph Graph, class WeightMap = boost::static_property_map<int>>
Problem make_problem(const Graph& graph, WeightMap weights = WeightMap(1), Number missing = -1) {
  boost::unordered_map<typename boost::graph_traits<Graph>::vertex_descriptor, std::size_t> index;
  for (const auto& vertex : boost::make_iterator_range(vertices(graph))) index.emplace(vertex, index.size());
  std::vector<WeightedPair> pairs;
  for (const auto& edge : boost::make_iterator_range(edges(graph))) {
    pairs.push_back({index.at(source(edge, graph)), index.at(target(edge, graph)), get(weights, edge)});
  }
  return Problem(index.size(), pairs, missing);
}

template <BoostGraph Graph>
Solution solve(const Graph& graph, const Options& options = {}) {
  return solve(make_problem(graph), options);
}

template <BoostGraph Graph, class WeightMap>
requires(!std::same_as<WeightMap, Options>) Solution
    solve(const Graph& graph, WeightMap weights, const Options& options = {}) {
  return solve(make_problem(graph, weights), options);
}

}  // namespace cledit
