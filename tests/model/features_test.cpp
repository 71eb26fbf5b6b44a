#include "model/features.hpp"

#include <boost/test/unit_test.hpp>

#include "model/symmetry.hpp"
#include "model/target_space.hpp"

using namespace polyakov;

BOOST_AUTO_TEST_CASE(features_are_orthogonal_under_the_haar_measure) {
  const auto features = features_up_to(4);
  const std::size_t n = features.size();
  constexpr int grid = 24;
  std::vector<double> gram(n * n);
  for (int i = 0; i < grid * grid; ++i) {
    const auto [row, column] = std::div(i, grid);
    const double a = 2 * std::numbers::pi * row / grid;
    const double b = 2 * std::numbers::pi * column / grid;
    const auto f = feature_values(features, loop_from_angles(a, b));
    for (std::size_t k = 0; k < n * n; ++k) {
      gram[k] += haar_density(a, b) * f[k / n] * f[k % n] / (grid * grid);
    }
  }
  for (std::size_t k = 0; k < n * n; ++k) {
    const Irrep irrep = features[k / n].irrep;
    const double norm = irrep.p == irrep.q ? 1 : 0.5;
    BOOST_CHECK_SMALL(gram[k] - (k / n == k % n ? norm : 0), 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(a_field_leaves_only_charge_conjugation) {
  Couplings couplings{3, features_up_to(1), {1, 0, 0, 1}, {0, 0}};
  BOOST_TEST(target_symmetries(couplings).size() == 6);
  couplings.site[0] = 1e-9;
  const std::vector<TargetSymmetry> expected{{0, false}, {0, true}};
  BOOST_CHECK(target_symmetries(couplings) == expected);
}

BOOST_AUTO_TEST_CASE(ell_r_tells_centre_from_anti_centre) {
  for (const auto& z : centre_elements) {
    BOOST_CHECK_CLOSE(rotated_real_part(3.0 * z), 3, 1e-12);
    BOOST_CHECK_CLOSE(rotated_real_part(-z), -1, 1e-12);
  }
}
