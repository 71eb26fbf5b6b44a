#include "mc/updates/centre_rotation.hpp"

#include <algorithm>
#include <cmath>

#include "model/symmetry.hpp"

namespace polyakov::mc {

std::vector<Couplings> rotated_actions(std::span<const Couplings> sums) {
  const auto breaks_centre = [](const Couplings& sum) {
    const auto symmetries = target_symmetries(sum);
    return std::ranges::find(symmetries, TargetSymmetry{1, false}) == symmetries.end();
  };
  if (std::ranges::none_of(sums, breaks_centre)) return {};
  return {transformed(sums.front(), {1, false}), transformed(sums.front(), {2, false})};
}

void update_centre(Pack& pack) {
  const Layout& layout = pack.geometry().layout();
  const int backward = static_cast<int>(pack.decisions().below(2));
  LaneMask accepted = 0;
  int first_lane = 0;
  for (const Measurement& measurement : pack.measure()) {
    const auto& sums = measurement.sums;
    const double rise = layout.volume() * (sums[sums.size() - 2 + backward] - sums.front());
    if (pack.decisions().uniform() < std::exp(-rise))
      accepted |= ((1U << layout.pieces) - 1) << first_lane;
    first_lane += layout.pieces;
  }
  if (accepted == 0) return;
  // Two reflections make a rotation, and in the other order its exact inverse.
  const std::vector<LaneMask> lanes(pack.geometry().sites(), accepted);
  pack.for_all_segments([&](std::size_t, const Geometry::Segment& segment) {
    pack.field().reflect(segment.sites, 1 - backward, lanes);
    pack.field().reflect(segment.sites, backward, lanes);
  });
  for (const auto& colour : pack.geometry().colours()) pack.fill_ghosts(colour);
}

}  // namespace polyakov::mc
