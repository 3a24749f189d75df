// The public header and the rules for input in memory, as the module cledit._native. Numbers cross as text,
// and arrays whole.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <cledit/cledit.hpp>
#include <memory>
#include <mutex>
#include <sstream>
#include <vector>

#include "solver/api/gap.hpp"
#include "solver/files/in_memory.hpp"
#include "solver/files/progress.hpp"

namespace nb = nanobind;

template <>
struct nb::detail::type_caster<cledit::Number> {
  NB_TYPE_CASTER(cledit::Number, const_name("str"))

  template <class... Unused>
  bool from_python(handle text, Unused... /*flags*/) noexcept try {
    value = cledit::Number::parse(cast<std::string>(text));
    return true;
  } catch (const std::exception&) {
    return false;
  }
  template <class... Unused>
  static handle from_cpp(const cledit::Number& number, Unused... /*policy*/) noexcept {
    return PyUnicode_FromString(number.to_string().c_str());
  }
};

namespace cledit {
namespace {

using namespace nb::literals;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;
template <class Value>
using Column = nb::ndarray<const Value, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

// What Python shares with a call that runs on another thread.
class Control {
 public:
  void stop() { source_.request_stop(); }
  std::stop_token token() const { return source_.get_token(); }
  Options watching(Options options) {
    options.stop = token();
    options.watch = [this](const Update& now) {
      const std::scoped_lock lock(mutex_);
      if (now.technique.empty()) latest_ = now;
      if (!now.technique.empty() && keeps_moves) moves_.push_back(now);
    };
    return options;
  }
  std::optional<Update> latest() {
    const std::scoped_lock lock(mutex_);
    return latest_;
  }
  std::vector<Update> take_moves() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(moves_, {});
  }

  bool keeps_moves = false;

