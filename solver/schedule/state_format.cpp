#include "solver/schedule/state_format.hpp"

#include <map>
#include <memory>
#include <sstream>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <unordered_map>
#include <vector>

namespace cledit::detail {
namespace {

template <class Value, class Type>
concept Is = std::same_as<std::remove_const_t<Value>, Type>;

// Values that are written as one text. Version 1 had them in place, in the layout that `skipped` gives: i is
// an integer, f a float, and brackets a list.
template <class... Values>
struct Hint {
  std::string_view skipped;
  std::tuple<Values&...> values;
};

template <class... Values>
Hint<Values...> hint(std::string_view skipped, Values&... values) {
  return {skipped, {values...}};
}

template <class... Fields>
std::tuple<Fields...> in_order(Fields&&... each) {
  return {std::forward<Fields>(each)...};
}

// ---- The format. A change to these makes a new version of it.

auto fields(Is<Pair> auto& v) { return in_order(v.u, v.v); }
auto fields(Is<Placement> auto& v) { return in_order(v.vertex, v.leader); }
auto fields(Is<WeightedPair> auto& v) { return in_order(v.u, v.v, v.weight); }
auto fields(Is<RuleCounts> auto& v) {
  return in_order(v.edge_cut, v.twins, v.dominant, v.regions, v.isolation, v.components, v.reduced_cost);
}
auto fields(Is<SearchStatistics> auto& v) {
  return in_order(v.nodes, hint("i", v.shared_rounds), v.root, v.below_root);
}
auto fields(Is<Branch> auto& v) {
  return in_order(v.stage, v.changes.settled, v.changes.fixings.together, v.changes.fixings.apart,
                  v.changes.paid, hint("[[ii]f][iif]ff[[i]][f][f][f]i", v.start), v.bound,
                  hint("fii", v.origin));
}
auto fields(Is<Frontier> auto& v) {
  return in_order(v.branches, v.proof, v.closed_bound, v.statistics, hint("[ii[fifi]][ii[fifi]]i", v.model));
}
auto fields(Is<ComponentState> auto& v) {
  return in_order(v.best, hint("ii", v.work, v.improved_at), v.frontier);
}
auto fields(Is<ActiveComponent> auto& v) { return in_order(v.index, v.reduction, v.state); }
auto fields(Is<ScheduleState> auto& v) { return in_order(v.best, v.bounds, v.statistics, v.proof, v.active); }

// ---- What hints hold. A change to these raises kHintLayout.

auto fields(Is<PairValue> auto& v) { return in_order(v.u, v.v, v.x); }
auto fields(Is<Term> auto& v) { return in_order(v.vertex, v.entry); }
// Tolls are not stored, and are sought anew.
auto fields(Is<PriceStart> auto& v) { return in_order(v.sets, v.shares, v.prices); }
auto fields(Is<WarmStart> auto& v) {
  return in_order(v.conflicts, v.point, v.sigma, v.unit, v.prices, v.semidefinite, v.is_escalated,
                  v.regions_pay);
}
auto fields(Is<Origin> auto& v) { return in_order(v.gap, v.is_forbid_side); }
auto fields(Is<Visit> auto& v) { return in_order(v.origin, v.gap, v.work); }
auto fields(Is<TreeModel::Class> auto& v) { return in_order(v.open, v.latest); }
auto fields(Is<TreeModel> auto& v) { return in_order(v.classes[0], v.classes[1], v.visits); }

// ---- What only goes between the ranks of one run.

auto fields(Is<RemoteTask> auto& v) { return in_order(v.graph, v.cutoff, v.quota, v.state); }
auto fields(Is<RegionTask> auto& v) {
  return in_order(v.graph, v.start, v.tolerance, v.warm_start, v.form, v.is_root, v.allowance);
}
auto fields(Is<SolvedRegion> auto& v) {
  return in_order(v.bound, v.clustering, v.proof, v.statistics, v.work);
}

// In the place of the weight of unlisted pairs, which is never positive. So a graph without limits on its
// clusters is written as it is in every release.
constexpr Weight kLimitsFollow = 1;

// A proof is a row of these. A hole names its branch by the count of those that were written before it.
enum class Stretch : char { kEnd, kText, kHole, kLost };

class Writer {
 public:
  explicit Writer(Packer& out) : out_(out) {}

