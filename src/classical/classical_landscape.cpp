#include "classical/classical_landscape.hpp"

#include <algorithm>
#include <limits>
#include <numbers>
#include <utility>

#include "classical/feature_jets.hpp"
#include "classical/pair_grid.hpp"
#include "landscape/minima.hpp"
#include "model/definition.hpp"
#include "polyakov/error.hpp"

namespace polyakov {
namespace {

constexpr int weyl_order = 6;

TorusPoint torus_side(const Vector& point, int side) {
  return {point(2L * side), point(2L * side + 1)};
}

Vector from_torus_sides(TorusPoint even, TorusPoint odd) {
  return Eigen::Vector4d(even.real(), even.imag(), odd.real(), odd.imag());
}

TorusPoint permuted(int weyl, TorusPoint point) {
  return TargetSymmetry{weyl % 3, weyl >= 3}(point);
}

/// The angles of one sublattice after a symmetry, before they are permuted.
TorusPoint carried(const LatticeSymmetry& symmetry, const Vector& point, int side) {
  const double shift = 2 * std::numbers::pi * symmetry.target.rotation / 3;
  const TorusPoint rotated =
      torus_side(point, symmetry.swap ? 1 - side : side) + torus_point(shift, shift);
  return symmetry.target.reflection ? -rotated : rotated;
}

class ClassicalLandscape final : public Landscape {
 public:
  ClassicalLandscape(const Couplings& couplings, const SymmetryGroup& known,
                     std::shared_ptr<const PairGrid> grid)
      : Landscape(known.empty() ? lattice_symmetries(couplings) : known),
        features_(couplings.features),
        grid_(std::move(grid)) {
    const auto size = std::ssize(features_);
    hopping_ = couplings.dim * Matrix::Map(couplings.hopping.data(), size, size);
    site_ = 0.5 * Vector::Map(couplings.site.data(), size);
    const Vector& sizes = grid_->feature_sizes();
    unit_ = 10 * (sizes.dot(hopping_.cwiseAbs() * sizes) + 2 * sizes.dot(site_.cwiseAbs()));
    if (!(unit_ < 1e290)) throw InputError("the couplings are so large that the action overflows");
    if (unit_ < 1e-290) unit_ = 1;
  }

  std::vector<Vector> starts() const override {
    return grid_->low_pairs(hopping_, site_, symmetries());
  }

  LocalExpansion expand(const Vector& point) const override {
    const std::array jets{feature_jets(features_, torus_side(point, 0)),
                          feature_jets(features_, torus_side(point, 1))};
    const Matrix links = sandwich(jets[0], hopping_, jets[1]);
    const Vector even_site = jets[0].transpose() * site_;
    const Vector odd_site = jets[1].transpose() * site_;
    const Vector even = (links.col(0) + even_site) / unit_;
    const Vector odd = (links.row(0).transpose() + odd_site) / unit_;
    const Eigen::Matrix2d mixed = links.block<2, 2>(1, 1) / unit_;
    const Matrix hessian{{even(3), even(4), mixed(0, 0), mixed(0, 1)},
                         {even(4), even(5), mixed(1, 0), mixed(1, 1)},
                         {mixed(0, 0), mixed(1, 0), odd(3), odd(4)},
                         {mixed(0, 1), mixed(1, 1), odd(4), odd(5)}};
    return {.energy = links(0, 0) + even_site(0) + odd_site(0),
            .rounding = 4 * std::numeric_limits<double>::epsilon() * unit_,
            .slope_unit = unit_,
            .residual = Eigen::Vector4d(even(1), even(2), odd(1), odd(2)),
            .metric = Matrix::Identity(4, 4),
            .coupling = hessian - Matrix::Identity(4, 4),
            .loops = {loop_at(torus_side(point, 0)), loop_at(torus_side(point, 1))}};
  }

  double length(const Vector& /*point*/) const override { return 1; }

  SymmetryGroup stabiliser(const Vector& point, double tolerance) const override {
    SymmetryGroup group;
    const Loops loops{loop_at(torus_side(point, 0)), loop_at(torus_side(point, 1))};
    for (const auto& symmetry : symmetries()) {
      // L moves by at most three times as much as the angles.
      if (std::abs(symmetry(loops)[0] - loops[0]) > 3 * tolerance + 1e-12) continue;
      const std::array sides{carried(symmetry, point, 0), carried(symmetry, point, 1)};
      const auto restores = [&](int side, int weyl) {
        const TorusPoint moved = permuted(weyl, sides[side]);
        return std::norm(shortest_copy(moved - torus_side(point, side))) <= tolerance * tolerance;
      };
      for (int even = 0; even < weyl_order; ++even) {
        if (!restores(0, even)) continue;
        for (int odd = 0; odd < weyl_order; ++odd) {
          if (restores(1, odd)) group.push_back({symmetry.target, symmetry.swap, {even, odd}});
        }
      }
    }
    return group;
  }

  Vector image(const LatticeSymmetry& symmetry, const Vector& point) const override {
    const auto shift = [&](int side) {
      return shortest_copy(permuted(symmetry.weyl[side], carried(symmetry, point, side)) -
                           torus_side(point, side));
    };
    return point + from_torus_sides(shift(0), shift(1));
  }

  Vector turn(const LatticeSymmetry& symmetry, const Vector& displacement) const override {
    const LatticeSymmetry linear{{0, symmetry.target.reflection}, symmetry.swap};
    return from_torus_sides(permuted(symmetry.weyl[0], carried(linear, displacement, 0)),
                            permuted(symmetry.weyl[1], carried(linear, displacement, 1)));
  }

  Vector aligned(const Vector& point, const Vector& reference) const override {
    Vector best = point - reference;
    for (const auto& symmetry : symmetries()) {
      const auto nearest = [&](int side) {
        std::array<TorusPoint, weyl_order> gaps;
        const TorusPoint moved = carried(symmetry, point, side);
        for (int weyl = 0; weyl < weyl_order; ++weyl) {
          gaps[weyl] = shortest_copy(permuted(weyl, moved) - torus_side(reference, side));
        }
        return std::ranges::min(gaps, {}, [](TorusPoint gap) { return std::norm(gap); });
      };
      const TorusPoint even = nearest(0);
      if (std::norm(even) >= best.squaredNorm()) continue;
      const TorusPoint odd = nearest(1);
      if (std::norm(even) + std::norm(odd) < best.squaredNorm()) best = from_torus_sides(even, odd);
    }
    return reference + best;
  }

 private:
  std::vector<Feature> features_;
  std::shared_ptr<const PairGrid> grid_;
  Matrix hopping_;   ///< dim K
  Vector site_;      ///< half of the site term
  double unit_ = 1;  ///< the scale of the action's second derivatives
};

}  // namespace

LandscapeFactory classical_landscapes(const Model& model) {
  return [grid = std::make_shared<const PairGrid>(model.definition().features)](
             const Couplings& couplings, const SymmetryGroup& known) -> std::unique_ptr<Landscape> {
    return std::make_unique<ClassicalLandscape>(couplings, known, grid);
  };
}

ClassicalState solve_classical(const LandscapeFactory& landscapes, const Couplings& couplings) {
  const auto landscape = landscapes(couplings, {});
  const auto minima = all_minima(*landscape);
  return {ordering(*landscape, minima[0]), minima[0].energy + couplings.constant,
          minima.size() > 1 && tied(minima[0], minima[1])};
}

ClassicalState classical_minimum(const Model& model) {
  return solve_classical(classical_landscapes(model), model.couplings());
}

}  // namespace polyakov
