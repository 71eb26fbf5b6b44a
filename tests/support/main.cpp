#define BOOST_TEST_MODULE polyakov
#include <boost/test/unit_test.hpp>
#include <cstdlib>

#include "support/temporary_folder.hpp"

namespace {

/// Keeps the tests, and the programs that they start, out of the user's cache.
struct PrivateCache {
  PrivateCache() { ::setenv("XDG_CACHE_HOME", folder.path().c_str(), 1); }

  polyakov::test::TemporaryFolder folder;
};

BOOST_TEST_GLOBAL_FIXTURE(PrivateCache);

}  // namespace