  template <class... Values>
  void operator()(const Values&... values) {
    (put(values), ...);
  }

 private:
  template <class Value>
  void put(const Value& value) {
    if constexpr (std::is_scalar_v<Value>) {
      out_.put(value);
    } else if constexpr (requires { fields(value); }) {
      std::apply([this](const auto&... each) { (this->put(each), ...); }, fields(value));
    } else {
      out_.put(value.size());
      for (const auto& item : value) put(item);
    }
  }
  template <class... Values>
  void put(const Hint<Values...>& hint) {
    std::ostringstream text;
    text.exceptions(std::ios::badbit);
    Packer packer(text);
    std::apply(Writer(packer), hint.values);
    packer.flush();
    out_.put_text(text.view());
  }
  template <class Key, class Value>
  void put(const std::pair<Key, Value>& pair) {
    (*this)(pair.first, pair.second);
  }
  void put(const SetList& sets) {
    put(sets.size());
    for (std::size_t i = 0; i < sets.size(); ++i) put(sets[i]);
  }
  void put(const ConflictList<double>& conflicts) {
    put(conflicts.size());
    for (std::size_t i = 0; i < conflicts.size(); ++i) (*this)(conflicts.terms(i), conflicts.multiplier(i));
  }
  void put(const Graph& graph) {
    put(graph.bulks());
    if (const ClusterLimits& limits = graph.cluster_limits(); !limits.is_free()) {
      (*this)(kLimitsFollow, limits.least, limits.most, limits.largest,
              cluster_sizes(graph, singletons(graph.size())));
    }
    (*this)(graph.missing(), graph.arc_count() / 2);
    graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) { put(WeightedPair{u, v, weight}); });
  }
  void put(const std::shared_ptr<const Graph>& graph) {
    put(graph != nullptr);
    if (graph) put(*graph);
  }
  void put(const std::shared_ptr<const Reduction>& reduction) {
    const Lifting& lifting = reduction->lifting();
    (*this)(reduction->shared_graph(), reduction->input_size(), reduction->names(), reduction->paid(),
            reduction->counts(), lifting.size());
    for (std::size_t i = 0; i < lifting.size(); ++i) (*this)(lifting[i].kind, lifting[i].members);
  }
  void put(const std::shared_ptr<const Branch>& branch) {
    place_of_[branch->proof.identity()] = branches_++;
    put(*branch);
  }
  void put(const ProofLog& proof) {
    if (const int error = proof.lost_by(); error != 0) return (*this)(Stretch::kLost, error);
    const auto put_text = [&](std::string_view text) {
      put(Stretch::kText);
      out_.put_text(text);
    };
    proof.for_each_stretch(
        put_text, [&](const ProofLog& hole) { (*this)(Stretch::kHole, place_of_.at(hole.identity())); });
    put(Stretch::kEnd);
  }

  Packer& out_;
  std::unordered_map<const void*, std::size_t> place_of_;
  std::size_t branches_ = 0;
};

class Reader {
 public:
  Reader(Unpacker& in, const ProofLog& proof, Dialect dialect) : in_(in), proof_(proof), dialect_(dialect) {}

  template <class Value>
  Value next() {
    Value value{};
    get(value);
    return value;
  }

 private:
  template <class Action>
  void for_each_item(Action action) {
    for (auto left = in_.next<std::size_t>(); left > 0; --left) action();
  }