 private:
  std::stop_source source_;
  std::mutex mutex_;
  std::optional<Update> latest_;
  std::vector<Update> moves_;
};

template <class Value>
nb::ndarray<nb::numpy, Value> to_array(std::vector<Value> values) {
  auto held = std::make_unique<std::vector<Value>>(std::move(values));
  const nb::capsule owner(held.get(),
                          [](void* pointer) noexcept { delete static_cast<std::vector<Value>*>(pointer); });
  std::vector<Value>& kept = *held.release();
  return {kept.data(), {kept.size()}, owner};
}

// The values are a Column, or decimals that have crossed as text.
template <class Values>
Input weigh(std::size_t size, const Column<std::int64_t>& u, const Column<std::int64_t>& v,
            const Values& values, const detail::PairTraits& traits, const ReadOptions& options,
            const std::function<std::string(std::size_t)>& name, std::vector<std::string> names,
            std::optional<detail::TextColumns> table) {
  if (u.size() != values.size() || v.size() != values.size())
    throw std::invalid_argument("the columns differ in length");
  const nb::gil_scoped_release release;
  std::vector<WeightedPair> pairs;
  pairs.reserve(values.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    pairs.push_back({static_cast<std::size_t>(u(i)), static_cast<std::size_t>(v(i)), values.data()[i]});
  return detail::weigh_pairs(size, pairs, traits, options, name, {std::move(names), std::move(table)});
}

Problem near_pairs(std::size_t size, const Column<std::uint32_t>& u, const Column<std::uint32_t>& v,
                   const Column<std::int64_t>& weights, int decimals, std::int64_t cap,
                   const detail::WeighPairs& weigh) {
  return detail::problem_of_near_pairs(
      size, {{u.data(), u.size()}, {v.data(), v.size()}, {weights.data(), weights.size()}, decimals, cap},
      weigh);
}

// Both ends of each edit, and 1 for an insertion.
auto edits_of(const Solution& solution, bool with_free) {
  std::vector<std::uint32_t> flat;
  for (const Edit& edit : with_free ? solution.edits() : solution.paid_edits())
    flat.insert(flat.end(), {static_cast<std::uint32_t>(edit.u), static_cast<std::uint32_t>(edit.v),
                             edit.is_insertion ? 1U : 0U});
  return to_array(std::move(flat));
}

// The rises, and the best other clusters with -1 for none.
auto margins_of(const Solution& solution) {
  std::vector<double> rises;
  std::vector<std::int64_t> others;
  for (const auto& [rise, cluster] : solution.margins()) {
    rises.push_back(rise.to_double());
    others.push_back(cluster == kNoCluster ? -1 : static_cast<std::int64_t>(cluster));
  }
  return std::pair(to_array(std::move(rises)), to_array(std::move(others)));
}

auto weights_of(const Problem& problem) {
  std::vector<double> flat;
  for (std::size_t u = 0; u < problem.vertex_count(); ++u) {
    for (std::size_t v = 0; v < problem.vertex_count(); ++v) flat.push_back(problem.weight(u, v).to_double());
  }
  return to_array(std::move(flat));
}

std::vector<Pair> to_pairs(const std::vector<std::pair<std::size_t, std::size_t>>& given) {
  std::vector<Pair> pairs;
  pairs.reserve(given.size());
  for (const auto& [u, v] : given) pairs.push_back({u, v});
  return pairs;
}

void bind_problems(nb::module_& module) {
  using Pairs = std::vector<std::pair<std::size_t, std::size_t>>;
  nb::class_<Problem>(module, "Problem")
      .def_prop_ro("size", &Problem::vertex_count)
      .def_prop_ro("rounding_error", &Problem::rounding_error)
      .def("weights", weights_of)
      .def("with_constraints",
           [](const Problem& problem, const Pairs& together, const Pairs& apart) {
             return problem.with_constraints(to_pairs(together), to_pairs(apart));
           })
      .def("with_groups_apart", &Problem::with_groups_apart)
      .def("with_cluster_count", &Problem::with_cluster_count)
      .def("with_max_cluster_size", &Problem::with_max_cluster_size)
      .def("for_modularity", &Problem::for_modularity, WithoutGil());
  nb::class_<Input>(module, "Input")
      .def_prop_ro("problem", &Input::problem)
      .def_prop_ro("assumptions", &Input::assumptions)
      .def_prop_ro("warnings", &Input::warnings)
      .def("names",
           [](const Input& input) {
             std::vector<std::string> names(input.problem().vertex_count());
             for (std::size_t v = 0; v < names.size(); ++v) names[v] = input.name(v);
             return names;
           })
      .def("headings", &Input::headings)
      .def("column", &Input::column)
      .def("name_columns", detail::name_columns_of)
      .def("carried_columns", detail::carried_columns_of)
      .def("read_start", detail::read_start_of, WithoutGil())
      .def("with_threshold", &Input::with_threshold, WithoutGil());
  module.def(
      "read",
      [](const std::string& path, const ReadOptions& options, Control& control) {
        return Input(path, options, control.token());
      },
      WithoutGil());
  module.def(
      "read",
      [](const std::string& path, const ReadOptions& options, const detail::TextColumns& table,
         Control& control) { return detail::read_with_vertices(path, options, table, control.token()); },
      WithoutGil());
  nb::class_<Start>(module, "Start")
      .def_ro("labels", &Start::labels)
      .def_ro("ids", &Start::ids)
      .def_ro("assumptions", &Start::assumptions)
      .def_ro("warnings", &Start::warnings)
      .def("ids_after", &Start::ids_after);
}

void bind_input_in_memory(nb::module_& module) {
  using detail::FrameLayout;
  nb::enum_<detail::IdsOfPairs>(module, "Ids")
      .value("of_one_set", detail::IdsOfPairs::kOfOneSet)
      .value("open", detail::IdsOfPairs::kOpen)
      .value("of_two_things", detail::IdsOfPairs::kOfTwoThings)
      .value("of_two_tables", detail::IdsOfPairs::kOfTwoTables);
  nb::class_<FrameLayout>(module, "FrameLayout")
      .def_ro("u", &FrameLayout::u)
      .def_ro("v", &FrameLayout::v)
      .def_ro("values", &FrameLayout::values)
      .def_ro("sign", &FrameLayout::sign)
      .def_ro("interaction", &FrameLayout::interaction)
      .def_ro("unread", &FrameLayout::unread)
      .def_ro("has_unnamed_values", &FrameLayout::has_unnamed_values)
      .def_ro("ids", &FrameLayout::ids)
      .def_ro("has_row_labels", &FrameLayout::has_row_labels)
      .def_ro("matches_by_label", &FrameLayout::matches_by_label)
      .def_ro("rows_give_names", &FrameLayout::rows_give_names)
      .def_ro("assumptions", &FrameLayout::assumptions)
      .def_ro("warnings", &FrameLayout::warnings);
  nb::class_<detail::PairTraits>(module, "PairTraits")
      .def(nb::init<bool, bool, bool, bool, bool, bool, bool, detail::IdsOfPairs>());
  module.def("rows_in_sample", detail::rows_in_sample)
      .def("layout_of_frame", detail::layout_of_frame, "rows"_a, "count"_a, "options"_a,
           "value_column"_a.none())
      .def("names_both_ends", detail::has_headings_of_ends)
      .def("joined_name", detail::joined_name)
      .def("ends_of_edge", detail::parted_edge)
      .def("may_be_small_matrix", detail::are_rows_of_small_matrix)
      .def("sign_in", detail::sign_of_field)
      .def("warning_of_signs", detail::warning_of_unread_signs)
      .def("require_meaning_of", detail::require_meaning_of)
      .def("warnings_of_names", detail::warnings_of_names);
  const auto bind_weigh = [&](auto function) {
    module.def("weigh", function, "size"_a, "u"_a, "v"_a, "values"_a, "traits"_a, "options"_a, "name"_a,
               "names"_a, "table"_a.none());
  };
  module.def("near_pairs", near_pairs);
  module.def("cap_for_sample", [](const Column<std::int64_t>& weights) {
    return detail::cap_for_sample({weights.data(), weights.size()});
  });
  bind_weigh(weigh<Column<double>>);
  bind_weigh(weigh<Column<float>>);
  bind_weigh(weigh<Column<std::int64_t>>);
  bind_weigh(weigh<std::vector<Number>>);
}

void bind_solutions(nb::module_& module) {
  nb::enum_<Status>(module, "Status")
      .value("optimal", Status::kOptimal)
      .value("feasible", Status::kFeasible)
      .value("infeasible", Status::kInfeasible)
      .value("unknown", Status::kUnknown);
  nb::class_<Account>(module, "Account")
      .def(nb::init<std::string, double, std::uint64_t, Number, Number>())
      .def("fields", [](const Account& own) {
        return std::tuple(own.name, own.seconds, own.work, own.cost_gain, own.bound_gain);
      });
  module.def("describe_accounts", detail::describe_accounts);
  nb::class_<Solution>(module, "Solution")
      .def_prop_ro("status", &Solution::status)
      .def_prop_ro("cost", &Solution::cost)
      .def_prop_ro("lower_bound", &Solution::lower_bound)
      .def_prop_ro("seconds_left", &Solution::seconds_left)
      .def("techniques", &Solution::techniques)
      .def("labels", [](const Solution& solution) { return to_array(solution.labels()); })
      .def("edits", edits_of)
      .def("margins", margins_of)
      .def("changes_since", &Solution::changes_since)
      .def("representatives", &Solution::representatives)
      .def("contradiction", &Solution::contradiction)
      .def("modularity",
           [](const Solution& solution) {
             return std::pair(solution.modularity(), solution.modularity_bound());
           })
      .def("certificate",
           [](const Solution& solution) {
             std::ostringstream out;
             solution.write_certificate(out);
             return nb::bytes(out.view().data(), out.view().size());
           })
      .def("plot", [](const Solution& solution, const std::vector<std::string>& names) {
        std::ostringstream out;
        write_plot(out, solution, names);
        return out.str();
      });
  nb::class_<Changes>(module, "Changes")
      .def_ro("earlier", &Changes::earlier)
      .def_ro("moved", &Changes::moved)
      .def_ro("added", &Changes::added)
      .def_ro("cost", &Changes::cost)
      .def_ro("gap", &Changes::gap)
      .def_ro("modularity", &Changes::modularity);
  nb::class_<Proof>(module, "Proof").def_prop_ro("lower_bound", &Proof::lower_bound);
  nb::class_<Kernel>(module, "Kernel")
      .def_prop_ro("problem", &Kernel::problem)
      .def_prop_ro("offset", &Kernel::offset);
}

void bind_solving(nb::module_& module) {
  nb::class_<Control>(module, "Control")
      .def(nb::init<>())
      .def("stop", &Control::stop)
      .def("latest", &Control::latest)
      .def("take_moves", &Control::take_moves)
      .def_rw("keeps_moves", &Control::keeps_moves);
  nb::class_<Update>(module, "Update")
      .def(
          "__init__",
          [](Update* self, Number cost, Number bound, std::uint64_t nodes, double seconds,
             std::optional<double> left, double gap, std::optional<std::pair<double, double>> modularity) {
            new (self) Update{{cost, bound, nodes, seconds}, left, {}, gap, modularity};
          },
          "cost"_a, "bound"_a, "nodes"_a, "seconds"_a, "left"_a.none(), "gap"_a, "modularity"_a.none())
      .def_ro("cost", &Update::cost)
      .def_ro("lower_bound", &Update::lower_bound)
      .def_ro("nodes", &Update::nodes)
      .def_ro("seconds", &Update::seconds)
      .def_ro("seconds_left", &Update::seconds_left)
      .def_ro("modularity", &Update::modularity)
      .def("__str__", detail::describe_update);
  module.def("gap_between", detail::gap_between, "open"_a, "cost"_a, "modularity"_a.none());
  module.def("in_percent", detail::in_percent);
  module.def("tunables", [] {
    std::vector<std::string> names;
    for (const Tunable& tunable : tunables()) names.push_back(tunable.name);
    return names;
  });
  nb::enum_<Bound>(module, "Bound")
      .value("fractional", Bound::kFractional)
      .value("disjoint", Bound::kDisjoint);
  nb::class_<Options>(module, "Options")
      .def(nb::init<>())
      .def_rw("time_limit", &Options::time_limit)
      .def_rw("budget", &Options::budget)
      .def_rw("gap", &Options::gap)
      .def_rw("threads", &Options::threads)
      .def_rw("seed", &Options::seed)
      .def_rw("bound", &Options::bound)
      .def_rw("heuristic", &Options::heuristic)
      .def_rw("certificate", &Options::certificate)
      .def_rw("memory_limit", &Options::memory_limit)
      .def_rw("start", &Options::start)
      .def_rw("tune", &Options::tune);
  module.def(
      "solve_and_keep",
      [](const Problem& problem, const Options& options, const std::string& path, double every,
         const std::function<void(const std::string&)>& warn, Control& control) {
        return solve(problem, control.watching(options), Checkpoint(path, every, warn));
      },
      WithoutGil());
  module.def(
      "solve",
      [](const Problem& problem, const Options& options, Control& control) {
        return solve(problem, control.watching(options));
      },
      WithoutGil());
  module.def(
      "sweep",
      [](std::size_t count, const std::function<Problem(std::size_t)>& make_problem,
         const std::function<void(std::size_t, Solution)>& visit, const Options& options,
         Control& control) { return sweep(count, make_problem, visit, control.watching(options)); },
      WithoutGil());
  module.def(
      "list_optima",
      [](const Solution& first, const std::function<void(Solution)>& visit, const Options& options,
         Control& control) {
        return list_optima(first, visit, UINT64_MAX, control.watching(options)).is_complete;
      },
      WithoutGil());
  module.def(
      "kernelize",
      [](const Problem& problem, bool all_rules, const Options& options, Control& control) {
        return kernelize(problem, all_rules ? Rules::kAll : Rules::kPaper, control.watching(options));
      },
      WithoutGil());
  module.def("lift", nb::overload_cast<const Kernel&, const Solution&>(lift), WithoutGil());
  module.def("lift", nb::overload_cast<const Kernel&, const std::vector<std::size_t>&>(lift), WithoutGil());
  module.def(
      "check_certificate",
      [](const Problem& problem, const std::string& path, Control& control) {
        return check_certificate(problem, path, control.token());
      },
      WithoutGil());
  module.def("verify", verify, "problem"_a, "labels"_a, "proof"_a.none(), WithoutGil());
}

}  // namespace
}  // namespace cledit

NB_MODULE(_native, module) {
  module.attr("version") = cledit::version();
  const nb::exception<cledit::Rejection> rejection(module, "Rejection", PyExc_ValueError);
  cledit::bind_problems(module);
  cledit::bind_input_in_memory(module);
  cledit::bind_solutions(module);
  cledit::bind_solving(module);
}
