// The command line, parsed.
#pragma once

#include <cledit/cledit.hpp>
#include <optional>
#include <string>
#include <vector>

#include "kernel/instance/instance.hpp"
#include "kernel/model/edits.hpp"
#include "solver/files/given.hpp"

namespace cledit::detail::cli {

enum class Command { kSolve, kVerify, kKernel, kLift, kExportIlp };
enum class OutputFormat { kEdits, kClusters, kCsv, kJson, kGraphml, kDot };

struct Arguments {
  Command command = Command::kSolve;
  std::string message;  // The help or the version, to be printed instead of doing anything.
  std::vector<std::string> files;
  std::vector<std::string> other_inputs;  // The files that options name.
  std::optional<std::string> start;
  cledit::ReadOptions reading;
  Options solving;
  std::vector<Decimal> thresholds;
  std::optional<std::uint64_t> solutions;
  ClusterLimits cluster_limits;
  std::optional<Number> resolution;  // If the objective is modularity.
  bool representatives = false;
  bool margins = false;
  Rules rules = Rules::kPaper;
  bool require_optimal = false;
  bool quiet = false;
  bool verbose = false;
  std::vector<std::string> warnings;
  bool export_kernel = false;
  bool has_fewer_rows = false;
  double most_rows = 0;
  OutputFormat output_format = OutputFormat::kEdits;
  FreeEdits free_edits = FreeEdits::kListed;
  std::optional<std::string> output;
  std::optional<std::string> report;
  std::optional<std::string> plot;
  std::optional<std::string> certificate;
  std::optional<std::string> checkpoint;
  double checkpoint_every = 0;
};

}  // namespace cledit::detail::cli