  template <class Value>
  void get(Value& value) {
    if constexpr (std::is_scalar_v<Value>) {
      in_.get(value);
    } else {
      std::apply([this](auto&&... each) { (this->get(each), ...); }, fields(value));
    }
  }
  template <class... Values>
  void get(Hint<Values...>& hint) {
    if (dialect_.version == 1) return skip(hint.skipped);
    std::istringstream text(in_.next_text());
    if (!dialect_.has_own_hints) return;
    Unpacker unpacker(text);
    Reader own(unpacker, proof_, dialect_);
    std::apply([&](auto&... each) { (own.get(each), ...); }, hint.values);
  }
  void skip(std::string_view layout) {
    for (std::size_t at = 0; at < layout.size(); ++at) {
      if (layout[at] == 'i') in_.next<std::int64_t>();
      if (layout[at] == 'f') in_.next<float>();
      if (layout[at] != '[') continue;
      const std::size_t first = at + 1;
      for (int depth = 1; depth > 0;) depth += layout[++at] == '[' ? 1 : layout[at] == ']' ? -1 : 0;
      for_each_item([&] { skip(layout.substr(first, at - first)); });
    }
  }
  template <class Item>
  void get(std::vector<Item>& items) {
    items.clear();
    for_each_item([&] { get(items.emplace_back()); });
  }
  void get(std::map<int, TreeModel::Class>& classes) {
    for_each_item([&] { get(classes[next<int>()]); });
  }
  void get(SetList& sets) {
    for_each_item([&] { sets.add(next<std::vector<Vertex>>()); });
  }
  void get(ConflictList<double>& conflicts) {
    std::vector<Term> terms;
    for_each_item([&] {
      get(terms);
      conflicts.add(terms, next<double>());
    });
  }
  void get(Graph& graph) {
    const auto bulk = next<std::vector<Vertex>>();
    auto missing = next<Weight>();
    ClusterLimits limits;
    std::vector<Vertex> members;
    if (missing == kLimitsFollow) {
      limits = {next<std::size_t>(), next<std::size_t>(), next<std::size_t>()};
      get(members);
      get(missing);
    }
    graph = Graph(static_cast<Vertex>(bulk.size()), next<std::vector<WeightedPair>>(), missing, bulk);
    graph.limit_clusters(limits, std::move(members));
  }
  void get(std::shared_ptr<const Graph>& graph) {
    if (next<bool>()) graph = std::make_shared<const Graph>(next<Graph>());
  }
  void get(std::shared_ptr<const Reduction>& reduction) {
    auto graph = next<std::shared_ptr<const Graph>>();
    const auto input_size = next<Vertex>();
    auto names = next<std::vector<Vertex>>();
    const auto paid = next<Weight>();
    const auto counts = next<RuleCounts>();
    Lifting lifting;
    for_each_item([&] {
      const auto kind = next<Lifting::Kind>();
      lifting.push(kind, next<std::vector<Vertex>>());
    });
    reduction = std::make_shared<const Reduction>(std::move(graph), input_size, std::move(names), paid,
                                                  std::move(lifting), counts);
  }
  void get(std::shared_ptr<const Branch>& branch) {
    auto read = next<Branch>();
    read.proof = holes_.emplace_back(proof_.sibling());
    branch = std::make_shared<const Branch>(std::move(read));
  }
  void get(ProofLog& proof) {
    proof = proof_.sibling();
    for (Stretch stretch{}; (stretch = next<Stretch>()) != Stretch::kEnd;) {
      if (stretch == Stretch::kLost) return proof.lose(next<int>());
      stretch == Stretch::kText ? proof.append(in_.next_text())
                                : proof.include(holes_.at(next<std::size_t>()));
    }
    proof.seal();
  }

  Unpacker& in_;
  const ProofLog& proof_;
  Dialect dialect_;
  std::vector<ProofLog> holes_;
};

}  // namespace

template <class Value>
void pack(Packer& out, const Value& value) {
  Writer{out}(value);
  out.flush();
}

template <class Value>
Value unpack(Unpacker& in, const ProofLog& proof, Dialect dialect) {
  return Reader(in, proof, dialect).next<Value>();
}

template void pack(Packer&, const std::shared_ptr<const Reduction>&);
template std::shared_ptr<const Reduction> unpack(Unpacker&, const ProofLog&, Dialect);
template void pack(Packer&, const ScheduleState&);
template ScheduleState unpack(Unpacker&, const ProofLog&, Dialect);
template void pack(Packer&, const ComponentState&);
template ComponentState unpack(Unpacker&, const ProofLog&, Dialect);
template void pack(Packer&, const RemoteTask&);
template RemoteTask unpack(Unpacker&, const ProofLog&, Dialect);
template void pack(Packer&, const RegionTask&);
template RegionTask unpack(Unpacker&, const ProofLog&, Dialect);
template void pack(Packer&, const SolvedRegion&);
template SolvedRegion unpack(Unpacker&, const ProofLog&, Dialect);

}  // namespace cledit::detail
