// Number and Problem.
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <ostream>
#include <stdexcept>

#include "kernel/instance/modularity.hpp"
#include "kernel/instance/pair_list.hpp"
#include "solver/api/access.hpp"

namespace cledit {
namespace {

using detail::Access;
using detail::checked_vertex;

template <class Real>
Number shortest(Real value) {
  // Most weights are small integers, which need no digits.
  if (std::abs(value) < 1e6 && value == std::trunc(value))
    return Access::number(detail::Decimal::of(static_cast<int>(value)));
  std::array<char, 64> text{};
  return Number::parse({text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr});
}

Problem with_limits(detail::Instance instance, const detail::ClusterLimits& limits) {
  if (limits.has_count() && limits.has_size())
    throw std::invalid_argument("a number of clusters and a limit on their size exclude each other");
  instance.cluster_limits = limits;
  return Access::problem(std::make_shared<const detail::Instance>(std::move(instance)));
}

}  // namespace

detail::Vertex detail::checked_vertex(std::size_t v, std::size_t count) {
  if (v >= count)
    throw std::invalid_argument("vertex " + std::to_string(v) + " is not below " + std::to_string(count));
  return static_cast<Vertex>(v);
}

std::vector<detail::ListedPair> detail::listed_pairs(std::size_t vertex_count,
                                                     const std::vector<cledit::WeightedPair>& pairs) {
  if (vertex_count > kMostVertices) {
    throw std::range_error("a problem has at most " + std::to_string(kMostVertices) + " vertices");
  }
  std::vector<ListedPair> listed;
  listed.reserve(pairs.size());
  for (const cledit::WeightedPair& pair : pairs) {
    listed.push_back({checked_vertex(pair.u, vertex_count), checked_vertex(pair.v, vertex_count),
                      Access::decimal(pair.weight), listed.size()});
  }
  return listed;
}

std::string_view version() { return CLEDIT_VERSION; }

Number::Number(double value) : Number(shortest(value)) {}
Number::Number(float value) : Number(shortest(value)) {}

Number Number::parse(std::string_view text) {
  const std::optional<detail::Decimal> decimal = detail::Decimal::parse(text);
  if (!decimal) throw std::invalid_argument("'" + std::string(text) + "' is not a number");
  return Access::number(*decimal);
}

Number Number::infinity() { return Access::number(detail::Decimal::infinity()); }
std::string Number::to_string() const { return Access::decimal(*this).text(); }
double Number::to_double() const { return Access::decimal(*this).approximate(); }
Number Number::operator-() const { return Access::number(-Access::decimal(*this)); }
bool Number::operator==(const Number& other) const {
  return Access::decimal(*this) == Access::decimal(other);
}
std::strong_ordering Number::operator<=>(const Number& other) const {
  return Access::decimal(*this) <=> Access::decimal(other);
}
std::ostream& operator<<(std::ostream& out, const Number& number) { return out << number.to_string(); }

Problem::Problem(std::size_t vertex_count, const std::vector<WeightedPair>& pairs, Number missing) {
  std::vector<detail::ListedPair> listed = detail::listed_pairs(vertex_count, pairs);
  const auto size = static_cast<detail::Vertex>(vertex_count);
  std::vector<detail::ListedPair> self_pairs = take_self_pairs(listed);
  if (const auto clash = combine_duplicates(size, listed, detail::Duplicates::kRefuse)) {
    throw std::invalid_argument("the pair of " + std::to_string(clash->first.u) + " and " +
                                std::to_string(clash->first.v) + " has two weights, " +
                                clash->first.weight.text() + " and " + clash->second.weight.text());
  }
  detail::Instance instance = make_instance(size, std::move(listed), Access::decimal(missing));
  instance.loops = loops_of(size, std::move(self_pairs), detail::Duplicates::kRefuse);
  instance_ = std::make_shared<const detail::Instance>(std::move(instance));
}

Problem Problem::with_constraints(const std::vector<Pair>& together, const std::vector<Pair>& apart) const {
  auto instance = std::make_shared<detail::Instance>(*instance_);
  const auto checked_pair = [&](const Pair& pair) {
    return detail::Pair{checked_vertex(pair.u, vertex_count()), checked_vertex(pair.v, vertex_count())};
  };
  for (const Pair& pair : together) instance->together.push_back(checked_pair(pair));
  for (const Pair& pair : apart) instance->apart.push_back(checked_pair(pair));
  return Problem(std::move(instance));
}

Problem Problem::with_groups_apart(const std::vector<std::vector<std::size_t>>& groups) const {
  auto instance = std::make_shared<detail::Instance>(*instance_);
  for (const std::vector<std::size_t>& group : groups) {
    std::vector<detail::Vertex> members(group.size());
    std::ranges::transform(group, members.begin(),
                           [&](std::size_t v) { return checked_vertex(v, vertex_count()); });
    std::sort(members.begin(), members.end());
    if (const auto twice = std::adjacent_find(members.begin(), members.end()); twice != members.end())
      throw std::invalid_argument("vertex " + std::to_string(*twice) + " is in one group twice");
    if (members.size() > 1) instance->groups.add(members);
  }
  return Problem(std::move(instance));
}

Problem Problem::with_cluster_count(std::size_t least, std::size_t most) const {
  if (most == 0 || most < least) throw std::invalid_argument("no number of clusters lies in this range");
  return with_limits(*instance_, {least, most, instance_->cluster_limits.largest});
}

Problem Problem::with_max_cluster_size(std::size_t size) const {
  if (size == 0) throw std::invalid_argument("a cluster has at least one vertex");
  return with_limits(*instance_, {instance_->cluster_limits.least, instance_->cluster_limits.most, size});
}

Problem Problem::for_modularity(Number resolution) const {
  return Problem(
      std::make_shared<const detail::Instance>(modularity_instance(*instance_, Access::decimal(resolution))));
}

std::size_t Problem::vertex_count() const { return instance_->graph->size(); }

Number Problem::weight(std::size_t u, std::size_t v) const {
  const detail::Weight weight =
      instance_->graph->weight(checked_vertex(u, vertex_count()), checked_vertex(v, vertex_count()));
  return Access::number(instance_->value(u == v ? 0 : weight));
}

Number Problem::rounding_error() const { return Access::number(instance_->value(instance_->rounding_error)); }

}  // namespace cledit
