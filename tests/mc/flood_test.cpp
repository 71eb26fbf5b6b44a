#include "mc/kernels/flood.hpp"

#include <boost/test/unit_test.hpp>
#include <random>

using namespace polyakov;

namespace {

/// Calls `visit(site, lane, direction, other site, other lane)` for every link in both directions.
template <class Visit>
void for_all_links(const mc::Geometry& geometry, const Visit& visit) {
  for (std::uint32_t site = 0; site < geometry.sites(); ++site) {
    for (int direction = 0; direction < geometry.directions(); ++direction) {
      const std::uint32_t neighbour = geometry.neighbours(site)[direction];
      for (int lane = 0; lane < int{lane_count}; ++lane) {
        visit(site, lane, direction, geometry.source(neighbour),
              neighbour < geometry.sites() ? lane : geometry.next_lane(direction)[lane]);
      }
    }
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_flood_reaches_what_single_steps_reach) {
  std::mt19937 random(1);
  for (const mc::Layout& layout : std::vector<mc::Layout>{
           {{2}, 1}, {{96}, 16}, {{5, 3}, 1}, {{12, 8}, 8}, {{6, 4, 12}, 16}, {{3, 4, 4, 6}, 4}}) {
    const mc::Geometry geometry(layout);
    const std::size_t directions = geometry.directions();
    std::vector<LaneMask> bonds(geometry.sites() * directions);
    for_all_links(geometry, [&](auto site, int lane, int direction, auto other, int other_lane) {
      if (direction >= layout.dim() || random() % (10 * directions) >= 17) return;
      bonds[site * directions + direction] |= 1U << lane;
      bonds[other * directions + geometry.opposite(direction)] |= 1U << other_lane;
    });
    std::vector<LaneMask> flooded(geometry.sites());
    flooded.back() = 0x5353;
    std::vector<LaneMask> expected = flooded;
    for (std::vector<LaneMask> before; before != expected;) {
      before = expected;
      for_all_links(geometry, [&](auto site, int lane, int direction, auto other, int other_lane) {
        const unsigned crosses =
            (expected[site] & bonds[site * directions + direction]) >> lane & 1;
        expected[other] |= crosses << other_lane;
      });
    }
    BOOST_TEST(expected != flooded);
    std::vector<LaneMask> front(geometry.sites(), 1);
    mc::Flood(geometry).spread(bonds, 0, flooded, front);
    BOOST_TEST(flooded == expected);
    BOOST_TEST(front == std::vector<LaneMask>(geometry.sites()));
  }
}
