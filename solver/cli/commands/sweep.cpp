#include <algorithm>
#include <iostream>
#include <vector>

#include <boost/iostreams/stream.hpp>
#include <variant>
#include "io/results/solution_file.hpp"
#include "io/results/sweep.hpp"
#include "kernel/support/spool.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/outputs.hpp"
#include "solver/cli/signals.hpp"
#include "solver/cli/verdicts.hpp"

namespace cledit::detail::cli {
namespace {

constexpr std::streamsize kChunk = 1 << 20;

// Output that waits for its turn: in a temporary file if it is long and that has room, and else in memory.
using Waiting = std::vector<std::variant<Spool::Extent, std::string>>;

struct WaitingSink : boost::iostreams::sink {
  Spool* spool;
  Waiting* text;

  std::streamsize write(const char* data, std::streamsize size) const {
    const std::string_view chunk(data, static_cast<std::size_t>(size));
    const auto extent = 64 * size < kChunk ? std::nullopt : spool->append(chunk);
    extent ? text->emplace_back(*extent) : text->emplace_back(std::string(chunk));
    return size;
  }
};

// All that the outputs need of one threshold, which is far less than its graph.
struct Step {
  Decimal threshold;
  Report report;
  bool is_within_gap = false;
  std::optional<SweepRow> row{};  // If it was started.
  Clusters clusters{{}};          // These two are for a CSV, and the text for all other formats.
  Extras extras{};
  Waiting text{};
};

class Sweep {
 public:
  explicit Sweep(const Arguments& arguments)
      : arguments_(arguments),
        stop_(stop_on_signal()),
        outputs_(arguments),
        input_(load_input(arguments, notes_, stop_)) {
    notes_.assumptions = Access::data(input_.read).notes_of_source.assumptions;
  }

  ExitStatus run() {
    const std::size_t count = arguments_.thresholds.size();
    Options options = arguments_.solving;
    options.stop = stop_;
    if (input_.start) options.start = input_.start->labels;
    if (options.time_limit) *options.time_limit -= outputs_.seconds();
    options.watch = outputs_.watcher();
    const std::size_t started = sweep(
        count, [this](std::size_t index) { return weigh(index); },
        [this](std::size_t index, const Solution& solution) { keep(index, solution); }, options);
    while (steps_.size() < count) add_unstarted();
    if (started < count) notes_.add("the stop came before the last " + counted(count - started, "threshold"));
    write();
    const auto open =
        static_cast<std::size_t>(std::count_if(steps_.begin(), steps_.end(), [](const Step& step) {
          return step.report.status != name_of(Status::kOptimal) && !step.is_within_gap;
        }));
    const bool has_gap = std::ranges::any_of(steps_, &Step::is_within_gap);
    outputs_.summarize((open == 0 ? has_gap ? "within the gap: " : "optimal: "
                                  : "unproven: " + std::to_string(open) + " of ") +
                           counted(count, "threshold"),
                       notes_);
    return open == 0 || arguments_.solving.heuristic ? kAnswered : kStopped;
  }

 private:
  Problem weigh(std::size_t index) {
    weighed_at_ = outputs_.seconds();
    const cledit::Input input =
        index == 0 ? input_.read
                   : input_.read.with_threshold(Number::parse(arguments_.thresholds[index].text()));
    assumptions_ = input.assumptions();
    return limited(input.problem(), arguments_);
  }

  void keep(std::size_t index, const Solution& solution) {
    outputs_.end_progress(solution);
    refuse_contradiction(solution.contradiction(), input_);
    Step step{arguments_.thresholds[index],
              report_on(solution, outputs_.seconds() - weighed_at_, {assumptions_, notes_.warnings}),
              is_within_gap(solution, arguments_.solving)};
    Solved solved = outputs_.solved(input_, solution);
    step.report.answers.threshold = solved.answers.threshold = step.threshold;
    SweepRow& row = step.row.emplace(
        SweepRow{step.threshold, solved.clusters.count(), 0, step.report.cost, in_percent(solution.gap())});
    for (Vertex i = 0; i < row.clusters; ++i) row.largest = std::max(row.largest, solved.clusters[i].size());
    if (arguments_.output_format == OutputFormat::kCsv) {
      step.clusters = solved.clusters;
      step.extras = solved.extras;
    } else {
      render(step.text, [&](std::ostream& out) { write_as(arguments_.output_format, out, solved); });
    }
    steps_.resize(std::max(steps_.size(), index + 1));
    steps_[index] = std::move(step);
  }

