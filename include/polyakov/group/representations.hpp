#pragma once

#include <map>
#include <string>
#include <string_view>

#include "polyakov/group/irrep.hpp"

namespace polyakov {

/// The irreps in the product of two, with their multiplicities.
/// Throws InputError for a label that is negative or above 100.
std::map<Irrep, int> tensor_product(Irrep a, Irrep b);

/// Reads Dynkin labels ("2,1" or "(2,1)") or a dimension ("3", "3bar", "6*"). A dimension without
/// a bar means p >= q. Throws InputError if it belongs to no irrep or, like 15, to several.
Irrep parse_irrep(std::string_view text);

/// The dimension, with "bar" if p < q and a prime for each irrep of that dimension and lower level.
std::string irrep_name(Irrep irrep);

}  // namespace polyakov
