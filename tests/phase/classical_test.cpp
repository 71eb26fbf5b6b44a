#include "polyakov/classical/classical.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "polyakov/phase/find_transitions.hpp"
#include "support/brute_force.hpp"
#include "support/models.hpp"
#include "support/reference.hpp"

namespace polyakov::test {
BOOST_AUTO_TEST_SUITE(classical)

BOOST_AUTO_TEST_CASE(matches_the_reference_minima) {
  for (const auto& row : reference()["classical"]) {
    BOOST_TEST_INFO_SCOPE(row.dump());
    const auto state = classical_minimum(standard_model(row["set"].get<Parameters>()));
    BOOST_CHECK_SMALL(state.action - row["action"].get<double>(), 1e-10);
    BOOST_CHECK_SMALL(state.ell - row["ell"].get<double>(), 1e-6);
    BOOST_CHECK_SMALL(state.ell_r - row["ell_r"].get<double>(), 1e-6);
    BOOST_CHECK_SMALL(state.m - row["m"].get<double>(), 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(no_brute_force_search_goes_lower) {
  std::mt19937_64 random(11);
  for (int k = 0; k < random_action_count(12); ++k) {
    auto values = random_couplings(random, 1);
    if (k % 4 == 3) values["h"] = values["lambda20"];
    const Model model = standard_model(values);
    const auto state = classical_minimum(model);
    const Couplings couplings = model.couplings();
    BOOST_TEST_INFO_SCOPE("action " << k);
    BOOST_TEST(state.action <= brute_force_action(couplings, 40, k) + 1e-10);
    const double at_its_loops =
        couplings.dim * couplings.link_term(state.even, state.odd) +
        (couplings.site_term(state.even) + couplings.site_term(state.odd)) / 2;
    BOOST_CHECK_SMALL(state.action - at_its_loops, 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(a_vanishing_action_is_symmetric_and_degenerate) {
  const auto state = classical_minimum(standard_model({{"lambda10", 0}}));
  BOOST_TEST(label(state.phase) == "S");
  BOOST_TEST(state.degenerate);
}

BOOST_AUTO_TEST_CASE(finds_the_exact_thresholds) {
  const auto found = classical_transitions(standard_model({{"lambda21", 1}}), {"lambda10", -9, 0});
  BOOST_REQUIRE_EQUAL(found.size(), 4U);
  const std::array exact{-7.0, 2 - 3 * std::sqrt(3.0), -3.0, -28.0 / 11};
  const std::array orders{"continuous", "crossover", "continuous", "first"};
  const std::array phases{"F", "AC", "AC", "AF"};
  for (std::size_t k = 0; k < found.size(); ++k) {
    BOOST_CHECK_SMALL(found[k].at - exact[k], 3 * found[k].error);
    BOOST_TEST(found[k].error < 1e-10);
    BOOST_TEST(label(found[k].order) == orders[k]);
    BOOST_TEST(label(found[k].to) == phases[k]);
    BOOST_TEST(found[k].to_off_axis == (k < 2));
  }
}

BOOST_AUTO_TEST_CASE(a_step_between_two_antiferromagnets_is_a_transition) {
  const auto found = classical_transitions(standard_model({{"lambda21", -1}}), {"lambda10", 0, 40});
  BOOST_REQUIRE_EQUAL(found.size(), 2U);
  BOOST_CHECK_SMALL(found[0].at - 3, 1e-10);
  BOOST_TEST(label(found[0].from) == "F");
  BOOST_TEST(label(found[0].order) == "first");
  // L = 3 beside -1 has the action -18 lambda10, and 3 beside 3 z has 108 - 27 lambda10.
  BOOST_CHECK_SMALL(found[1].at - 12, 1e-10);
  BOOST_TEST(label(found[1].from) == "AF");
  BOOST_TEST(label(found[1].to) == "AF");
}

BOOST_AUTO_TEST_CASE(a_change_of_sign_of_the_whole_action_is_of_first_order) {
  const auto found = classical_transitions(standard_model(), {"lambda10", -1, 1});
  BOOST_REQUIRE_EQUAL(found.size(), 1U);
  BOOST_TEST(found[0].at == 0);
  BOOST_TEST(label(found[0].order) == "first");
  BOOST_CHECK_SMALL(found[0].jump.mean - 1.5, 1e-12);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace polyakov::test
