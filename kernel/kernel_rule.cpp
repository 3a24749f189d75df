#include "kernel/kernel_rule.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <optional>

#include "kernel/working/row_sum.hpp"
#include "kernel/working/shrinking_graph.hpp"

namespace cledit::detail {
namespace {

// Pending work, lowest degree first: a hub waits until its small neighbours have settled, so that its
// row is not read again for each of them.
class Worklist {
 public:
  enum Task : unsigned char { kTest = 1, kTestNeighbours = 2 };
  struct Item {
    Vertex vertex;
    Task task;
  };

  void push(Item item, Vertex degree) {
    if (item.vertex >= pending_.size()) pending_.resize(2 * std::size_t{item.vertex} + 1);
    if ((pending_[item.vertex] & item.task) != 0) return;
    pending_[item.vertex] |= item.task;
    buckets_[static_cast<std::size_t>(std::bit_width(degree))].push_back(item);
  }
  void cancel(Item item) { pending_[item.vertex] &= static_cast<unsigned char>(~item.task); }
  std::optional<Item> pop() {
    for (std::vector<Item>& bucket : buckets_) {
      while (!bucket.empty()) {
        const Item item = bucket.back();
        bucket.pop_back();
        if ((pending_[item.vertex] & item.task) == 0) continue;
        cancel(item);
        return item;
      }
    }
    return std::nullopt;
  }

 private:
  std::array<std::vector<Item>, 33> buckets_;
  std::vector<unsigned char> pending_;
};

class KernelRule {
 public:
  KernelRule(Reduction& reduction, StandIn stand_in)
      : reduction_(reduction), graph_(reduction.graph()), stand_in_(stand_in) {}

  // Removing a light non-edge can raise mu far from any edge, hence the further passes.
  bool run(const Stop& stop) {
    bool finished = true;
    for (Vertex size_before = kNoVertex; finished && graph_.size() < size_before;) {
      size_before = graph_.size();
      for (Vertex v = graph_.id_count(); v-- > 0;) schedule(v, Worklist::kTest);
      finished = work_off_agenda(stop);
    }
    if (graph_.size() != reduction_.graph().size()) {
      std::vector<Vertex> names;
      Graph kernel = graph_.snapshot(names);
      kernel.limit_clusters_as(reduction_.graph(), names);
      reduction_.replace(std::move(kernel), names);
    }
    return finished;
  }

 private:
  bool work_off_agenda(const Stop& stop) {
    std::size_t done = 0;
    while (const std::optional<Worklist::Item> item = worklist_.pop()) {
      if (done++ % 256 == 0 && stop.reached()) return false;
      if (!graph_.present(item->vertex)) continue;
      if (item->task == Worklist::kTest) {
        test(item->vertex);
      } else {
        schedule_neighbourhood(item->vertex);
      }
    }
    return true;
  }

  void schedule(Vertex v, Worklist::Task task) { worklist_.push({v, task}, graph_.degree(v)); }

  void schedule_neighbourhood(Vertex v) {
    schedule(v, Worklist::kTest);
    graph_.for_each_arc(v, [&](const Arc& arc) {
      if (arc.weight > 0) schedule(arc.to, Worklist::kTest);
    });
  }

  void test(Vertex v) {
    if (!gather_plausible_neighbourhood(v)) return;
    graph_.prefetch_around(v);
    inside_.resize(graph_.id_count());
    for (const Vertex u : members_) inside_[u] = 1;
    if (measure_reducible() && keeps_size_limit()) {
      fire(v);
    } else {
      for (const Vertex u : members_) {
        if (graph_.neighbourhood_hash(u) == graph_.neighbourhood_hash(v))
          worklist_.cancel({u, Worklist::kTest});
      }
    }
    for (const Vertex u : members_) inside_[u] = 0;
    outside_.clear();
  }

  // rho counts one pair of magnitude mu or more for each vertex in which some N[u] differs from N, so a
  // reducible N has fewer than |N| differences. Degrees and hashes bound them without reading any row
  // but that of v.
  bool gather_plausible_neighbourhood(Vertex v) {
    members_.assign(1, v);
    Weight differences = 0;
    graph_.for_each_arc(v, [&](const Arc& arc) {
      if (arc.weight <= 0 || differences > graph_.degree(v)) return;
      members_.push_back(arc.to);
      if (graph_.neighbourhood_hash(arc.to) == graph_.neighbourhood_hash(v)) return;
      const Weight degree_gap = std::abs(Weight{graph_.degree(arc.to)} - graph_.degree(v));
      differences += degree_gap == 0 ? 2 : degree_gap;
    });
    return differences <= graph_.degree(v);
  }

  // Sets bulk_, deficiency_, cut_ and outside_ for the members.
  bool measure_reducible() {
    Weight lightest = kInfinite;
    Weight unlisted_inside = 0;
    bulk_ = 0;
    deficiency_ = 0;
    cut_ = 0;
    for (const Vertex u : members_) {
      unlisted_inside += Weight{bulk_} * graph_.bulk(u);
      bulk_ += graph_.bulk(u);
      Vertex listed = 0;
      graph_.for_each_arc(u, [&](const Arc& arc) {
        ++listed;
        lightest = std::min(lightest, std::abs(arc.weight));
        const Weight input_pairs = Weight{graph_.bulk(u)} * graph_.bulk(arc.to);
        if (inside_[arc.to] == 0) {
          cut_ = add_costs(cut_, cost_apart(arc.weight));
          outside_.add(arc.to, arc.weight, input_pairs);
        } else if (u < arc.to) {
          deficiency_ = add_costs(deficiency_, cost_together(arc.weight));
          unlisted_inside -= input_pairs;
        }
      });
      if (listed + 1 < graph_.size()) lightest = std::min(lightest, -graph_.missing());
    }
    deficiency_ = add_costs(deficiency_, -repeated(graph_.missing(), unlisted_inside));
    const Weight rho = add_costs(add_costs(deficiency_, deficiency_), cut_);
    return rho != kInfinite && rho <= Wide{lightest} * (members_.size() - 1);
  }

