#include <boost/test/unit_test.hpp>

#include "support/program.hpp"

using namespace polyakov::test;

BOOST_AUTO_TEST_CASE(mc_reports_every_observable_with_its_error) {
  const auto json = run_json({"mc", "--set", "lambda10=-0.1", "--size", "4", "--sweeps", "500",
                              "--replicas", "16", "--algorithm", "metropolis"});
  BOOST_TEST(json["warnings"].empty());
  BOOST_TEST(json["site_updates"].get<double>() ==
             2 * 64 * 16 * (500 + json["warmup"].get<double>()));
  for (const char* name :
       {"action", "link", "ell", "ell_r", "m", "ell2", "m2", "binder_ell", "binder_m"}) {
    const auto& observable = json["observables"].at(name);
    BOOST_TEST(observable.at("error").get<double>() > 0);
    BOOST_TEST(observable.contains("tau_int") != contains(name, "binder"));
  }
}

BOOST_AUTO_TEST_CASE(mc_prints_the_same_on_one_thread_and_two) {
  Arguments grid{
      "mc",  "--along", "lambda10=-0.2:0.2:3", "--along", "h=0:0.1:2", "--size", "4", "--sweeps",
      "500", "--json",  "--threads",           "1"};
  const Outcome one = run_polyakov(grid);
  grid.back() = "2";
  BOOST_TEST(run_polyakov(grid).out == one.out);
  BOOST_TEST(one.json()["points"].size() == 6);
  BOOST_TEST(one.json()["points"][1]["set"]["h"] == 0.1);
}

BOOST_AUTO_TEST_CASE(mc_refuses_bad_input) {
  BOOST_TEST(refuses({"mc", "--set", "lamda10=0.1"}, "lambda10"));
  BOOST_TEST(refuses({"mc", "--nt", "2"}, "beta"));
  BOOST_TEST(refuses({"mc", "--set", "lambda10=nan"}, "nan"));
  BOOST_TEST(refuses({"mc", "--set", "lambda10=1e30"}, "too large"));
  BOOST_TEST(refuses({"mc", "--size", "5000"}, "memory"));
  BOOST_TEST(refuses({"mc", "--size", "2000000000", "--dim", "4"}, "memory"));
  BOOST_TEST(refuses({"mc", "--size", "1"}, "size"));
  BOOST_TEST(refuses({"mc", "--sweeps", "0"}, "sweeps"));
  BOOST_TEST(refuses({"mc", "--replicas", "0"}, "replicas"));
  BOOST_TEST(refuses({"mc", "--size", "5", "--target-error", "m=0.01"}, "'m'"));
  BOOST_TEST(refuses({"mc", "--target-error", "0"}, "positive"));
  BOOST_TEST(refuses({"mc", "--vector-target", "mmx"}, "mmx"));
  BOOST_TEST(refuses({"mc", "--set", "lambda20_10i=0.1", "--algorithm", "cluster"}, "reflection"));
}
