#include "solver/verify/certificate_check.hpp"

#include <algorithm>
#include <numeric>

#include "solver/verify/certificate_reader.hpp"
#include "solver/verify/price_check.hpp"
#include "solver/verify/reduction_check.hpp"
#include "solver/verify/relaxed_start.hpp"

namespace cledit::detail::verify {
namespace {

constexpr std::size_t kMostNestedParts = 64;
// A vector takes time quadratic in its length, and a cycle linear.
constexpr std::size_t kLongestVector = 8192;
constexpr Weight kLargestSemidefiniteEntry = (Weight{1} << 31) - 1;
constexpr Weight kLargest = std::numeric_limits<Weight>::max();

// A stretch of the proof that ends in a bound: all of it, a scope, or the merge side of a branch.
// Throughout it, the optimum at its start is at least `proven`, and at least the lesser of `set_aside` and
// the optimum of the graph as it stands, what is paid included.
struct Stretch {
  Pair branch{kNoVertex, kNoVertex};
  bool is_region = false;
  Amount proven = 0;
  Amount set_aside = Amount::infinity();

  bool is_branch() const { return branch.u != kNoVertex; }
};

// The whole graph, or a part, block or region of it, with the last packing stated on it.
struct Scope {
  ProofGraph graph;
  PackingCheck packing{};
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
  Replay(const Instance& instance, CertificateReader& in, int version)
      : in_(in), version_(version), divisor_(divisor_of(*instance.graph)), stretches_(1) {
    scopes_.push_back({{instance, divisor_}});
  }

  // `word` opens the line at hand.
  Weight run(std::string word) {
    while (step(word)) word = in_.first_word();
    require(stretches_.size() == 1, "a branch or part is left open");
    require(in_.at_end_of_file(), "something follows qed");
    conclude(0);
    // No solution of an instance costs as much as kInfinite.
    const Amount bound = stretches_.back().proven.times(divisor_);
    return bound >= kInfinite ? kInfinite : bound.stored();
  }

 private:
  ProofGraph& graph() { return scopes_.back().graph; }
  PackingCheck& packing() { return scopes_.back().packing; }

  // Returns whether the proof goes on.
  bool step(const std::string& word) {
    const bool follows_packing =
        std::exchange(follows_packing_, word == "packing" || word == "limited-packing");
    if (word == "fix" || word == "fix-pairs" || word == "region")
      require(follows_packing, "the step does not follow a packing");
    if (word == "dominant" || word == "block" || word == "prices" || word == "fix-pairs" || word == "region")
      require_version(2);
    if (word == "limited-packing" || word == "limited-prices" || word == "oversize") require_limits(4);
    if (word == "few" || word == "apart") require_limits(2);
    if (word == "packing" || word == "limited-packing") {
      conclude(read_packing(word != "packing"));
    } else if (word == "few") {
      refute_count(graph().vertices().size() < graph().limits().least);
    } else if (word == "apart") {
      refute_count(are_too_many_apart(read_group()));
    } else if (word == "fix") {
      require(graph().id_count() <= kMostDenseGroup, "the graph is too large for fix");
      packing().fix_all(graph(), read_target());
    } else if (word == "fix-pairs") {
      const Exact target = read_target();
      packing().fix_pairs(graph(), target, read_pairs());
    } else if (word == "region") {
      open_scope(packing().open_region(graph(), read_group()), true);
    } else if (word == "prices" || word == "limited-prices") {
      conclude(check_prices(graph(), read_prices(word != "prices"), packing()));
    } else if (word == "dominant") {
      merge_dominant(graph(), read_pairs());
    } else if (word == "block") {
      const Vertex anchor = read_vertex();
      open_scope(detach_block(graph(), read_group(), anchor), false);
    } else if (word == "twins") {
      merge_twins(graph(), read_group());
    } else if (word == "neighbourhood") {
      merge_neighbourhood(graph(), read_vertex());
    } else if (word == "heavy" || word == "oversize") {
      const Vertex u = read_vertex();
      (word == "heavy" ? forbid_heavy : forbid_oversize)(graph(), u, read_vertices());
    } else if (word == "isolate") {
      read_isolation();
    } else if (word == "renumber") {
      renumber();
    } else if (word == "part") {
      open_scope(detach(graph(), read_group()), false);
    } else if (word == "branch") {
      open_branch(read_group());
    } else if (word == "end") {
      close_stretch();
    } else {
      require(word == "qed", "the step is unknown");
    }
    return word != "qed";
  }

  void require_version(int version) const {
    require(version_ >= version, "the step is of a later format version");
  }

