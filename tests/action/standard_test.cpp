#include <boost/test/unit_test.hpp>
#include <complex>
#include <thread>

#include "action/images.hpp"
#include "action/operator_names.hpp"
#include "model/target_space.hpp"
#include "polyakov/action/action.hpp"
#include "polyakov/error.hpp"

using namespace polyakov;

BOOST_AUTO_TEST_CASE(the_standard_operators_are_those_of_the_paper) {
  const Model model = compile(standard_action());
  const auto x = loop_from_angles(0.3, 1.1);
  const auto y = loop_from_angles(-2.0, 0.7);
  const auto link = [&](const char* name) { return model.derivative(name).link_term(x, y); };
  const auto site = [&](const char* name) { return model.with(name, 1).couplings().site_term(x); };
  const auto with_conjugate = [](std::complex<double> z) { return 2 * z.real(); };
  const auto xc = std::conj(x);
  const auto yc = std::conj(y);
  BOOST_CHECK_CLOSE(link("lambda10"), with_conjugate(x * yc), 1e-11);
  BOOST_CHECK_CLOSE(link("lambda20"),
                    with_conjugate(x * x * yc * yc - x * x * y - xc * yc * yc + xc * y), 1e-11);
  BOOST_CHECK_CLOSE(link("lambda11"), (std::norm(x) - 1) * (std::norm(y) - 1), 1e-11);
  BOOST_CHECK_CLOSE(link("lambda21"), with_conjugate(x * x * y - xc * y + y * y * x - x * yc),
                    1e-11);
  BOOST_CHECK_CLOSE(site("rho1"), std::norm(x) - 1, 1e-11);
  BOOST_CHECK_CLOSE(site("h"), with_conjugate(x), 1e-11);
}

BOOST_AUTO_TEST_CASE(each_operator_has_one_name_that_reads_back) {
  for (const auto& op : symmetric_operators(13)) {
    BOOST_CHECK(operator_named(operator_name(op)) == op);
    BOOST_CHECK(operator_spelt_by_coupling(coupling_name(op)) == op);
  }
  BOOST_TEST(operator_name({{1, 1}, {0, 3}}) == "S30_11");
  BOOST_TEST(coupling_name({{12, 0}, {0, 0}}) == "rho12_0");
  for (const char* name :
       {"S10_01", "S03_11", "V11", "S11_11i", "S30_03i", "S", "Si", "V_", "V99_0"}) {
    BOOST_TEST(!operator_named(name), name);
  }
}

BOOST_AUTO_TEST_CASE(any_operator_can_join_the_standard_action) {
  const auto x = loop_from_angles(0.4, -1.3);
  const auto decuplet = x * x * x - 2 * std::norm(x) + 1.0;
  const Model model = compile(standard_action(3, {"rho30", "rho30i", "h"}));
  BOOST_TEST(model.parameter_names().size() == 8);
  BOOST_CHECK_CLOSE(model.derivative("rho30").site_term(x), 2 * decuplet.real(), 1e-11);
  BOOST_CHECK_CLOSE(model.derivative("rho30i").site_term(x), 2 * decuplet.imag(), 1e-11);
  BOOST_CHECK_EXCEPTION(standard_action(3, {"lambda03_11"}), InputError, [](const auto& error) {
    return std::string(error.what()).ends_with("did you mean 'lambda30_11'?");
  });
  BOOST_CHECK_THROW(standard_action(3, {"lamda10"}), InputError);
  BOOST_CHECK_THROW(standard_action(5), InputError);
}

BOOST_AUTO_TEST_CASE(symbolic_calls_survive_two_threads) {
  const auto expected = standard_action().terms();
  const auto count_matches = [&](int& matches) {
    for (int i = 0; i < 500; ++i) {
      const Action action = standard_action();
      matches += action.terms() == expected && compile(action).couplings().size() == 5 ? 1 : 0;
    }
  };
  int first = 0;
  int second = 0;
  std::thread other(count_matches, std::ref(first));
  count_matches(second);
  other.join();
  BOOST_TEST(first + second == 1000);
}
