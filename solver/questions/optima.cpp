#include "solver/questions/optima.hpp"

#include <span>
#include <vector>

#include "branching/goals/other_optima.hpp"
#include "branching/incumbent/crossover.hpp"
#include "branching/nodes/forms.hpp"
#include "kernel/instance/modularity.hpp"
#include "kernel/model/unions.hpp"
#include "kernel/reduction.hpp"

namespace cledit::detail {
namespace {

// The optima of a component that has several.
struct Choice {
  std::span<const Vertex> members;
  std::vector<Clustering> optima;
  Clustering common;  // The coarsest clustering that refines them all.
};

// The edges that the user stated. Under modularity, one of those can weigh 0 or less.
std::vector<Pair> links_of(const Instance& instance) {
  std::vector<Pair> links = instance.together;
  stated_graph(instance).for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (weight > 0) links.push_back({u, v});
  });
  return links;
}

Clustering linked_parts(const Instance& instance) {
  Unions unions(instance.graph->size());
  for (const auto [u, v] : links_of(instance)) unions.join(u, v);
  return unions.clustering();
}

class Lister {
 public:
  Lister(const Instance& instance, std::uint64_t most, const SolveSettings& settings,
         const std::function<void(const Clustering&)>& visit)
      : most_(most),
        settings_(settings),
        visit_(visit),
        input_(apply_constraints(instance, instance.graph->common_divisor())),
        reduction_(input_.graph),
        parts_(restricted(linked_parts(instance), merged_names())),
        links_(parts_.count()) {
    const Clusters groups(input_.inseparable);
    for (const auto [a, b] : links_of(instance)) {
      const Vertex u = groups.labels()[a];
      const Vertex v = groups.labels()[b];
      links_[parts_.labels()[u]].push_back({parts_.positions()[u], parts_.positions()[v]});
    }
  }

  Listed run(const Clustering& optimum) {
    const Clustering first = restricted(optimum, reduction_.names());
    current_.resize(first.size());
    for (Vertex part = 0; part < parts_.count(); ++part)
      place(current_, parts_[part], restricted(first, parts_[part]));
    Clustering together = current_;
    emit();
    try {
      for (Vertex part = 0; part < parts_.count() && listed_.knows_all; ++part) search(part);
    } catch (const std::bad_alloc&) {
      listed_.knows_all = false;
    }
    for (const Choice& choice : choices_) {
      listed_.known *= choice.optima.size();
      place(together, choice.members, choice.common);
    }
    listed_.always_together = reduction_.lift(together);
    return listed_;
  }

 private:
  const std::vector<Vertex>& merged_names() {
    merge_inseparable(reduction_, input_);
    return reduction_.names();
  }

  static void place(Clustering& whole, std::span<const Vertex> members, const Clustering& own) {
    for (Vertex i = 0; i < members.size(); ++i) whole[members[i]] = members[own[i]];
  }

  // A component is searched for one optimum more than the list can hold, so that the count is often exact
  // although the list is cut.
  void search(Vertex part) {
    const std::span<const Vertex> members = parts_[part];
    if (members.size() == 1) return;
    const Graph graph = reduction_.graph().induced(members, parts_.positions());
    const Clustering first = restricted(current_, members);
    Incumbent incumbent(graph);
    incumbent.offer(first);
    // At no cost, no edge can be cut. But a link need not be an edge here: merged weights may cancel.
    const auto is_edge = [&](const Pair& link) {
      return link.u == link.v || graph.weight(link.u, link.v) > 0;
    };
    if (incumbent.cost() == 0 && std::all_of(links_[part].begin(), links_[part].end(), is_edge)) return;
    const Form form = fits_as_matrix(graph, settings_.memory) ? best_form(graph, true) : Form::kLists;
    choices_.push_back({members, {first}, first});
    const auto found = [&](const Clustering& other) {
      choices_.back().optima.push_back(other);
      choices_.back().common = agreement(choices_.back().common, other);
      place(current_, members, other);
      emit_combinations();
      bytes_ += other.size() * sizeof(Vertex);
      return choices_.back().optima.size() <= most_ && bytes_ < settings_.memory / 2;
    };
    listed_.knows_all =
        visit_other_optima({incumbent, {settings_.memory / 2, settings_.stop}, settings_.seed}, form,
                           links_[part], found)
            .is_complete;
    place(current_, members, first);
    if (choices_.back().optima.size() == 1) choices_.pop_back();
  }

  // Of the earlier components, counted through like the digits of a number.
  void emit_combinations() {
    std::vector<std::size_t> digits(choices_.size() - 1);
    while (listed_.count < most_ && !settings_.stop.reached()) {
      emit();
      std::size_t at = 0;
      for (; at < digits.size(); ++at) {
        digits[at] = (digits[at] + 1) % choices_[at].optima.size();
        place(current_, choices_[at].members, choices_[at].optima[digits[at]]);
        if (digits[at] != 0) break;
      }
      if (at == digits.size()) return;
    }
  }

  void emit() {
    visit_(reduction_.lift(current_));
    ++listed_.count;
  }

  std::uint64_t most_;
  const SolveSettings& settings_;
  const std::function<void(const Clustering&)>& visit_;
  ConstrainedGraph input_;
  Reduction reduction_;
  Clusters parts_;
  std::vector<std::vector<Pair>> links_;  // The edges of the input, by component.
  Clustering current_;
  std::vector<Choice> choices_;
  std::size_t bytes_ = 0;
  Listed listed_;
};

}  // namespace

Listed list_optima(const Instance& instance, const Clustering& optimum, std::uint64_t most,
                   const SolveSettings& settings, const std::function<void(const Clustering&)>& visit) {
  return Lister(instance, most, settings, visit).run(optimum);
}

}  // namespace cledit::detail
