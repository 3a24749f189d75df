// What this process may use of the machine: its CPU affinity, and the limits of its container or batch job.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace cledit::detail {

// The tightest of the process's control group and those above it, in version 1 or 2.
struct GroupLimits {
  std::optional<double> cores{};
  std::optional<double> bytes{};
};

// `root` goes before each path, such as /proc/self/cgroup.
GroupLimits read_group_limits(const std::string& root);

const GroupLimits& own_group_limits();

// At least 1.
unsigned available_threads(const GroupLimits& limits = own_group_limits());
// 2 GiB, or half of the group's memory if that is less. The other half is for the graph and the outputs.
std::size_t default_memory_limit(const GroupLimits& limits);
std::size_t default_memory_limit();

}  // namespace cledit::detail