  // The one vertex outside to which the members have a positive weight, if there is one.
  Arc find_anchor() const {
    Arc anchor{kNoVertex, 0};
    for (const RowSum::Entry& entry : outside_.entries()) {
      const Weight weight = entry.total(graph_.missing(), Weight{bulk_} * graph_.bulk(entry.target));
      if (weight > 0) anchor = {entry.target, weight};
    }
    return anchor;
  }

  // Lifting could join a neighbourhood to its anchor whatever their size, so that case is left to the search.
  bool keeps_size_limit() const {
    const Graph& base = reduction_.graph();
    if (!base.cluster_limits().has_size()) return true;
    std::size_t size = 0;
    for (const Vertex u : members_) size += base.members(u);
    return size <= base.cluster_limits().largest && find_anchor().to == kNoVertex;
  }

  void fire(Vertex v) {
    if (members_.size() > 1) ++reduction_.counts().edge_cut;
    std::sort(members_.begin(), members_.end(),
              [&](Vertex a, Vertex b) { return graph_.name(a) < graph_.name(b); });
    const Arc anchor = find_anchor();
    named_.clear();
    if (anchor.to != kNoVertex) named_.push_back(graph_.name(anchor.to));
    for (const Vertex u : members_) named_.push_back(graph_.name(u));

    Weight cost = deficiency_ + cut_ - anchor.weight;
    reduction_.proof().step("neighbourhood", {{graph_.name(v)}});
    if (anchor.to == kNoVertex) {
      for (const Vertex u : members_) graph_.remove(u);
    } else if (stand_in_.form == StandIn::Form::kClique) {
      shrink_to_clique(anchor);
    } else {
      cost -= shrink_to_pendant(anchor);
    }
    reduction_.record(anchor.to == kNoVertex ? Lifting::Kind::kCluster : Lifting::Kind::kPendant, named_,
                      cost);
    for (const RowSum::Entry& entry : outside_.entries()) {
      if (entry.edges > 0) schedule(entry.target, Worklist::kTestNeighbours);
    }
  }

  // Keeps anchor.weight = |X| - |Y| members that see exactly N and the anchor. They exist: each other
  // neighbour of the anchor accounts for a unit of rho - |X|, which is less than |Y|.
  void shrink_to_clique(Arc anchor) {
    std::vector<Vertex> dropped;
    for (const Vertex u : members_) {
      bool exact = graph_.degree(u) == members_.size();
      graph_.for_each_arc(u, [&](const Arc& arc) {
        exact = exact && (arc.weight <= 0 || inside_[arc.to] != 0 || arc.to == anchor.to);
      });
      if (exact && anchor.weight > 0) {
        --anchor.weight;
      } else {
        dropped.push_back(u);
      }
    }
    for (const Vertex u : dropped) graph_.remove(u);
  }

  // Returns what the stand-in itself costs at best. Its listed non-edges become forbidden. The unlisted
  // ones need not: through its bulk they already outweigh the edge to the anchor.
  Weight shrink_to_pendant(Arc anchor) {
    for (const Vertex u : members_) graph_.remove(u);
    std::vector<Arc> arcs;
    std::vector<Vertex> heavy{graph_.name(members_[0])};
    for (const RowSum::Entry& entry : outside_.entries()) {
      if (entry.target == anchor.to) continue;
      arcs.push_back({entry.target, kForbidden});
      heavy.push_back(graph_.name(entry.target));
    }
    reduction_.proof().step("heavy", heavy);
    Weight own_cost = 0;
    if (stand_in_.form == StandIn::Form::kPath && anchor.weight < stand_in_.one) {
      std::vector<Arc> tail_arcs = arcs;
      tail_arcs.push_back({anchor.to, kForbidden});
      own_cost = 2 * stand_in_.one - anchor.weight;
      arcs.push_back({graph_.add(graph_.name(members_[1]), 1, std::move(tail_arcs)), own_cost});
      anchor.weight = 2 * stand_in_.one;
      --bulk_;
    }
    arcs.push_back(anchor);
    schedule(graph_.add(graph_.name(members_[0]), bulk_, std::move(arcs)), Worklist::kTestNeighbours);
    return own_cost;
  }

  Reduction& reduction_;
  ShrinkingGraph graph_;
  StandIn stand_in_;
  Worklist worklist_;
  // The neighbourhood under test.
  std::vector<Vertex> members_;
  std::vector<Vertex> named_;
  std::vector<char> inside_;
  RowSum outside_;
  Vertex bulk_ = 0;
  Weight deficiency_ = 0;
  Weight cut_ = 0;
};

}  // namespace

bool reduce_to_kernel(Reduction& reduction, StandIn stand_in, const Stop& stop) {
  return !stop.reached() && KernelRule(reduction, stand_in).run(stop);
}

Weight kernel_size_bound(const Graph& kernel) {
  return kernel.has_zero_weight() ? 0 : (Weight{kernel.size()} + 1) / 2;
}

}  // namespace cledit::detail
