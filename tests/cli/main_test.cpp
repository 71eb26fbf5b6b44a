#include <boost/test/unit_test.hpp>

#include "polyakov/version.hpp"
#include "support/program.hpp"

namespace polyakov::test {

BOOST_AUTO_TEST_SUITE(command_line)

BOOST_AUTO_TEST_CASE(prints_its_version) {
  const auto outcome = run_polyakov({"--version"});
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(outcome.out == std::string("polyakov ").append(version()) + '\n');
}

BOOST_AUTO_TEST_CASE(suggests_the_nearest_name) {
  BOOST_TEST(refuses({"manuel"}, "did you mean 'manual'?"));
  BOOST_TEST(refuses({"manual", "--fromat", "man"}, "did you mean '--format'?"));
  BOOST_TEST(refuses({"manual", "--fromat=man"}, "unknown flag '--fromat'"));
  BOOST_TEST(refuses({"manual", "--format", "bsh"}, "did you mean 'bash'?"));
}

BOOST_AUTO_TEST_CASE(refuses_malformed_command_lines_in_one_line) {
  BOOST_TEST(refuses({}, "needs a command"));
  BOOST_TEST(refuses({"--json", "manual"}, "needs a command before '--json'"));
  BOOST_TEST(refuses({"manual", "--format"}, "--format"));
  BOOST_TEST(refuses({"manual", "--format", ""}, "missing"));
  BOOST_TEST(refuses({"manual", "--format=man", "--format=bash"}, "given twice"));
  BOOST_TEST(refuses({"manual", "--format", "man", "stray"}, "'stray'"));
  BOOST_TEST(refuses({"two\nlines"}, "'two lines'"));
  BOOST_TEST(run_polyakov({std::string(100000, 'x')}).err.size() < 1000U);
}

BOOST_AUTO_TEST_CASE(fails_when_its_output_is_lost) {
  const auto outcome = run_polyakov({"--version"}, {.output = "/dev/full"});
  BOOST_TEST(outcome.status == 1);
  BOOST_TEST(contains(outcome.err, "standard output"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polyakov::test