  // It has no cost and no edits, since those need its graph. Where a format has only clusters, it repeats the
  // last.
  void add_unstarted() {
    Step step = steps_.back();
    step.threshold = arguments_.thresholds[steps_.size()];
    step.row.reset();
    step.is_within_gap = false;
    step.report = {};
    step.report.status = name_of(Status::kUnknown);
    step.report.cost = Decimal::infinity();
    step.report.vertices = input_.names.size();
    step.report.answers.threshold = step.threshold;
    if (arguments_.output_format == OutputFormat::kJson) {
      const Graph none;
      const Clusters no_clusters({});
      Solved solved{none, input_.names, no_clusters, step.report.status, step.report.cost, {}};
      solved.answers = step.report.answers;
      step.text.clear();
      render(step.text, [&](std::ostream& out) { write_json(out, solved); });
    }
    steps_.push_back(std::move(step));
  }

  void render(Waiting& text, const OutputFile::Writer& writer) {
    boost::iostreams::stream<WaitingSink> out(WaitingSink{{}, &spool_, &text}, kChunk);
    out.exceptions(std::ios::badbit);
    writer(out);
    out.flush();
  }

  void write_table(std::ostream& out) const {
    ClusterTable table;
    for (const Step& step : steps_) table.add(step.clusters, step.extras, '_' + step.threshold.short_text());
    table.write(out, input_.names, input_.table);
  }

  void write_texts(std::ostream& out) {
    const bool is_json = arguments_.output_format == OutputFormat::kJson;
    if (is_json) out << "[\n";
    for (const Step& step : steps_) {
      if (!step.row && arguments_.output_format == OutputFormat::kEdits) break;
      if (&step != steps_.data()) out << (is_json ? ",\n" : "\n");
      for (const auto& chunk : step.text)
        out << (chunk.index() == 0 ? spool_.read(std::get<0>(chunk)) : std::get<1>(chunk));
    }
    if (is_json) out << "]\n";
  }

  void write() {
    outputs_.write([&](std::ostream& out) {
      arguments_.output_format == OutputFormat::kCsv ? write_table(out) : write_texts(out);
    });
    std::vector<SweepRow> rows;
    for (const Step& step : steps_) {
      if (step.row) rows.push_back(*step.row);
    }
    if (!arguments_.quiet) write_sweep_table(std::cerr, rows);
    if (const auto& file = outputs_.plot())
      file->write([&](std::ostream& out) { write_sweep_plot(out, rows); });
    if (const auto& file = outputs_.report()) {
      file->write([&](std::ostream& out) {
        for (const Step& step : steps_)
          write_report(out << (&step == steps_.data() ? "[\n" : ",\n"), step.report);
        out << "]\n";
      });
    }
    if (std::any_of(steps_.begin(), steps_.end(),
                    [](const Step& step) { return step.report.rounding_error != Decimal(); }))
      notes_.add("weights are rounded, and --report says by how much");
  }

  const Arguments& arguments_;
  std::stop_token stop_;
  Outputs outputs_;
  Notes notes_;
  Input input_;
  double weighed_at_ = 0;  // These two are of the threshold at hand.
  std::vector<std::string> assumptions_;
  Spool spool_;
  std::vector<Step> steps_;
};

}  // namespace

ExitStatus run_sweep(const Arguments& arguments) { return Sweep(arguments).run(); }

}  // namespace cledit::detail::cli
