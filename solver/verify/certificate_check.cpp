#include "solver/verify/certificate_check.hpp"

#include <algorithm>
#include <numeric>

#include "solver/verify/certificate_reader.hpp"
#include "solver/verify/reduction_check.hpp"

namespace cledit::detail::verify {
namespace {

constexpr std::size_t kMostNestedParts = 64;
constexpr std::size_t kLongestConflict = 1000;
constexpr Weight kLargest = std::numeric_limits<Weight>::max();

// A stretch of the proof that ends in a bound: all of it, a part, or the merge side of a branch.
// Throughout it, the optimum at its start is at least `proven`, and at least the lesser of `set_aside` and
// the optimum of the graph as it stands, what is paid included.
struct Block {
  Pair branch{kNoVertex, kNoVertex};
  Wide proven = 0;
  Wide set_aside = kInfinite;

  bool is_branch() const { return branch.u != kNoVertex; }
};

// Every cost is a multiple of this.
Weight divisor_of(const Graph& graph) {
  Weight divisor = 0;
  const auto take = [&](Weight weight) {
    divisor = std::abs(weight) == kInfinite ? divisor : std::gcd(divisor, weight);
  };
  take(graph.missing());
  graph.for_each_pair([&](Vertex, Vertex, Weight weight) { take(weight); });
  return std::max<Weight>(divisor, 1);
}

class Replay {
 public:
  Replay(const Instance& instance, CertificateReader& in)
      : in_(in), divisor_(divisor_of(*instance.graph)), blocks_(1) {
    graphs_.emplace_back(instance, divisor_);
  }

  Weight run() {
    for (in_.next_line(); step(std::string(in_.word()));) in_.next_line();
    require(blocks_.size() == 1, "a branch or part is left open");
    require(in_.at_end_of_file(), "something follows qed");
    conclude(0);
    const Wide bound = times(static_cast<Weight>(blocks_.back().proven), divisor_);
    return static_cast<Weight>(std::min<Wide>(bound, kInfinite));
  }

 private:
  ProofGraph& graph() { return graphs_.back(); }

  // Returns whether the proof goes on.
  bool step(const std::string& word) {
    const bool follows_packing = std::exchange(follows_packing_, word == "packing");
    if (word == "packing") {
      conclude(read_packing());
    } else if (word == "fix") {
      require(follows_packing, "fix does not follow a packing");
      fix(in_.number<Weight>(0, kInfinite));
    } else if (word == "twins") {
      merge_twins(graph(), read_group());
    } else if (word == "neighbourhood") {
      merge_neighbourhood(graph(), read_vertex());
    } else if (word == "heavy") {
      read_heavy();
    } else if (word == "isolate") {
      read_isolation();
    } else if (word == "renumber") {
      renumber();
    } else if (word == "part") {
      open_part(read_group());
    } else if (word == "branch") {
      open_branch(read_group());
    } else if (word == "end") {
      close_block();
    } else {
      require(word == "qed", "the step is unknown");
    }
    return word != "qed";
  }

  // The graph as it stands costs at least `beyond_paid`.
  void conclude(Wide beyond_paid) {
    Block& block = blocks_.back();
    block.proven = std::max(block.proven, std::min(block.set_aside, plus(graph().paid(), beyond_paid)));
  }

  void set_aside(Wide bound) { blocks_.back().set_aside = std::min(blocks_.back().set_aside, bound); }

  void fix(Weight target) {
    require(graph().id_count() <= kMostDenseGroup, "the graph is too large for fix");
    set_aside(plus(graph().paid(), target));
    packing_check_.fix(graph(), packing_, target);
  }

  void renumber() {
    require(!blocks_.back().is_branch(), "renumber stands inside a branch");
    ProofGraph renumbered(graph(), graph().vertices());
    renumbered.pay(graph().paid());
    graph() = std::move(renumbered);
  }

  void open_part(const Group& part) {
    require(graphs_.size() <= kMostNestedParts, "parts nest too deeply");
    graphs_.push_back(detach(graph(), part));
    blocks_.emplace_back();
  }

  void open_branch(const Group& pair) {
    require(pair.size() == 2, "a branch takes two vertices");
    blocks_.push_back({{pair[0], pair[1]}});
    graph().save();
    graph().merge(pair);
  }

