#include "polyakov/group/plaquette.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "support/reference.hpp"

namespace polyakov::test {

BOOST_AUTO_TEST_SUITE(plaquette)

BOOST_AUTO_TEST_CASE(series_and_values_match_the_reference) {
  for (const auto& row : reference()["plaquette_series"]) {
    std::map<int, std::string> expected;
    for (const auto& [power, text] : row["a"].items()) expected[std::stoi(power)] = text;
    BOOST_CHECK(plaquette_series({row["rep"][0], row["rep"][1]}, 8) == expected);
  }
  for (const auto& row : reference()["plaquette_values"]) {
    const double value = plaquette_coefficient({row["rep"][0], row["rep"][1]}, row["beta"]);
    BOOST_CHECK_SMALL(value - row["a"].get<double>(), 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(the_series_and_the_quadrature_meet) {
  for (const Irrep irrep : {Irrep{1, 0}, {1, 1}, {2, 5}, {12, 9}}) {
    for (const double border : {-20.0, 200.0}) {
      BOOST_CHECK_SMALL(plaquette_coefficient(irrep, border) -
                            plaquette_coefficient(irrep, std::nextafter(border, 2 * border)),
                        1e-13);
    }
  }
}

BOOST_AUTO_TEST_CASE(both_limits_are_right) {
  // Each of the eight generators has the action 1/2 at weak coupling.
  BOOST_CHECK_SMALL(plaquette_coefficient({1, 0}, 1e4) - (1 - 4e-4), 1e-7);
  // (3 + 3bar)^20 holds the 231 once.
  BOOST_CHECK_CLOSE(plaquette_coefficient({20, 0}, 6e-12), 1e-240 / std::tgamma(21) / 231, 1e-8);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polyakov::test