  void require_limits(int version) {
    require_version(version);
    require(!graph().limits().is_free(),
            "the step needs limits on clusters, and none were given or it follows a reduction that is unsafe "
            "under them");
  }

  // The graph as it stands costs at least `beyond_paid`.
  void conclude(Amount beyond_paid) {
    Stretch& stretch = stretches_.back();
    stretch.proven = std::max(stretch.proven, std::min(stretch.set_aside, graph().paid() + beyond_paid));
  }

  void set_aside(Amount bound) { stretches_.back().set_aside = std::min(stretches_.back().set_aside, bound); }

  // Of a step that fixes pairs. The solutions that it excludes cost at least that much.
  Exact read_target() {
    const Exact target = in_.number<Weight>(0, kInfinite);
    set_aside(graph().paid() + target);
    return target;
  }

  bool are_too_many_apart(const Group& group) {
    for (const Vertex u : group) {
      for (const Vertex v : group)
        require(u == v || !graph().weight(u, v).is_finite(), "a pair is not forbidden");
    }
    return group.size() > graph().limits().most;
  }

  void refute_count(bool is_refuted) {
    require(is_refuted, "the number of clusters can still be met");
    conclude(Amount::infinity());
  }

  void renumber() {
    require(!stretches_.back().is_branch(), "renumber stands inside a branch");
    ProofGraph renumbered(graph(), graph().vertices());
    renumbered.pay(graph().paid());
    graph() = std::move(renumbered);
  }

  void open_scope(ProofGraph inner, bool is_region) {
    require(scopes_.size() <= kMostNestedParts, "parts nest too deeply");
    scopes_.push_back({std::move(inner)});
    stretches_.push_back({.is_region = is_region});
  }

  void open_branch(const Group& pair) {
    require(pair.size() == 2, "a branch takes two vertices");
    stretches_.push_back({{pair[0], pair[1]}});
    graph().save();
    graph().merge(pair);
  }

  void close_stretch() {
    require(stretches_.size() > 1, "end closes nothing");
    conclude(0);
    const Stretch closed = stretches_.back();
    stretches_.pop_back();
    if (closed.is_branch()) {
      graph().restore();
      graph().forbid(closed.branch.u, closed.branch.v);
      set_aside(closed.proven);
    } else {
      scopes_.pop_back();
      closed.is_region ? close_region(closed.proven.finite()) : graph().pay(closed.proven);
    }
  }

  void close_region(Exact proven) {
    packing().close_region(proven);
    conclude(packing().bound());
    follows_packing_ = true;
  }

