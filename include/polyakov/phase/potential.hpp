#pragma once

#include <vector>

#include "polyakov/phase/scan.hpp"

namespace polyakov {

/// u(L): the least mean-field free energy per site of a uniform state whose mean loop is L.
struct MeanFieldPotential {
  std::vector<double> re;
  std::vector<double> im;  ///< just 0 with real sources
  /// At re[i] + i im[j] in values[i * im.size() + j]. NaN outside the target space, and next to its
  /// corners, where u diverges.
  std::vector<double> values;
  int failures = 0;  ///< further points that are NaN because the search failed there
};

/// On a square grid with `resolution` points to a unit of L, one of them at L = 0.
MeanFieldPotential mean_field_potential(const Model& model, Sources sources = Sources::complex,
                                        int resolution = 20, const ScanOptions& options = {});

}  // namespace polyakov
