// Error bars, warnings and the automatic choices.
#include "mc/agreement.hpp"

using namespace polyakov;
using test::standard_model;
using test::warns;

namespace {

/// The share of 200 seeds whose one-sigma interval holds the exact value, and their mean tau.
std::pair<double, double> coverage(const Model& model, MonteCarloOptions options,
                                   const std::string& name) {
  constexpr int seeds = 200;
  const double exact = test::exact_chain(model.couplings(), options.size, 36).at(name);
  double covered = 0;
  double tau = 0;
  for (options.seed = 1; options.seed <= seeds; ++options.seed) {
    const Estimate estimate = monte_carlo(model, options).observables.at(name);
    covered += std::abs(estimate.mean - exact) < estimate.error ? 1 : 0;
    tau += estimate.tau_int.value();
  }
  BOOST_TEST_MESSAGE("coverage " << covered / seeds << " at tau " << tau / seeds);
  return {covered / seeds, tau / seeds};
}

}  // namespace

BOOST_AUTO_TEST_CASE(error_bars_cover_the_exact_value_at_a_short_tau) {
  const auto [share, tau] = coverage(
      standard_model({{"lambda10", -0.1}}, 1),
      {.size = 4, .sweeps = 500, .replicas = 16, .algorithm = Algorithm::metropolis}, "ell2");
  BOOST_TEST(tau < 1.5);
  BOOST_TEST((share >= 0.60 && share <= 0.76), "coverage " << share);
}

BOOST_AUTO_TEST_CASE(error_bars_cover_the_exact_value_at_a_long_tau) {
  const auto [share, tau] = coverage(
      standard_model({{"lambda10", -0.5}}, 1),
      {.size = 16, .sweeps = 4000, .replicas = 16, .algorithm = Algorithm::metropolis}, "ell2");
  BOOST_TEST(tau > 25);
  BOOST_TEST((share >= 0.60 && share <= 0.76), "coverage " << share);
}

BOOST_AUTO_TEST_CASE(error_bars_cover_the_exact_value_with_overrelaxation) {
  // Each sweep is a bin, so that the anticorrelation of successive sweeps is not averaged away.
  const auto [share, tau] = coverage(standard_model({{"lambda10", -0.36}}, 1),
                                     {.size = 66, .sweeps = 250, .replicas = 8}, "ell2");
  BOOST_TEST(tau < 3);
  BOOST_TEST((share >= 0.55 && share <= 0.81), "coverage " << share);
}

BOOST_AUTO_TEST_CASE(stuck_replicas_get_a_warning_and_no_small_error) {
  const auto result =
      monte_carlo(standard_model({{"lambda10", -0.13721}}),
                  {.size = 12, .sweeps = 2000, .replicas = 16, .algorithm = Algorithm::metropolis});
  BOOST_TEST(!result.reliable);
  BOOST_TEST(warns(result, "stuck in different phases"));
  BOOST_TEST(result.observables.at("ell").error > 0.3);
}

BOOST_AUTO_TEST_CASE(a_lone_replica_admits_that_it_may_be_metastable) {
  BOOST_TEST(warns(monte_carlo(standard_model({}), {.size = 4, .replicas = 1}), "metastable"));
}

// Here the ordered phase has three quarters of the weight, and ell = 1.33.
BOOST_AUTO_TEST_CASE(the_warm_up_keeps_the_ordered_phase_on_a_large_lattice) {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const auto result = monte_carlo(standard_model({{"lambda10", -0.13725}}),
                                    {.size = 14,
                                     .sweeps = 100,
                                     .replicas = 8,
                                     .seed = seed,
                                     .algorithm = Algorithm::multicanonical});
    BOOST_TEST(result.weights.value().from < 0.1);
    BOOST_TEST(result.weights.value().to > 1.3);
  }
}

BOOST_AUTO_TEST_CASE(multicanonical_weights_span_both_phases_from_any_start) {
  for (const Start start : {Start::ordered, Start::disordered}) {
    const auto result = monte_carlo(standard_model({{"lambda10", -0.1372}}),
                                    {.size = 10,
                                     .sweeps = 100,
                                     .replicas = 2,
                                     .algorithm = Algorithm::multicanonical,
                                     .start = start});
    BOOST_TEST(result.weights->from < 0.2);
    BOOST_TEST(result.weights->to > 1.2);
  }
}

BOOST_AUTO_TEST_CASE(a_run_that_is_too_short_says_so) {
  const auto result = monte_carlo(standard_model({{"lambda10", 0.19875}}),
                                  {.size = 12, .sweeps = 400, .algorithm = Algorithm::metropolis});
  BOOST_TEST(!result.reliable);
  BOOST_TEST(warns(result, "too short"));
  BOOST_TEST(result.observables.at("m").error > 0.03);
}

BOOST_AUTO_TEST_CASE(the_shortest_runs_give_no_nan) {
  for (const int replicas : {1, 2, 32}) {
    for (const int sweeps : {1, 2, 3}) {
      const auto result =
          monte_carlo(standard_model({}), {.size = 2, .sweeps = sweeps, .replicas = replicas});
      BOOST_TEST(!result.reliable);
      for (const auto& [name, estimate] : result.observables) {
        BOOST_TEST((std::isfinite(estimate.mean) && !std::isnan(estimate.error)), name);
        BOOST_TEST(estimate.tau_int.value_or(0) < 10, name);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_target_error_is_met_without_much_waste) {
  const auto result =
      monte_carlo(standard_model({{"lambda10", -0.1}}),
                  {.size = 4, .sweeps = 100, .target_error = TargetError{"action", 4e-4}});
  BOOST_TEST(result.reliable);
  BOOST_TEST(result.sweeps > 1000);
  BOOST_TEST(result.observables.at("action").error <= 4e-4);
  BOOST_TEST(result.observables.at("action").error > 3e-4);
}

BOOST_AUTO_TEST_CASE(the_automatic_choice_suits_the_point) {
  const auto chosen = [](double lambda10, int size, int sweeps) {
    const auto result =
        monte_carlo(standard_model({{"lambda10", lambda10}}), {.size = size, .sweeps = sweeps});
    BOOST_TEST(!result.reason.empty());
    return label(result.algorithm);
  };
  BOOST_TEST(chosen(-0.05, 8, 100) == "metropolis");
  BOOST_TEST(chosen(0.19875, 16, 300) == "cluster");
  BOOST_TEST(chosen(-0.13721, 8, 4000) == "multicanonical");
}