  Entry read_entry() {
    const auto number = in_.number<Weight>(-Weight{graph().id_count()}, graph().id_count());
    const auto v = static_cast<Vertex>(std::abs(number) - 1);
    require(graph().has(v), "the vertex is not in the graph");
    return {v, number < 0 ? -1 : 1, graph().members(v)};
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

  std::vector<Pair> read_pairs() {
    std::vector<Pair> pairs;
    while (!in_.at_end_of_line()) pairs.push_back({read_vertex(), read_vertex()});
    return pairs;
  }

  StatedPrices read_prices(bool is_limited) {
    require(!is_limited || graph().limits().has_size(), "these prices need a limit on size");
    StatedPrices stated;
    stated.largest = is_limited ? graph().limits().largest : kNoLimit;
    stated.shift = in_.number(0, 62);
    const auto odd_sets = in_.number<Weight>(0, kLargest);
    const std::size_t size = graph().vertices().size();
    if (!in_.at_end_of_line()) stated.core_size = in_.number<std::size_t>(1, size);
    while (stated.order.size() < size) {
      in_.next_line();
      stated.prices.emplace_back(in_.number<Weight>(0, kLargest));
      stated.order.push_back(read_vertex());
    }
    while (std::ssize(stated.tolls) < odd_sets) {
      in_.next_line();
      stated.tolls.emplace_back(in_.number<Weight>(0, kLargest));
      stated.odd_sets.push_back(read_group());
    }
    if (stated.core_size == 0) return stated;
    const std::string word(in_.first_word());
    if (word == "core-packing") {
      require_version(4);
      read_packing();
    } else {
      read_own_packing(word);
    }
    return stated;
  }

  Group read_vertices() {
    Group vertices;
    while (!in_.at_end_of_line()) vertices.push_back(read_vertex());
    return vertices;
  }

  void read_isolation() {
    const Group cluster = read_group();
    const Exact packed = read_own_packing(in_.first_word());
    isolate(graph(), cluster, packing().stated, packed);
  }

  // The packing that belongs to the step at hand. `word` opens its first line.
  Exact read_own_packing(std::string_view word) {
    require(word == "packing", "the step lacks its packing");
    const Exact bound = read_packing();
    require(packing().stated.semidefinite.empty(), "this step takes no semidefinite vectors");
    return bound;
  }

  void read_semidefinite_entries(std::size_t count) {
    require_version(2);
    in_.next_line();
    const auto [place, is_new] = packing().stated.semidefinite.try_emplace(read_vertex(), count);
    require(is_new, "a vertex has two lines of semidefinite entries");
    for (auto& entry : place->second)
      entry = in_.number<Weight>(-kLargestSemidefiniteEntry, kLargestSemidefiniteEntry);
  }

  void read_conflict() {
    using enum Conflict::Kind;
    std::vector<Entry>& entries = packing().stated.entries;
    in_.next_line();
    const auto multiplier = in_.number<Weight>(0, kLargest);
    const Conflict::Kind kind = in_.takes("cycle")  ? kCycle
                                : in_.takes("odd")  ? kOdd
                                : in_.takes("room") ? kRoom
                                                    : kVector;
    if (kind == kCycle) require_version(2);
    const std::size_t first = entries.size();
    while (!in_.at_end_of_line()) {
      require(kind != kVector || entries.size() - first < kLongestVector, "the conflict is too long");
      const int sign = entries.emplace_back(read_entry()).sign;
      require(sign > 0 || kind == kVector || kind == kOdd, "a vertex is negative");
    }
    packing().stated.conflicts.push_back({multiplier, kind, first, entries.size()});
  }

  // Returns its bound.
  Exact read_packing(bool is_limited = false) {
    StatedPacking& stated = packing().stated;
    stated.is_limited = is_limited;
    stated.shift = in_.number(0, 62);
    stated.conflicts.clear();
    stated.entries.clear();
    stated.semidefinite.clear();
    auto count = in_.number<Weight>(0, kLargest);
    const std::size_t semidefinite_vertices =
        in_.at_end_of_line() ? 0 : in_.number<std::size_t>(1, kLongestVector);
    const std::size_t rank = semidefinite_vertices == 0 ? 0 : in_.number<std::size_t>(1, kLongestVector);
    for (; count > 0; --count) read_conflict();
    while (stated.semidefinite.size() < semidefinite_vertices) read_semidefinite_entries(rank);
    packing().load(graph());
    return packing().bound();
  }

  CertificateReader& in_;
  int version_;
  Weight divisor_;
  std::vector<Scope> scopes_;
  std::vector<Stretch> stretches_;
  bool follows_packing_ = false;
};

Certified check(const Instance& given, CertificateReader& in, int version) {
  Instance instance = given;
  instance.groups = {};
  const auto with_groups_apart = [&] {
    Instance listed = instance;
    separate_all(given.groups, listed);
    return listed;
  };
  require(in.first_word() == "graph", "the graph line is missing");
  const bool has_same_size = in.number<Weight>(0, kLargest) == instance.graph->size();
  const std::string stated(has_same_size ? in.word() : "");
  require(has_same_size && ((version >= 3 && stated == std::to_string(fingerprint(given))) ||
                            (version != 3 && stated == std::to_string(fingerprint(with_groups_apart())))),
          "the certificate is for another graph, or for other constraints or limits on clusters");
  require(in.first_word() == "claim", "the claim is missing");
  const std::string status(in.word());
  require(status == "optimal" || status == "feasible" || status == "infeasible" || status == "unknown",
          "the status is unknown");
  const std::optional<Decimal> claim = Decimal::parse(in.word());
  if (!claim) throw Rejection("the claimed bound is not a number");
  std::string word(in.first_word());
  if (version >= 3 && word == "cap") {
    read_cap(in, instance);
    word = in.first_word();
  }
  if (version >= 3 && word == "separate") {
    read_separate(in, given.groups, instance);
    word = in.first_word();
  } else if (version != 3) {
    instance = with_groups_apart();
  }
  const Weight bound = Replay(instance, in, version).run(word);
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
    const std::string_view version = in.at_end_of_file() ? "1" : in.word();
    require(version == "1" || version == "2" || version == "3" || version == "4",
            "the certificate has a format version that this cledit does not know");
    is_certificate = true;
    return check(instance, in, version[0] - '0');
  } catch (const Rejection& rejection) {
    const std::string message = std::to_string(in.line()) + ": " + rejection.what();
    if (is_certificate) throw Rejection(message);
    throw UnknownFormat(message);
  }
}

}  // namespace cledit::detail::verify
