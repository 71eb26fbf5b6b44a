#include "polyakov/phase/find_transitions.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <set>

#include "polyakov/error.hpp"
#include "polyakov/expansion/wilson.hpp"
#include "support/brute_force.hpp"
#include "support/models.hpp"

namespace polyakov::test {
namespace {

/// log of the integral of exp(j (L + L*)), which is the sum over n of det I_(n+a-b)(2 j).
double log_bessel_sum(double j) {
  double sum = 0;
  for (int n = -30; n <= 30; ++n) {
    const auto i = [&](int shift) { return std::cyl_bessel_i(std::abs(n + shift), 2 * j); };
    sum += i(0) * (i(0) * i(0) - i(1) * i(-1)) - i(-1) * (i(1) * i(0) - i(-1) * i(2)) +
           i(-2) * (i(1) * i(1) - i(0) * i(2));
  }
  return std::log(sum);
}

std::string story(const std::vector<Transition>& transitions) {
  std::string text;
  for (const auto& transition : transitions) {
    text.append(text.empty() ? "" : ", ").append(label(transition.from));
    text.append(transition.from_off_axis ? "* " : " ").append(label(transition.order)).append(" ");
    text.append(label(transition.to)).append(transition.to_off_axis ? "*" : "");
  }
  return text;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(find_transitions)

BOOST_AUTO_TEST_CASE(one_coupling) {
  const auto found = mean_field_transitions(standard_model(), {"lambda10", -0.25, 0.33});
  BOOST_REQUIRE_EQUAL(story(found), "F first S, S continuous AF");
  BOOST_CHECK_SMALL(found[0].at + 0.134270274251, 1e-12);
  BOOST_CHECK_SMALL(found[0].jump.mean - 1.457864035, 1e-9);
  BOOST_CHECK_SMALL(found[0].to_spinodal.value() + 1.0 / 6, 1e-10);
  BOOST_CHECK_SMALL(found[1].at - 1.0 / 6, 1e-12);
  BOOST_TEST(found[1].jump.mean == 0);
}

BOOST_AUTO_TEST_CASE(one_coupling_agrees_with_the_bessel_sum) {
  // u(j) = j^2 / (6 |lambda|) - log z(j), so that u = u' = 0 where log z / j^2 is largest.
  const auto found = mean_field_transitions(standard_model(), {"lambda10", -0.15, -0.12}).at(0);
  const auto maximum = [](const auto& f) {
    double low = 0.3;
    double high = 3;
    while (high - low > 1e-7) {
      const double third = (high - low) / 3;
      (f(low + third) < f(high - third)) ? low += third : high -= third;
    }
    return std::pair(low, f(low));
  };
  const auto [source, height] = maximum([](double j) { return log_bessel_sum(j) / (j * j); });
  BOOST_CHECK_SMALL(found.at + 1 / (6 * height), 1e-12);
  BOOST_CHECK_SMALL(found.jump.mean - source * height, 1e-6);
  BOOST_CHECK_SMALL(found.latent_heat.value().mean - source * source * height, 1e-5);
  // The ordered solution of j = 3 |lambda| (log z)' ends where (log z)' / j is largest.
  const auto fold = maximum(
      [](double j) { return (log_bessel_sum(j + 1e-5) - log_bessel_sum(j - 1e-5)) / (2e-5 * j); });
  BOOST_CHECK_SMALL(found.from_spinodal.value() + 1 / (3 * fold.second), 1e-9);
}

BOOST_AUTO_TEST_CASE(direction_length_and_threads_do_not_matter) {
  const auto back =
      mean_field_transitions(standard_model(), {"lambda10", 3.3, -2.5}, Sources::complex, {2, {}});
  BOOST_REQUIRE_EQUAL(story(back), "AF continuous S, S first F");
  const auto tiny =
      mean_field_transitions(standard_model(), {"lambda10", -0.13427027, -0.13427028});
  BOOST_REQUIRE_EQUAL(story(tiny), "S first F");
  BOOST_CHECK_SMALL(back[1].at - tiny[0].at, back[1].error + tiny[0].error);
  BOOST_TEST(mean_field_transitions(standard_model(), {"lambda10", -0.1, 0.1}).empty());
}

BOOST_AUTO_TEST_CASE(complex_sources_open_an_off_axis_phase) {
  const Model model = standard_model({{"lambda10", -0.25}});
  const Axis segment{"lambda21", -0.22, 0.16};
  const auto real = mean_field_transitions(model, segment, Sources::real);
  BOOST_REQUIRE_EQUAL(story(real), "F first AC");
  BOOST_CHECK_SMALL(real[0].at - 0.0852344, 1e-7);
  const auto complex = mean_field_transitions(model, segment);
  BOOST_REQUIRE_EQUAL(story(complex), "F continuous F*, F* crossover AC*, AC* continuous AC");
  BOOST_TEST((complex[0].at < real[0].at && real[0].at < complex[2].at));
  // Near its tip the phase is far narrower than any grid.
  const auto narrow = mean_field_transitions(model.with("lambda10", -0.152), segment);
  BOOST_REQUIRE(story(narrow).starts_with("F first S, S first F, " + story(complex)));
  BOOST_TEST(narrow[4].at - narrow[2].at < 1e-5);
}

BOOST_AUTO_TEST_CASE(a_weak_first_order_transition_is_not_taken_for_a_continuous_one) {
  for (const auto& [lambda21, expected] :
       {std::pair{0.0535, "F first S"}, {0.0539, "AC first S"}}) {
    const auto found =
        mean_field_transitions(standard_model({{"lambda21", lambda21}}), {"lambda10", -0.1497, 0});
    BOOST_REQUIRE_EQUAL(story(found), expected);
    BOOST_TEST(found[0].jump.mean < 0.01);
  }
}

BOOST_AUTO_TEST_CASE(a_field_ends_the_first_order_line) {
  const Axis segment{"lambda10", -0.2, 0};
  const auto before = mean_field_transitions(standard_model({{"h", -0.05907}}), segment);
  BOOST_REQUIRE_EQUAL(story(before), "F first F");
  BOOST_CHECK_SMALL(before[0].at + 0.12067, 1e-5);
  BOOST_TEST(mean_field_transitions(standard_model({{"h", -0.05909}}), segment).empty());
}

BOOST_AUTO_TEST_CASE(a_field_that_passes_through_zero) {
  const Axis segment{"h", -0.01, 0.01};
  const auto weak = mean_field_transitions(standard_model({{"lambda10", -0.1}}), segment);
  BOOST_REQUIRE_EQUAL(story(weak), "F crossover AC");
  BOOST_TEST(weak[0].at == 0);
  const auto strong = mean_field_transitions(standard_model({{"lambda10", -0.2}}), segment);
  BOOST_REQUIRE_EQUAL(story(strong), "F first F*");
  BOOST_TEST(strong[0].at == 0);
}

BOOST_AUTO_TEST_CASE(the_wilson_theory_with_its_whole_logarithm) {
  const Model model = wilson_model({.nt = 2, .beta_from = 5, .beta_to = 7});
  const auto found = mean_field_transitions(model, {"beta", 5, 7});
  BOOST_REQUIRE_EQUAL(story(found), "S first F");
  BOOST_CHECK_SMALL(found[0].at - 5.878758, 1e-6);
}

BOOST_AUTO_TEST_CASE(transitions_account_for_every_change_in_a_fine_scan) {
  std::mt19937_64 random(3);
  for (int k = 0; k < random_action_count(4); ++k) {
    BOOST_TEST_INFO_SCOPE("action " << k);
    const Model model = standard_model(random_couplings(random, 0.6));
    const Axis axis{k % 4 < 2 ? "lambda10" : "lambda21", -0.4, 0.4, 120};
    const bool classical = k % 2 == 1;
    const Axis segment{axis.name, axis.from, axis.to};
    const auto found =
        classical ? classical_transitions(model, segment) : mean_field_transitions(model, segment);
    BOOST_TEST(story(found).find("undecided") == std::string::npos, story(found));
    std::set<std::pair<Phase, bool>> labels;
    for (int i = 0; i < axis.points; ++i) {
      const Model here = model.with(axis.name, axis.value(i));
      const Ordering state = classical ? Ordering(classical_minimum(here)) : mean_field(here);
      labels.emplace(state.phase, state.off_axis);
      const auto next = std::ranges::upper_bound(found, axis.value(i), {}, &Transition::at);
      if (next != found.end()) {
        BOOST_TEST((state.phase == next->from && state.off_axis == next->from_off_axis),
                   "at " << axis.value(i) << " in " << story(found));
      }
      if (next != found.begin()) {
        BOOST_TEST((state.phase == next[-1].to && state.off_axis == next[-1].to_off_axis),
                   "at " << axis.value(i) << " in " << story(found));
      }
    }
    BOOST_TEST(labels.size() <= found.size() + 1);
  }
}

BOOST_AUTO_TEST_CASE(refuses_a_bad_segment) {
  BOOST_CHECK_THROW(mean_field_transitions(standard_model(), {"lambda10", 1, 1}), InputError);
  BOOST_CHECK_THROW(classical_transitions(standard_model(), {"lambda1", 0, 1}), InputError);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace polyakov::test
