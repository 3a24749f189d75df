#include "branching/tree/tree_model.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace cledit::detail {
namespace {

constexpr double kClassesPerDoubling = 32;
constexpr std::size_t kVisitsPerClass = 16;
// A class with fewer visits borrows those of its neighbours.
constexpr std::size_t kEnoughVisits = 12;
constexpr std::uint64_t kLeastVisits = 100;

int class_of(double gap) { return static_cast<int>(std::lround(kClassesPerDoubling * std::log2(gap))); }
double gap_of(int key) { return std::exp2(key / kClassesPerDoubling); }

void remember(TreeModel::Class& known, const Visit& visit) {
  if (known.latest.size() == kVisitsPerClass) known.latest.erase(known.latest.begin());
  known.latest.push_back(visit);
}

std::vector<Visit> visits_near(const std::map<int, TreeModel::Class>& classes, int key) {
  std::vector<Visit> visits;
  auto above = classes.lower_bound(key);
  auto below = std::make_reverse_iterator(above);
  while (visits.size() < kEnoughVisits && (above != classes.end() || below != classes.rend())) {
    const bool goes_up =
        below == classes.rend() || (above != classes.end() && above->first - key <= key - below->first);
    const std::vector<Visit>& next = (goes_up ? *above++ : *below++).second.latest;
    visits.insert(visits.end(), next.begin(), next.end());
  }
  return visits;
}

}  // namespace

void TreeModel::add(const Visit& visit) {
  ++visits;
  if (visit.origin.gap > 0) {
    Class& own = classes[visit.origin.is_forbid_side ? 1 : 0][class_of(visit.origin.gap)];
    --own.open;
    remember(own, visit);
  }
  if (visit.gap == 0) return;
  for (std::map<int, Class>& side : classes) ++side[class_of(visit.gap)].open;
}

void TreeModel::add(const TreeModel& other) {
  visits += other.visits;
  for (std::size_t side = 0; side < 2; ++side) {
    for (const auto& [key, seen] : other.classes[side]) {
      classes[side][key].open += seen.open;
      for (const Visit& visit : seen.latest) remember(classes[side][key], visit);
    }
  }
}

std::optional<double> TreeModel::work_left() const {
  if (visits < kLeastVisits || classes[0].empty()) return std::nullopt;
  const int least = classes[0].begin()->first;
  std::vector<double> below{0};  // The work below a node, by its class from least - 1 on.
  double left = 0;
  for (int key = least; key <= classes[0].rbegin()->first; ++key) {
    double both = 0;
    for (const std::map<int, Class>& side : classes) {
      const std::vector<Visit> near = visits_near(side, key);
      double sum = 0;
      for (const Visit& visit : near) {
        const double gap = visit.gap == 0 ? 0 : gap_of(key) - (visit.origin.gap - visit.gap);
        const int child = gap > 0 ? std::clamp(class_of(gap), least - 1, key - 1) : least - 1;
        sum += static_cast<double>(visit.work) + below[static_cast<std::size_t>(child + 1 - least)];
      }
      const double mean = sum / static_cast<double>(std::max<std::size_t>(near.size(), 1));
      both += mean;
      if (const auto own = side.find(key); own != side.end())
        left += static_cast<double>(own->second.open) * mean;
    }
    below.push_back(both);
  }
  return std::max(left, 0.0);
}

}  // namespace cledit::detail
