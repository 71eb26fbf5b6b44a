#pragma once

#include <map>
#include <string>

#include "polyakov/group/irrep.hpp"

/// The a_r in exp(beta/3 Re tr U) = c0 (1 + sum_r d_r a_r(beta) chi_r(U)).
namespace polyakov {

/// The exact coefficients of beta^0 to beta^highest, such as "1/18", by power; zeros are left out.
std::map<int, std::string> plaquette_series(Irrep irrep, int highest);

/// For |beta| <= 10000. Good to 13 digits for beta from 0 to 200, and to 13 decimals elsewhere.
double plaquette_coefficient(Irrep irrep, double beta);

}  // namespace polyakov
