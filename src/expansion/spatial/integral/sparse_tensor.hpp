#pragma once

#include <cln/rational.h>

#include <string>
#include <utility>
#include <vector>

namespace polyakov::spatial {

/// The values of a tensor's indices, one byte each.
using IndexValues = std::string;
constexpr int max_index_range = 127;

/// An exact tensor with named indices. Entries that are left out are zero.
struct SparseTensor {
  std::vector<int> indices;
  std::vector<std::pair<IndexValues, cln::cl_RA>> entries;
};

/// The product of the tensors, summed over every index that occurs twice. None may occur more
/// often.
SparseTensor contract(std::vector<SparseTensor> tensors);

}  // namespace polyakov::spatial
