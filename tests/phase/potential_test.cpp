#include "polyakov/phase/potential.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "support/models.hpp"

namespace polyakov::test {
namespace {

double value_at(const MeanFieldPotential& potential, double re, double im) {
  const auto index = [](const std::vector<double>& values, double value) {
    return static_cast<std::size_t>(std::ranges::find(values, value) - values.begin());
  };
  return potential.values.at(index(potential.re, re) * potential.im.size() +
                             index(potential.im, im));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(potential)

BOOST_AUTO_TEST_CASE(is_the_legendre_transform_of_the_free_energy_in_a_field) {
  // u(L) = min over the other means, so that u(L) + 2 h L is the free energy where h makes L.
  const Model model = standard_model({{"lambda10", -0.05}, {"lambda21", -0.01}, {"rho1", 0.1}});
  for (const auto sources : {Sources::real, Sources::complex}) {
    const auto potential = mean_field_potential(model, sources, 2);
    BOOST_TEST(potential.failures == 0);
    for (const double loop : {-0.5, 0.0, 2.5}) {
      double low = -5;
      double high = 5;
      while (high - low > 1e-7) {
        const double h = (low + high) / 2;
        (mean_field(model.with("h", h), Sources::real).even.real() > loop ? low : high) = h;
      }
      const double expected =
          mean_field(model.with("h", low), Sources::real).free_energy - 2 * low * loop;
      BOOST_CHECK_SMALL(value_at(potential, loop, 0) - expected, 1e-10);
    }
  }
}

BOOST_AUTO_TEST_CASE(has_its_minimum_at_an_off_axis_ground_state) {
  const Model model = standard_model({{"lambda10", -1}, {"lambda21", 0.3}});
  const auto potential = mean_field_potential(model, Sources::complex, 10);
  BOOST_TEST(potential.failures == 0);
  const double lowest =
      std::ranges::min(potential.values, {}, [](double u) { return std::isnan(u) ? INFINITY : u; });
  const double ground = mean_field(model).free_energy;
  BOOST_TEST(lowest >= ground);
  BOOST_TEST(lowest < mean_field(model, Sources::real).free_energy);
  BOOST_TEST(std::isnan(value_at(potential, 1, 1)));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace polyakov::test
