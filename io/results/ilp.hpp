// The triangle ILP of Grötschel and Wakabayashi, as an LP or free MPS file.
//
// x_u_v is 1 if u and v, counted from 1, are together. Row t_c_a_b says x_c_a + x_c_b - x_a_b <= 1. Under a
// limit on size, row s_u limits the partners of u. The constant of the objective is the coefficient of the
// variable "offset", which is 1, because solvers read constants in different ways.
#pragma once

#include <iosfwd>

#include "kernel/instance/instance.hpp"

namespace cledit::detail {

struct IlpModel {
  Instance instance;  // Its constraints are not read.
  Decimal offset;     // The optimum is the edit cost plus this.
  // Leaves out each row whose two pairs at the centre are negative (Miyauchi and Sukegawa 2015). The other
  // rows still make a clique of whatever the chosen pairs of weight 0 or more connect, and no optimum chooses
  // a pair between two such cliques.
  bool has_fewer_rows = false;
};

double triangle_row_count(const IlpModel& model);
void write_lp(std::ostream& out, const IlpModel& model);
void write_mps(std::ostream& out, const IlpModel& model);

}  // namespace cledit::detail
