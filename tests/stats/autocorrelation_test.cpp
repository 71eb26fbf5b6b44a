#include "stats/autocorrelation.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "stats/consistency.hpp"
#include "stats/ensemble.hpp"

using namespace polyakov;

namespace {

/// x' = a x + noise has variance 1 and tau = (1 + a) / (2 (1 - a)).
stats::Replicas autoregressive(double tau, std::size_t replicas, std::size_t length) {
  std::mt19937_64 random(replicas * length);
  std::normal_distribution<double> normal;
  const double memory = (2 * tau - 1) / (2 * tau + 1);
  stats::Replicas series(replicas);
  for (auto& replica : series) {
    for (double x = normal(random); replica.size() < length;) {
      replica.push_back(x = memory * x + std::sqrt(1 - memory * memory) * normal(random));
    }
  }
  return series;
}

/// Of x + offset and its square, with the weight exp(tilt x).
stats::BinnedSeries binned(const stats::Replicas& series, double offset = 0, double tilt = 0) {
  stats::BinnedSeries bins(series.size(), 2, 256);
  for (std::size_t t = 0; t < series.front().size(); ++t) {
    for (std::size_t r = 0; r < series.size(); ++r) {
      const double x = series[r][t] + offset;
      bins.add(r, std::exp(tilt * series[r][t]), std::array{x, x * x});
    }
    bins.finish_step();
  }
  return bins;
}

}  // namespace

BOOST_AUTO_TEST_CASE(tau_of_a_known_process, *boost::unit_test::tolerance(0.1)) {
  for (const double tau : {0.5, 4.0, 30.0}) {
    const auto result = stats::gamma_method(autoregressive(tau, 16, 20000));
    BOOST_TEST(result.tau == tau);
    BOOST_TEST(result.error == std::sqrt(2 * tau / 320000));
  }
}

BOOST_AUTO_TEST_CASE(constant_and_very_short_series) {
  const auto constant = stats::gamma_method({std::vector(100, 0.1), std::vector(7, 0.1)});
  BOOST_TEST(constant.error == 0);
  BOOST_TEST(constant.tau == 0.5);
  BOOST_TEST(std::isinf(stats::gamma_method({{1.0}}).error));
  BOOST_TEST(std::isinf(stats::gamma_method({}).error));
  BOOST_TEST(stats::gamma_method({{1.0, 3.0}}).error > 0.5);
}

BOOST_AUTO_TEST_CASE(bins_keep_the_error_and_lose_no_digits, *boost::unit_test::tolerance(0.08)) {
  const stats::Ensemble ensemble({{binned(autoregressive(10, 16, 10007), 1e8)}});
  BOOST_TEST(ensemble.bin_size() == 64);
  BOOST_TEST(ensemble.variance(0).total == 1.0);
  BOOST_TEST(stats::gamma_method(ensemble.jackknife(0).deviations).error ==
             std::sqrt(20.0 / (16 * 10007)));
}

BOOST_AUTO_TEST_CASE(the_jackknife_gives_the_error_of_a_variance) {
  const stats::Ensemble ensemble({{binned(autoregressive(0.5, 8, 4000), 3)}});
  const auto variance =
      ensemble.jackknife([](auto means) { return means[1] - means[0] * means[0]; });
  const double error = stats::gamma_method(variance.deviations).error;
  BOOST_TEST(error == std::sqrt(2.0 / 32000), boost::test_tools::tolerance(0.1));
  BOOST_TEST(std::abs(variance.value - 1) < 4 * error);
}

BOOST_AUTO_TEST_CASE(runs_of_other_lengths_and_weights_combine) {
  // Both sample a Gaussian around 1/2, the second through weights on one around 0.
  const stats::Ensemble ensemble({{binned(autoregressive(2, 4, 3000), 0.5), 0},
                                  {binned(autoregressive(2, 8, 20000), 0, 0.5), 1}},
                                 100);
  BOOST_TEST(ensemble.steps_cut() == 128);
  BOOST_TEST(ensemble.steps() == 4 * (3000 - 128) + 8 * (20000 - 128));
  const auto mean = ensemble.jackknife(0);
  const double error = stats::gamma_method(mean.deviations).error;
  BOOST_TEST(error < 0.01);
  BOOST_TEST(std::abs(mean.value - 0.5) < 4 * error);
}

BOOST_AUTO_TEST_CASE(a_transient_does_not_hide_behind_the_error_that_it_causes) {
  auto series = autoregressive(0.5, 1, 1000);
  for (std::size_t t = 0; t < 70; ++t) series[0][t] += 30;
  BOOST_TEST(stats::early_difference(series, 0.1, stats::gamma_method(series).error) > 20);
}

BOOST_AUTO_TEST_CASE(offsets_between_replicas_and_early_drift_are_seen) {
  auto series = autoregressive(0.5, 16, 1000);
  const double error = std::sqrt(1.0 / 16000);
  std::vector<bool> even(16);
  for (std::size_t r = 0; r < 16; r += 2) even[r] = true;
  BOOST_TEST(stats::error_allowing_for_scatter(series, error) == error);
  BOOST_TEST(stats::group_difference(series, even, error) < 4);
  BOOST_TEST(stats::early_difference(series, 0.1, error) < 4);

  for (std::size_t r = 0; r < 16; ++r) {
    for (std::size_t t = 0; t < 1000; ++t)
      series[r][t] += (even[r] ? 0.1 : -0.1) + (t < 100 ? 0.3 : 0);
  }
  BOOST_TEST(stats::error_allowing_for_scatter(series, error) > 2 * error);
  BOOST_TEST(stats::group_difference(series, even, error) > 8);
  BOOST_TEST(stats::early_difference(series, 0.1, error) > 8);
}
