// Seeded random problems: planted clusters under noise, so that every rule has something to fire on.
#pragma once

#include <array>
#include <cledit/cledit.hpp>
#include <cstdint>
#include <string>
#include <vector>

#include "kernel/instance/instance.hpp"

namespace cledit::detail {

enum class Weights { kUnit, kInteger, kWithZeros, kHeavy, kDecimal, kDecimalFromOne, kInfinite };

inline constexpr std::array kAllWeights{Weights::kUnit,    Weights::kInteger, Weights::kWithZeros,
                                        Weights::kHeavy,   Weights::kDecimal, Weights::kDecimalFromOne,
                                        Weights::kInfinite};

// `noise` is the chance that a pair goes against the planted clusters; a negative one is drawn at random.
// With Weights::kInfinite there may be constraints, and no solution.
Problem random_problem(std::uint64_t seed, Weights weights, std::size_t size, double noise = -1);

// Few listed pairs, of both signs, mostly between vertices of close numbers. Unlisted pairs are free or
// light.
Problem random_sparse_problem(std::uint64_t seed, Weights weights, std::size_t size);

// One or two ways to deal most vertices into a few groups.
std::vector<std::vector<std::size_t>> random_groups(std::uint64_t seed, std::size_t size);

const Instance& instance_of(const Problem& problem);

// As a matrix and constraints that cledit reads.
std::string describe(const Problem& problem);

}  // namespace cledit::detail
