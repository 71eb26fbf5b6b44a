// Every update against the exact transfer matrix of a periodic chain.
#include <random>

#include "mc/agreement.hpp"
#include "measure/lanes/vector_target.hpp"
#include "polyakov/expansion/wilson.hpp"
#include "support/reference.hpp"

using namespace polyakov;
using test::check_agreement;
using test::exact_chain;
using test::standard_model;

namespace {

void check_all_algorithms(const Model& model, MonteCarloOptions options, int grid = 30) {
  const auto exact = exact_chain(model.couplings(), options.size, grid);
  for (const auto algorithm : {Algorithm::metropolis, Algorithm::overrelaxation, Algorithm::cluster,
                               Algorithm::multicanonical}) {
    options.algorithm = algorithm;
    BOOST_TEST_CONTEXT(label(algorithm) << " on " << options.size << " sites") {
      check_agreement(monte_carlo(model, options), exact);
    }
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_transfer_matrix_gives_the_reference_values) {
  for (const auto& row : test::reference()["exact_chain"]) {
    const Model model = standard_model(row["set"].get<Parameters>(), 1);
    const auto exact = exact_chain(model.couplings(), row["size"], 36);
    const auto result = monte_carlo(model, {.size = row["size"], .sweeps = 20000});
    for (const char* name : {"action", "ell2", "m2"}) {
      BOOST_TEST(std::abs(exact.at(name) - row[name].get<double>()) < 1e-7);
      check_agreement(result, name, row[name]);
    }
  }
}

BOOST_AUTO_TEST_CASE(random_actions_with_and_without_a_field) {
  std::mt19937_64 random(2007);
  for (const int size : {2, 3, 5, 8}) {
    const Model model = standard_model(test::random_couplings(random, 0.6), 1);
    check_all_algorithms(model, {.size = size, .sweeps = 5000});
    check_all_algorithms(model.with("h", size % 2 == 0 ? -0.15 : 0.2),
                         {.size = size, .sweeps = 5000});
  }
}

BOOST_AUTO_TEST_CASE(deep_in_the_ordered_corners) {
  check_all_algorithms(standard_model({{"lambda10", -0.25}, {"lambda21", -0.22}}, 1),
                       {.size = 4, .sweeps = 10000}, 48);
  check_all_algorithms(standard_model({{"lambda10", 0.33}, {"lambda21", 0.16}}, 1),
                       {.size = 4, .sweeps = 10000}, 48);
}

BOOST_AUTO_TEST_CASE(chains_cut_into_pieces) {
  const Model model = standard_model({{"lambda10", -0.35}, {"lambda21", 0.04}}, 1);
  // Boxes of 2, 3 and 5 sites.
  check_all_algorithms(model, {.size = 32, .sweeps = 40000, .replicas = 1});
  check_all_algorithms(model.with("lambda10", 0.4), {.size = 12, .sweeps = 20000, .replicas = 4});
  check_all_algorithms(model, {.size = 10, .sweeps = 20000, .replicas = 8});
}

BOOST_AUTO_TEST_CASE(overrelaxation_keeps_the_distribution_on_every_vector_target) {
  const Model model = standard_model({{"lambda10", -0.4}, {"lambda21", 0.02}, {"h", -0.03}}, 1);
  constexpr int size = 66;  // shorter chains of this action never overrelax
  const auto exact = exact_chain(model.couplings(), size, 36);
  const auto targets = available_vector_targets();
  for (const auto& target : targets) {
    use_vector_target(target);
    const bool is_best = target == targets.front();
    for (const auto precision : {Precision::single_precision, Precision::double_precision}) {
      const auto result = monte_carlo(
          model,
          {.size = size, .sweeps = is_best ? 8000 : 1000, .replicas = 16, .precision = precision});
      BOOST_TEST_CONTEXT(target) { check_agreement(result, exact); }
    }
  }
  use_vector_target(targets.front());
}

BOOST_AUTO_TEST_CASE(actions_with_higher_characters) {
  const Model wilson =
      wilson_model({.nt = 1, .dim = 1, .beta_from = 3, .beta_to = 3}).with("beta", 3);
  check_all_algorithms(wilson, {.size = 4, .sweeps = 4000});
  const Model no_conjugation = compile(standard_action(1, {"lambda30_11", "lambda20_10i", "rho30"}))
                                   .with({{"lambda10", -0.2},
                                          {"lambda30_11", 0.01},
                                          {"lambda20_10i", 0.08},
                                          {"rho30", -0.05}});
  check_agreement(monte_carlo(no_conjugation, {.size = 5, .sweeps = 20000}),
                  exact_chain(no_conjugation.couplings(), 5));
}

BOOST_AUTO_TEST_CASE(every_vector_target_in_both_precisions) {
  const Model linear = standard_model({{"lambda10", -0.3}}, 1);
  const Model quadratic = linear.with({{"lambda21", 0.05}, {"rho1", 0.1}});
  const Model products = compile(standard_action(1, {"lambda30_03"}))
                             .with({{"lambda10", -0.3}, {"lambda30_03", -0.01}});
  const auto targets = available_vector_targets();
  for (const Model& model : {linear, quadratic, products}) {
    const auto exact = exact_chain(model.couplings(), 6);
    for (const auto& target : targets) {
      use_vector_target(target);
      BOOST_TEST(vector_target() == target);
      for (const auto precision : {Precision::single_precision, Precision::double_precision}) {
        for (const auto algorithm : {Algorithm::cluster, Algorithm::multicanonical}) {
          BOOST_TEST_CONTEXT(target << " " << label(algorithm)) {
            check_agreement(monte_carlo(model, {.size = 6,
                                                .sweeps = 3000,
                                                .replicas = 8,
                                                .algorithm = algorithm,
                                                .precision = precision}),
                            "link", exact.at("link"));
          }
        }
      }
    }
  }
  use_vector_target(targets.front());
}

BOOST_AUTO_TEST_CASE(large_couplings_move_to_double_precision) {
  BOOST_TEST(!monte_carlo(standard_model({{"lambda10", -0.25}, {"lambda21", -0.22}}),
                          {.size = 2, .sweeps = 10})
                  .double_precision);
  // Near a corner Re L = 3 - tr(A^2) / 2, and each of the 8 generators holds 1/2 of the action.
  const auto result = monte_carlo(standard_model({{"lambda10", -1e5}}),
                                  {.size = 2, .sweeps = 10000, .start = Start::ordered});
  BOOST_TEST(result.double_precision);
  check_agreement(result, "action", -1e5 * 2 * 3 * 9 + 4);
}

// Minutes of work: run it with --run_test=no_bias_in_1e11_updates --log_level=message.
BOOST_AUTO_TEST_CASE(no_bias_in_1e11_updates, *boost::unit_test::disabled()) {
  constexpr int size = 64;
  constexpr int replicas = 256;
  constexpr std::int64_t sweeps = 100'000'000'000 / (2 * size * replicas) + 1;
  for (const Parameters& point : {Parameters{{"lambda10", -0.1}, {"lambda21", 0.02}},
                                  Parameters{{"lambda10", -0.25}, {"lambda21", -0.22}}}) {
    const Model model = standard_model(point, 1);
    const auto result = monte_carlo(
        model,
        {.size = size, .sweeps = sweeps, .replicas = replicas, .algorithm = Algorithm::metropolis});
    BOOST_TEST(result.site_updates >= 1e11);
    BOOST_TEST(!result.double_precision);
    check_agreement(result, exact_chain(model.couplings(), size, 54));
  }
}
