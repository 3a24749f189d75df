// Where the commands write.
#pragma once

#include "io/results/solved.hpp"
#include "io/text/output_file.hpp"
#include "kernel/system/clock.hpp"
#include "solver/cli/inputs.hpp"

namespace cledit::detail::cli {

class Outputs {
 public:
  // Refuses a path that cannot be written, that is an input, or that two outputs share.
  explicit Outputs(const Arguments& arguments);

  // To the --output file, or to standard output.
  void write(const OutputFile::Writer& writer) const;
  // In the format asked for, and its plot.
  void write_solution(const Input& input, const Solution& solution) const;
  // The solutions that `produce` adds. All but a CSV is written at once.
  using Add = std::function<void(const Solution&)>;
  void write_series(const Input& input, const std::function<void(const Add&)>& produce) const;
  // What the writers take. It refers to the input and the solution.
  Solved solved(const Input& input, const Solution& solution) const;
  void write_plot(const Input& input, const Solution& solution) const;
  // Points to a shorter output if most of this one is free edits.
  void note_free_edits(const Input& input, const Solution& solution, Notes& notes) const;
  const std::optional<OutputFile>& output() const { return output_; }
  const std::optional<OutputFile>& plot() const { return plot_; }
  const std::optional<OutputFile>& report() const { return report_; }
  const std::optional<OutputFile>& certificate() const { return certificate_; }

  const std::optional<Checkpoint>& checkpoint() const { return checkpoint_; }

  double seconds() const { return seconds_now() - start_; }
  // For Options::watch: the moves under --verbose, and a live line on a terminal, or for a long run a line in
  // its log now and then.
  std::function<void(const Update&)> watcher() const;
  // Clears the live line, and under --verbose prints the accounts.
  void end_progress(const Solution& solution) const;
  // One line on standard error.
  void summarize(const std::string& result, const Notes& notes) const;

 private:
  bool has_live_line() const;

  double start_ = seconds_now();
  OutputFormat format_;
  FreeEdits free_edits_;
  bool representatives_;
  bool margins_;
  bool quiet_;
  bool verbose_;
  bool is_long_run_;
  std::optional<OutputFile> output_;
  std::optional<OutputFile> plot_;
  std::optional<OutputFile> report_;
  std::optional<OutputFile> certificate_;
  std::optional<Checkpoint> checkpoint_;
};

void write_as(OutputFormat format, std::ostream& out, const Solved& solved);

// Flushes, and throws FileError if standard output did not take it all.
void write_standard_output(const OutputFile::Writer& writer);

}  // namespace cledit::detail::cli
