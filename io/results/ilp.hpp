// The triangle ILP of Grötschel and Wakabayashi, as an LP or free MPS file.
//
// x_u_v is 1 if u and v, counted from 1, are together. Row t_c_a_b says x_c_a + x_c_b - x_a_b <= 1. Under a
// limit on size, row s_u limits the partners of u. The constant of the objective is the coefficient of the
// variable "offset", which is 1, because solvers read constants in different ways.
#pragma once

#include <iosfwd>

#include "kernel/instance/instance.hpp"

namespace cledit::detail {

double ilp_row_count(std::size_t vertices);

// The instance's constraints are not read. The optimum is its edit cost plus `offset`.
void write_lp(std::ostream& out, const Instance& instance, const Decimal& offset);
void write_mps(std::ostream& out, const Instance& instance, const Decimal& offset);

}  // namespace cledit::detail
