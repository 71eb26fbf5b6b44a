#include <boost/test/unit_test.hpp>
#include <cmath>

#include "model/definition.hpp"
#include "polyakov/error.hpp"
#include "polyakov/expansion/spatial.hpp"
#include "polyakov/expansion/wilson.hpp"
#include "polyakov/group/plaquette.hpp"

namespace polyakov {
namespace {

using boost::test_tools::tolerance;

BOOST_AUTO_TEST_SUITE(estimate)

BOOST_AUTO_TEST_CASE(the_ladder_beta_has_the_corrected_t10) {
  for (const double beta : {-5.0, 1e-9, 0.5, 4.0, 6.0}) {
    const double u = plaquette_coefficient({1, 0}, beta);
    const double t10 = std::pow(u * std::exp(4 * std::pow(u, 4) + 12 * std::pow(u, 5)), 3);
    const auto estimate = spatial_estimate({.nt = 3, .order = 5}, beta);
    BOOST_TEST(estimate.t10 == t10, tolerance(1e-11));
    BOOST_TEST(std::pow(plaquette_coefficient({1, 0}, estimate.ladder_beta), 3) == t10,
               tolerance(1e-11));
  }
  const auto at_zero = spatial_estimate({.nt = 3, .order = 5}, 0);
  BOOST_TEST(at_zero.ladder_beta == 0);
  BOOST_TEST(at_zero.left_out == 0);
}

BOOST_AUTO_TEST_CASE(each_order_has_the_same_t10_at_its_own_beta) {
  const auto estimate = spatial_estimate({.nt = 2, .order = 9}, 5);
  BOOST_TEST(estimate.beta_by_order.size() == 7U);
  for (const auto& [order, beta] : estimate.beta_by_order) {
    BOOST_TEST(spatial_estimate({.nt = 2, .order = order}, beta).t10 == estimate.t10,
               tolerance(1e-11));
  }
  BOOST_TEST(estimate.truncation_error == estimate.beta_by_order.at(7) - 5);
  BOOST_TEST(estimate.converging);
}

BOOST_AUTO_TEST_CASE(growing_terms_are_noticed) {
  BOOST_TEST(spatial_estimate({.nt = 4, .order = 8}, 4).converging);
  const auto beyond = spatial_estimate({.nt = 4, .order = 8}, 6.5);
  BOOST_TEST(!beyond.converging);
  BOOST_TEST(!beyond.beta_by_order.contains(7));
  BOOST_TEST(beyond.truncation_error > 0.3);
}

// At first only two terms are left out: 12 images of c = nt (nt - 1) u^(2 nt + 2) across a square,
// and 6 of c / 9 on its four corners. The sextet and octet at beta' are right to that order.
BOOST_AUTO_TEST_CASE(the_terms_left_out_start_with_those_on_a_square) {
  const auto estimate = spatial_estimate({.nt = 4, .order = 4}, 0.01);
  const double leading = 12 * std::pow(estimate.u, 6) * std::sqrt((12 + 6.0 / 81) / 6);
  BOOST_TEST(estimate.left_out / leading == 1, tolerance(1e-4));
}

BOOST_AUTO_TEST_CASE(beta_is_refused_where_t10_turns_back_or_nears_one) {
  for (const int order : {7, 10}) {
    const SpatialOptions options{.nt = 2, .order = order};
    const double highest = spatial_beta_range(options)[1];
    double before = 0;
    for (int step = 1; step <= 20; ++step) {
      const double t10 = spatial_estimate(options, highest * (step / 20.0)).t10;
      BOOST_TEST((t10 > before && t10 < 1));
      before = t10;
    }
    BOOST_CHECK_THROW(spatial_estimate(options, highest + 0.01), InputError);
    BOOST_CHECK_THROW(wilson_model({.nt = 2, .spatial = order, .beta_from = 4, .beta_to = 9}),
                      InputError);
  }
}

BOOST_AUTO_TEST_CASE(the_model_is_the_ladder_model_at_the_ladder_beta) {
  const double beta = 4.5;
  const double ladder_beta = spatial_estimate({.nt = 2, .order = 8}, beta).ladder_beta;
  const Model model =
      wilson_model({.nt = 2, .level = 3, .spatial = 8, .beta_from = beta, .beta_to = beta});
  const Model ladder =
      wilson_model({.nt = 2, .level = 3, .beta_from = ladder_beta, .beta_to = ladder_beta});
  BOOST_TEST(operator_coefficients(model) == operator_coefficients(ladder),
             tolerance(1e-10) << boost::test_tools::per_element());
  BOOST_TEST(std::get<int>(model.provenance().at("spatial")) == 8);

  const double step = 1e-4;
  const auto above = operator_coefficients(model.with("beta", beta + step));
  const auto below = operator_coefficients(model.with("beta", beta - step));
  const auto slopes = model.definition().coefficient_derivatives(std::array{beta}, 0);
  for (std::size_t k = 0; k < slopes.size(); ++k) {
    BOOST_TEST(slopes[k] == (above[k] - below[k]) / (2 * step), tolerance(1e-5));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace polyakov