  void close_block() {
    require(blocks_.size() > 1, "end closes nothing");
    conclude(0);
    const Block closed = blocks_.back();
    blocks_.pop_back();
    if (closed.is_branch()) {
      graph().restore();
      graph().forbid(closed.branch.u, closed.branch.v);
      set_aside(closed.proven);
    } else {
      graphs_.pop_back();
      graph().pay(closed.proven);
    }
  }

  Entry read_entry() {
    const auto number = in_.number<Weight>(-Weight{graph().id_count()}, graph().id_count());
    const auto v = static_cast<Vertex>(std::abs(number) - 1);
    require(graph().has(v), "the vertex is not in the graph");
    return {v, number < 0 ? -1 : 1};
  }

  Vertex read_vertex() {
    const Entry entry = read_entry();
    require(entry.sign > 0, "a vertex is negative");
    return entry.vertex;
  }

  Group read_group() {
    Group group{read_vertex()};
    while (!in_.at_end_of_line()) {
      group.push_back(read_vertex());
      require(group.end()[-2] < group.back(), "the vertices do not ascend");
    }
    return group;
  }

  void read_heavy() {
    const Vertex u = read_vertex();
    Group others;
    while (!in_.at_end_of_line()) others.push_back(read_vertex());
    forbid_heavy(graph(), u, others);
  }

  void read_isolation() {
    const Group cluster = read_group();
    in_.next_line();
    require(in_.word() == "packing", "isolate lacks its packing");
    const Wide packed = read_packing();
    isolate(graph(), cluster, packing_, packed);
  }

  // Returns its bound.
  Wide read_packing() {
    packing_.shift = in_.number(0, 62);
    packing_.conflicts.clear();
    packing_.entries.clear();
    for (auto count = in_.number<Weight>(0, kLargest); count > 0; --count) {
      in_.next_line();
      Conflict conflict{in_.number<Weight>(0, kLargest), packing_.entries.size(), packing_.entries.size()};
      for (; !in_.at_end_of_line(); ++conflict.end) {
        require(conflict.end - conflict.first < kLongestConflict, "the conflict is too long");
        packing_.entries.push_back(read_entry());
      }
      packing_.conflicts.push_back(conflict);
    }
    return packing_check_.bound(graph(), packing_);
  }

  CertificateReader& in_;
  Weight divisor_;
  std::vector<ProofGraph> graphs_;
  std::vector<Block> blocks_;
  StatedPacking packing_;
  PackingCheck packing_check_;
  bool follows_packing_ = false;
};

Certified check(const Instance& instance, CertificateReader& in) {
  in.next_line();
  require(in.word() == "graph", "the graph line is missing");
  const bool has_same_size = in.number<Weight>(0, kLargest) == instance.graph->size();
  require(has_same_size && in.word() == std::to_string(fingerprint(instance)),
          "the certificate is for another graph");
  in.next_line();
  require(in.word() == "claim", "the claim is missing");
  const std::string status(in.word());
  require(status == "optimal" || status == "feasible" || status == "infeasible" || status == "unknown",
          "the status is unknown");
  const std::optional<Decimal> claim = Decimal::parse(in.word());
  if (!claim) throw Rejection("the claimed bound is not a number");
  const Weight bound = Replay(instance, in).run();
  if (instance.value(bound) < *claim) {
    throw Rejection("the proof reaches " + instance.value(bound).text() + ", not the " + claim->text() +
                    " that it claims");
  }
  return {status, bound};
}

}  // namespace

Certified check_certificate(const Instance& instance, std::istream& certificate) {
  CertificateReader in(certificate);
  bool is_certificate = false;
  try {
    require(in.at_end_of_file() || in.word() == "cledit-certificate", "this is not a cledit certificate");
    const bool is_known = in.at_end_of_file() || in.word() == "1";
    require(is_known, "the certificate has a format version that this cledit does not know");
    is_certificate = true;
    return check(instance, in);
  } catch (const Rejection& rejection) {
    const std::string message = std::to_string(in.line()) + ": " + rejection.what();
    if (is_certificate) throw Rejection(message);
    throw UnknownFormat(message);
  }
}

}  // namespace cledit::detail::verify
