#include "expansion/spatial/integral/sparse_tensor.hpp"

#include <algorithm>
#include <unordered_map>

namespace polyakov::spatial {
namespace {

using Slots = std::vector<std::size_t>;
using EntrySums = std::unordered_map<IndexValues, cln::cl_RA>;

IndexValues values_at(const IndexValues& values, const Slots& slots) {
  IndexValues picked;
  for (const auto slot : slots) picked += values[slot];
  return picked;
}

void store_nonzero(const EntrySums& sums, SparseTensor& tensor) {
  for (const auto& [values, sum] : sums) {
    if (!cln::zerop(sum)) tensor.entries.emplace_back(values, sum);
  }
}

/// The sum over the indices that the tensor itself carries twice.
SparseTensor traced(SparseTensor tensor) {
  SparseTensor result;
  Slots open;
  Slots first;
  Slots second;
  const auto& indices = tensor.indices;
  for (std::size_t slot = 0; slot < indices.size(); ++slot) {
    const std::size_t earliest = std::ranges::find(indices, indices[slot]) - indices.begin();
    if (earliest < slot) {
      first.push_back(earliest);
      second.push_back(slot);
    } else if (std::ranges::count(indices, indices[slot]) == 1) {
      open.push_back(slot);
      result.indices.push_back(indices[slot]);
    }
  }
  if (first.empty()) return tensor;
  EntrySums sums;
  for (const auto& [values, entry] : tensor.entries) {
    if (values_at(values, first) != values_at(values, second)) continue;
    auto& sum = sums[values_at(values, open)];
    sum = sum + entry;
  }
  store_nonzero(sums, result);
  return result;
}

SparseTensor contract_pair(const SparseTensor& left, const SparseTensor& right) {
  SparseTensor result;
  Slots left_open;
  Slots left_shared;
  Slots right_open;
  Slots right_shared;
  for (std::size_t slot = 0; slot < left.indices.size(); ++slot) {
    const auto partner = std::ranges::find(right.indices, left.indices[slot]);
    if (partner == right.indices.end()) {
      left_open.push_back(slot);
      result.indices.push_back(left.indices[slot]);
    } else {
      left_shared.push_back(slot);
      right_shared.push_back(partner - right.indices.begin());
    }
  }
  for (std::size_t slot = 0; slot < right.indices.size(); ++slot) {
    if (std::ranges::count(right_shared, slot) != 0) continue;
    right_open.push_back(slot);
    result.indices.push_back(right.indices[slot]);
  }

  std::unordered_map<IndexValues, decltype(right.entries)> by_shared_values;
  for (const auto& [values, entry] : right.entries) {
    by_shared_values[values_at(values, right_shared)].emplace_back(values_at(values, right_open),
                                                                   entry);
  }
  EntrySums sums;
  for (const auto& [values, entry] : left.entries) {
    const auto matches = by_shared_values.find(values_at(values, left_shared));
    if (matches == by_shared_values.end()) continue;
    const IndexValues prefix = values_at(values, left_open);
    for (const auto& [suffix, factor] : matches->second) {
      auto& sum = sums[prefix + suffix];
      sum = sum + entry * factor;
    }
  }
  store_nonzero(sums, result);
  return result;
}

/// How many indices the product gains by absorbing the tensor.
int rank_growth(const SparseTensor& product, const SparseTensor& tensor) {
  int growth = 0;
  for (const int index : tensor.indices) {
    growth += std::ranges::count(product.indices, index) == 0 ? 1 : -1;
  }
  return growth;
}

}  // namespace

SparseTensor contract(std::vector<SparseTensor> tensors) {
  for (auto& tensor : tensors) tensor = traced(std::move(tensor));
  SparseTensor product{{}, {{"", 1}}};
  while (!tensors.empty()) {
    const auto next = std::ranges::min_element(
        tensors, {}, [&](const SparseTensor& tensor) { return rank_growth(product, tensor); });
    product = contract_pair(product, *next);
    tensors.erase(next);
  }
  return product;
}

}  // namespace polyakov::spatial
