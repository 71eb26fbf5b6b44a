#include "measure/lanes/compiled_targets.hpp"
// Highway comes only after that.
#include "mc/kernels/flood.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mc/kernels/flood_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace polyakov::mc::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// One step in both directions of an axis. Returns at how many sites `to` differs from `first`.
std::size_t flood_step(const Flood::Links& links, std::size_t begin, std::size_t end,
                       const LaneMask* first, const LaneMask* from, LaneMask* to) {
  const hn::CappedTag<LaneMask, Flood::widest_vector> tag;
  const auto last = hn::Set(tag, links.last_boxes);
  const LaneMask* const inside = links.inside.data();
  const LaneMask* const leaving = links.leaving.data();
  const auto [stride, span, up, down] = std::tuple(links.stride, links.span, links.up, links.down);
  const auto at = [&](const LaneMask* place) HWY_ATTR { return hn::LoadU(tag, place); };
  std::size_t changed = 0;
  for (std::size_t s = begin; s < end; s += hn::Lanes(tag)) {
    const auto near = hn::Or(hn::And(at(from + s + stride), at(inside + s)),
                             hn::And(at(from + s - stride), at(inside + s - stride)));
    const auto ahead = at(from + s - span);
    const auto from_ahead =
        hn::And(at(leaving + s), hn::Or(hn::AndNot(last, hn::ShiftRightSame(ahead, up)),
                                        hn::And(last, hn::ShiftLeftSame(ahead, down))));
    const auto behind = hn::And(at(from + s + span), at(leaving + s + span));
    const auto from_behind = hn::Or(hn::ShiftLeftSame(hn::AndNot(last, behind), up),
                                    hn::ShiftRightSame(hn::And(last, behind), down));
    const auto reached = hn::Or(hn::Or(at(from + s), near), hn::Or(from_ahead, from_behind));
    hn::StoreU(reached, tag, to + s);
    if (first != nullptr) changed += hn::CountTrue(tag, hn::Ne(reached, at(first + s)));
  }
  return changed;
}

}  // namespace polyakov::mc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace polyakov::mc {

HWY_EXPORT(flood_step);

Flood::Flood(const Geometry& geometry)
    : sites_(geometry.sites()),
      margin_(sites_ + widest_vector),
      places_(sites_, margin_),
      last_layers_(sites_) {
  const std::vector<LaneMask> zeros(sites_ + 2 * margin_);
  masks_.fill(zeros);
  std::size_t stride = 1;
  std::size_t lattice_stride = 1;
  for (int axis = 0; axis < geometry.layout().dim(); ++axis) {
    const std::size_t extent = geometry.extent(axis);
    const std::size_t side = geometry.layout().sides[axis];
    Links& links = axes_.emplace_back(Links{stride, (extent - 1) * stride, zeros, zeros});
    for (int lane = 0; lane < int{lane_count}; ++lane) {
      const int step = geometry.next_lane(axis)[lane] - lane;
      (step < 0 ? links.down : links.up) = std::abs(step);
      if (step < 0) links.last_boxes |= 1U << lane;
    }
    for (std::size_t site = 0; site < sites_; ++site) {
      const std::size_t layer = geometry.site_numbers()[site] / lattice_stride % side;
      places_[site] += layer * stride;
      if (layer == extent - 1) last_layers_[site] |= 1U << axis;
    }
    stride *= extent;
    lattice_stride *= side;
  }
}

void Flood::spread(std::span<const LaneMask> bonds, std::size_t few, std::span<LaneMask> reached,
                   std::span<LaneMask> front) {
  const std::size_t dim = axes_.size();
  auto [first, from, to] = std::tuple(masks_[0].data(), masks_[1].data(), masks_[2].data());
  for (std::size_t site = 0; site < sites_; ++site) first[places_[site]] = reached[site];
  for (std::size_t axis = 0; axis < dim; ++axis) {
    const std::array rows{axes_[axis].inside.data(), axes_[axis].leaving.data()};
    for (std::size_t site = 0; site < sites_; ++site)
      rows[last_layers_[site] >> axis & 1][places_[site]] = bonds[2 * dim * site + axis];
  }
  for (;; std::swap(first, from)) {
    std::size_t changed = 0;
    for (std::size_t axis = 0; axis < dim; ++axis, std::swap(from, to)) {
      changed = HWY_DYNAMIC_DISPATCH(flood_step)(axes_[axis], margin_, margin_ + sites_,
                                                 axis + 1 == dim ? first : nullptr,
                                                 axis == 0 ? first : from, to);
    }
    if (changed <= few) break;
  }
  for (std::size_t site = 0; site < sites_; ++site) {
    reached[site] = from[places_[site]];
    front[site] = reached[site] ^ first[places_[site]];
  }
}

}  // namespace polyakov::mc
#endif
