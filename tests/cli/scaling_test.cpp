#include <boost/test/unit_test.hpp>

#include "support/program.hpp"

using namespace polyakov::test;

namespace {

Arguments small_search(Arguments more) {
  more.insert(more.begin(), {"transition", "--method", "mc", "--along", "lambda10=-0.15:-0.12"});
  return more;
}

Arguments small_simulation(Arguments more) {
  more.insert(more.begin(), {"mc", "--size", "4", "--sweeps", "200", "--threads", "1"});
  return more;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(scaling_and_views)

BOOST_AUTO_TEST_CASE(a_search_replays_from_its_run_file_on_any_threads) {
  const TemporaryFolder folder;
  const auto search = [&](const char* threads, const Arguments& more) {
    Arguments arguments =
        small_search({"--sizes", "4,6", "--effort", "0.01", "--threads", threads});
    arguments.insert(arguments.end(), more.begin(), more.end());
    return run_json(arguments)["transitions"];
  };
  const std::string file = folder / "search.h5";
  const std::string plot = folder / "search.svg";
  const auto first = search("1", {"--out", file, "--plot", plot});
  BOOST_REQUIRE(first.size() == 1U);
  BOOST_TEST(first[0]["from"] == "F");
  BOOST_TEST(first[0]["sizes"][1]["histogram"]["density"].size() == 64U);
  BOOST_TEST(std::filesystem::file_size(plot) > 1000U);
  BOOST_TEST(search("2", {"--out", file}) == first);
  BOOST_TEST(search("2", {}) == first);
}

BOOST_AUTO_TEST_CASE(bad_options_are_refused) {
  BOOST_TEST(refuses(small_search({"--sizes", "2,4"}), "at least 3"));
  BOOST_TEST(refuses(small_search({"--sizes", "8,8"}), "twice"));
  BOOST_TEST(refuses(small_search({"--sizes", "8,100000"}), "memory"));
  BOOST_TEST(refuses(small_search({"--effort", "0"}), "effort"));
  BOOST_TEST(refuses(small_search({"--search-size", "7"}), "even"));
  BOOST_TEST(refuses({"transition", "--along", "h=0:1", "--sizes", "8"}, "--method mc"));
  BOOST_TEST(refuses({"mc", "--size", "5", "--view", "M"}, "odd size"));
  BOOST_TEST(refuses({"mc", "--bins", "1"}, "--bins"));
}

BOOST_AUTO_TEST_CASE(each_view_reaches_the_plot_the_csv_and_the_json) {
  const TemporaryFolder folder;
  const std::string plot = folder / "view.svg";
  const std::string csv = folder / "view.csv";
  for (const auto& [view, header] : {std::pair{"summary", "h,action,"},
                                     {"m", "h,m,density,density_error,"},
                                     {"L", "h,real,imaginary,density,"},
                                     {"history", "h,replica,sweep,"}}) {
    std::filesystem::remove(plot);
    const auto json = run_json(small_simulation(
        {"--along", "h=0:0.1:2", "--view", view, "--bins", "9", "--plot", plot, "--csv", csv}));
    BOOST_TEST(std::filesystem::file_size(plot) > 1000U);
    BOOST_TEST(read_file(csv).starts_with(header));
    if (std::string_view(view).size() == 1)
      BOOST_TEST(json["points"][1]["histogram"]["density"].size() == 9U);
  }
}

BOOST_AUTO_TEST_SUITE_END()
