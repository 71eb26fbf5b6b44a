#define BOOST_TEST_MODULE polyakov
#include <boost/test/unit_test.hpp>
