#pragma once

#include <algorithm>
#include <bit>
#include <map>
#include <set>
#include <vector>

#include "spatial/decorations.hpp"

namespace polyakov::test {

/// A second way to P through u^12, which shares only the link integrator with the first.
///
/// It expands a long Wilson loop of width one, with no periodic time and no Polyakov loops. Its
/// polymers are decorations of the minimal sheet and bubbles away from it, which exclude each other
/// through all links. At this order only single ones, pairs, and triples of plain cubes count.
class DecorationExpansion {
 public:
  DecorationExpansion(int dim, int order)
      : order_(order),
        lattice_(sheet::lattice(dim)),
        decorations_(DecorationSearch(dim, order, true).run()),
        bubbles_(DecorationSearch(dim, order, false).run()),
        sum_(order + 1, 0) {}

  ExactSeries exponent() && {
    for (const auto& decoration : decorations_) add_clusters_with(decoration);
    for (const auto& bubble : bubbles_) divide_by_clusters_with(bubble);
    return sum_;
  }

 private:
  using Cells = spatial::Cells;

  static constexpr int spatial_axes = 0b0111;
  static constexpr int along_sheet = 0b1000;
  static constexpr int all_axes = 0b1111;

  void add(const ExactSeries& series, const cln::cl_RA& factor) {
    for (int power = 0; power <= order_; ++power)
      sum_[power] = sum_[power] + factor * series[power];
  }

  /// The links of all translates along the axes in a mask that could meet a polymer at the centre.
  std::vector<Cells> translates(const Decoration& polymer, int axes) const {
    std::vector<Cells> found{polymer.links};
    for (int axis = 0; axis < 4; ++axis) {
      if ((axes >> axis & 1) == 0 || (axis >= lattice_.dim() && axis != spatial::time_axis))
        continue;
      std::vector<Cells> more;
      spatial::Motion motion;
      for (motion.shift[axis] = -5; motion.shift[axis] <= 5; ++motion.shift[axis]) {
        for (const Cells& links : found) more.push_back(lattice_.moved(links, motion));
      }
      found = std::move(more);
    }
    return found;
  }

  /// Adds the pairs of a polymer at these links with those of another's translates that meet it.
  void add_pairs(const Decoration& first, const Cells& links, const Decoration& second, int axes,
                 const auto& factor_of) {
    if (first.power + second.power > order_) return;
    cln::cl_RA count = 0;
    for (const Cells& other : translates(second, axes)) {
      if (share_a_cell(links, other)) count = count + factor_of(other);
    }
    add(series_product(first.weight, second.weight), count);
  }

  void add_clusters_with(const Decoration& first) {
    add(first.weight, 1);
    for (const auto& second : decorations_) {
      add_pairs(first, first.links, second, along_sheet, [](auto&) { return cln::cl_RA(-1) / 2; });
      if (first.power + second.power + 4 > order_) continue;
      for (const auto& third : decorations_) add_triples(first, second, third);
    }
    for (const auto& bubble : bubbles_) {
      add_pairs(first, first.links, bubble, all_axes,
                [](const Cells& links) { return sheet::touches(links) ? 0 : -1; });
    }
  }

  /// A chain of three has the Ursell function 1, and a triangle 2.
  void add_triples(const Decoration& a, const Decoration& b, const Decoration& c) {
    if (a.power + b.power + c.power > order_) return;
    int count = 0;
    for (const Cells& second : translates(b, along_sheet)) {
      for (const Cells& third : translates(c, along_sheet)) {
        count += std::max(0, share_a_cell(a.links, second) + share_a_cell(a.links, third) +
                                 share_a_cell(second, third) - 1);
      }
    }
    add(series_product(a.weight, series_product(b.weight, c.weight)), cln::cl_RA(count) / 6);
  }

  /// The partition function has the clusters of bubbles that the sheet excludes.
  void divide_by_clusters_with(const Decoration& first) {
    for (const Cells& links : translates(first, spatial_axes)) {
      if (!sheet::touches(links)) continue;
      add(first.weight, -1);
      for (const auto& second : bubbles_) {
        add_pairs(first, links, second, all_axes, [](const Cells& other) {
          return cln::cl_RA(1) / (sheet::touches(other) ? 2 : 1);
        });
      }
    }
  }

  int order_;
  spatial::Lattice lattice_;
  std::vector<Decoration> decorations_;
  std::vector<Decoration> bubbles_;
  ExactSeries sum_;
};

}  // namespace polyakov::test
