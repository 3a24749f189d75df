#include "kernel/system/machine.hpp"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>
#include <thread>
#include <vector>

namespace cledit::detail {
namespace {

constexpr double kUsualMemoryLimit = 0x1p31;

bool lists(const std::string& list, const std::string& word) {
  return (',' + list + ',').find(',' + word + ',') != std::string::npos;
}

// The lines of a file that hold `word`.
std::vector<std::string> lines_with(const std::string& path, std::string_view word) {
  std::vector<std::string> lines;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (line.find(word) != std::string::npos) lines.push_back(line);
  }
  return lines;
}

struct System {
  std::string root;
  std::vector<std::string> groups = lines_with(root + "/proc/self/cgroup", ":");
  std::vector<std::string> mounts = lines_with(root + "/proc/self/mountinfo", " - cgroup");
};

// The folder of the process's group, and that of the topmost one that it can see. An empty `controller` means
// version 2.
std::pair<std::string, std::string> find_group(const System& system, const std::string& controller) {
  std::string group;
  for (const std::string& line : system.groups) {
    const std::size_t names = line.find(':') + 1;
    const std::size_t path = line.find(':', names) + 1;
    if (lists(line.substr(names, path - names - 1), controller)) group = line.substr(path);
  }
  if (group.empty()) return {};
  for (const std::string& line : system.mounts) {
    if (line.find(controller) == std::string::npos) continue;
    std::string skipped, top, folder, type, options;
    std::istringstream(line) >> skipped >> skipped >> skipped >> top >> folder;
    std::istringstream(line.substr(line.find(" - "))) >> skipped >> type >> skipped >> options;
    if (controller.empty() ? type != "cgroup2" : type != "cgroup" || !lists(options, controller)) continue;
    if (top == "/") top.clear();
    if (group == "/") group.clear();
    folder.insert(0, system.root);
    return {folder + (group.starts_with(top) ? group.substr(top.size()) : ""), folder};
  }
  return {};
}

// No limit is "max" or -1.
std::optional<double> read_number(std::istream&& file) {
  double number = 0;
  return file >> number && number > 0 ? std::optional(number) : std::nullopt;
}

template <class Read>
void tighten(std::optional<double>& limit, const std::pair<std::string, std::string>& group, Read read) {
  for (std::string folder = group.first; !folder.empty() && folder.size() >= group.second.size();
       folder.resize(folder.rfind('/'))) {
    if (const std::optional<double> own = read(folder)) limit = std::min(*own, limit.value_or(*own));
  }
}

std::optional<double> ratio(std::optional<double> quota, std::optional<double> period) {
  return quota && period ? std::optional(*quota / *period) : std::nullopt;
}

unsigned allowed_cores() {
#ifdef __linux__
  if (cpu_set_t cores; ::sched_getaffinity(0, sizeof cores, &cores) == 0)
    return static_cast<unsigned>(CPU_COUNT(&cores));
#endif
  return std::thread::hardware_concurrency();
}

}  // namespace

GroupLimits read_group_limits(const std::string& root) {
  const auto number_in = [](const char* name) {
    return [name](const std::string& folder) { return read_number(std::ifstream(folder + name)); };
  };
  GroupLimits limits;
  const System system{root};
  const auto unified = find_group(system, "");
  tighten(limits.bytes, unified, number_in("/memory.max"));
  tighten(limits.cores, unified, [](const std::string& folder) {
    double quota = 0;
    std::ifstream file(folder + "/cpu.max");
    file >> quota;
    return ratio(quota, read_number(std::move(file)));
  });
  tighten(limits.bytes, find_group(system, "memory"), number_in("/memory.limit_in_bytes"));
  tighten(limits.cores, find_group(system, "cpu"), [&](const std::string& folder) {
    return ratio(number_in("/cpu.cfs_quota_us")(folder), number_in("/cpu.cfs_period_us")(folder));
  });
  return limits;
}

const GroupLimits& own_group_limits() {
  static const GroupLimits limits = read_group_limits("");
  return limits;
}

unsigned available_threads(const GroupLimits& limits) {
  const double cores = std::min<double>(allowed_cores(), std::ceil(limits.cores.value_or(HUGE_VAL)));
  return static_cast<unsigned>(std::max(1.0, cores));
}

std::size_t default_memory_limit() { return default_memory_limit(own_group_limits()); }

std::size_t default_memory_limit(const GroupLimits& limits) {
  return static_cast<std::size_t>(std::min(kUsualMemoryLimit, limits.bytes.value_or(HUGE_VAL) / 2));
}

}  // namespace cledit::detail
