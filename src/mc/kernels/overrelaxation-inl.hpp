// Overrelaxation, for each group. Highway includes this file once for each target.
//
// A loop is a point of the Weyl alcove, where the eigenvalues' phases are flat coordinates. In the
// local field h it has the density Haar * exp(h . L). With d its distance from a centre, the map
//
//   d -> -d / (1 + tilt . d)
//
// is its own inverse, and swaps the short and the long flank of that density. The move is weighed
// like any proposal, with its Jacobian, so it is exact for any centre and tilt that do not depend
// on the loop itself. The numbers below were fitted for the least correlation between L and its
// image, over |h| up to 30. That is about -0.7, and nine moves in ten are accepted.
#if defined(POLYAKOV_OVERRELAXATION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef POLYAKOV_OVERRELAXATION_INL
#undef POLYAKOV_OVERRELAXATION_INL
#else
#define POLYAKOV_OVERRELAXATION_INL
#endif

#include <bit>

#include "measure/lanes/vector_math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace polyakov::mc::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using polyakov::HWY_NAMESPACE::Simd;

template <class T>
struct MirrorMath : Simd<T> {
  using S = Simd<T>;
  using Real = typename S::Real;
  using Angle = typename S::Angle;

  struct Image {
    Angle u;
    Angle v;
    Real jacobian;  ///< 0 if the move leaves the alcove
  };

  /// Keeps an image finite that is far outside anyway.
  static constexpr T least_divisor = 1e-3;

  static HWY_INLINE Real factor_for(Real divisor) {
    return S::all(-1) / hn::Max(divisor, S::all(least_divisor));
  }

  /// In full turns, from -1/2 to 1/2.
  static HWY_INLINE Real turns(Angle angle) { return S::to_real(angle) * S::all(1 / full_turn); }

  static HWY_INLINE Angle turned(Angle angle, Real half_turns) {
    const Real steps = half_turns * S::all(full_turn / 2);
    if constexpr (S::single) {
      return S::turn(
          angle, hn::BitCast(typename S::BitsTag(), hn::ConvertTo(typename S::AngleTag(), steps)));
    } else {
      return S::turn(
          angle, hn::BitCast(typename S::BitsTag(), hn::DemoteTo(typename S::AngleTag(), steps)));
    }
  }

  /// x^(-1 / 2^halvings) within 4 %: the bits of a number are nearly linear in its logarithm.
  /// Unlike the processor's own estimate, this is the same on every machine.
  template <int halvings>
  static HWY_INLINE Real rough_root(Real x) {
    const hn::RebindToUnsigned<typename S::RealTag> raw;
    using Bits = hn::TFromD<decltype(raw)>;
    constexpr Bits one = std::bit_cast<Bits>(T{0.9775});
    return hn::BitCast(typename S::RealTag(), hn::Set(raw, one + (one >> halvings)) -
                                                  hn::ShiftRight<halvings>(hn::BitCast(raw, x)));
  }

  /// Within 0.4 %, by one step of Newton's method.
  static HWY_INLINE Real inverse_fourth_root(Real x) {
    const Real t = rough_root<2>(x);
    const Real square = t * t;
    return t * hn::MulAdd(x * S::all(-0.25), square * square, S::all(1.25));
  }

  static HWY_INLINE Real line(T constant, T slope, Real x) {
    return hn::MulAdd(S::all(slope), x, S::all(constant));
  }
};

/// Both classes work in short steps, so that a batch can take each for all its sites.
template <class T>
class Su3Mirror {
  using M = MirrorMath<T>;
  using Real = typename M::Real;
  using Angle = typename M::Angle;

 public:
  /// Points of the alcove are given by their highest and lowest phase, in full turns.
  struct Shape {
    Real centre_high;
    Real centre_low;
    Real tilt_high;
    Real tilt_low;
    Real shear;
  };
  struct Place {
    Real high;
    Real low;
    Real first;  ///< the phases v + u and v - u
    Real second;
  };
  /// Of the three phases from the centre.
  struct Offset {
    Real high;
    Real middle;
    Real low;
    Real divisor;
    Real factor;
  };

  static HWY_INLINE Shape shape_in(Real hx, Real hy) {
    // The fit is in the plane where the alcove is the triangle with the corners z^k. It uses the
    // two vectors that turn with the centre: g, which saturates, and its conjugate square q.
    const Real square = hn::MulAdd(hx, hx, hn::MulAdd(hy, hy, M::all(3.33)));
    const Real t = M::inverse_fourth_root(square);
    const Real root = (square * t) * (t * t);
    const Real gx = hx * (t * t);
    const Real gy = hy * (t * t);
    const Real qx = hn::MulSub(gx, gx, gy * gy);
    const Real qy = gx * gy * M::all(-2);
    const auto vector = [&](Real with_g, Real with_q) HWY_ATTR {
      return std::array{hn::MulAdd(with_g, gx, with_q * qx), hn::MulAdd(with_g, gy, with_q * qy)};
    };
    const auto centre = vector(M::line(0.664, -0.53, t), M::line(0.306, -0.225, t));
    const auto tilt = vector(M::line(-0.388, -0.745, root), root * M::all(-0.277));

    // There x = 1 - 3/2 (high - low) and y = -3/2 sqrt(3) (high + low).
    const Real half_spread = M::line(1.0 / 3, -1.0 / 3, centre[0]);
    const Real shift = centre[1] * M::all(-1 / (3 * std::numbers::sqrt3));
    const Real across = tilt[1] * M::all(-1.5 * std::numbers::sqrt3);
    return {shift + half_spread, shift - half_spread, hn::NegMulAdd(tilt[0], M::all(1.5), across),
            hn::MulAdd(tilt[0], M::all(1.5), across), M::line(-1.82, 1.4, t)};
  }

  static HWY_INLINE Place place_of(Angle u, Angle v) {
    const auto v_bits = hn::BitCast(typename M::BitsTag(), v);
    std::array phases{M::turns(M::turn(u, v_bits)), M::turns(M::turn(hn::Neg(u), v_bits)),
                      M::turns(hn::Neg(M::turn(v, v_bits)))};
    const auto highest = [&]()
                             HWY_ATTR { return hn::Max(hn::Max(phases[0], phases[1]), phases[2]); };
    const auto lowest = [&]()
                            HWY_ATTR { return hn::Min(hn::Min(phases[0], phases[1]), phases[2]); };
    // They add up to -1, 0 or 1. A whole turn of the outermost makes it 0.
    const Real excess = hn::Round(phases[0] + phases[1] + phases[2]);
    const Real outermost = hn::IfThenElse(excess > M::all(0), highest(), lowest());
    for (Real& phase : phases) phase -= hn::IfThenElseZero(phase == outermost, excess);
    return {highest(), lowest(), phases[0], phases[1]};
  }

  /// Three shears, which keep areas, make the triangular density round.
  static HWY_INLINE Offset offset_of(const Place& place, const Shape& shape) {
    Real high = place.high - shape.centre_high;
    Real low = place.low - shape.centre_low;
    Real middle = hn::Neg(high + low);
    shear(shape, middle, high, low);
    shear(shape, high, low, middle);
    shear(shape, low, middle, high);
    const Real divisor =
        hn::MulAdd(shape.tilt_high, high, hn::MulAdd(shape.tilt_low, low, M::all(1)));
    return {high, middle, low, divisor, M::factor_for(divisor)};
  }

  static HWY_INLINE void invert(Offset& offset, const Shape& shape) {
    Real high = offset.high * offset.factor;
    Real middle = offset.middle * offset.factor;
    Real low = offset.low * offset.factor;
    shear(shape, low, high, middle);
    shear(shape, high, middle, low);
    shear(shape, middle, low, high);
    offset.high = high;
    offset.low = low;
  }

  static HWY_INLINE typename M::Image image(Angle u, Angle v, const Place& place,
                                            const Shape& shape, const Offset& offset) {
    const Real high = offset.high + shape.centre_high;
    const Real low = offset.low + shape.centre_low;
    const Real middle = hn::Neg(high + low);
    const Real factor = offset.factor;
    const Real margin =
        hn::Min(hn::Min(high - middle, middle - low),
                hn::Min(M::all(1) + low - high, offset.divisor - M::all(M::least_divisor)));
    const auto change = [&](Real phase) HWY_ATTR {
      const Real lower = hn::IfThenElse(phase == place.low, low, middle);
      return hn::IfThenElse(phase == place.high, high, lower) - phase;
    };
    const Real first = change(place.first);
    const Real second = change(place.second);
    return {M::turned(u, first - second), M::turned(v, first + second),
            hn::IfThenElseZero(margin > M::all(0), hn::Neg(factor * factor * factor))};
  }

 private:
  static HWY_INLINE void shear(const Shape& shape, Real fixed, Real& raised, Real& lowered) {
    const Real step = shape.shear * fixed;
    raised = hn::MulAdd(step, fixed, raised);
    lowered = hn::NegMulAdd(step, fixed, lowered);
  }
};

/// Its alcove is w = 1 - 4 |v| from -1 to 1.
template <class T>
class Su2Mirror {
  using M = MirrorMath<T>;
  using Real = typename M::Real;
  using Angle = typename M::Angle;

 public:
  struct Shape {
    Real centre;
    Real tilt;
  };
  using Place = Real;
  struct Offset {
    Real distance;
    Real divisor;
    Real factor;
  };

  static HWY_INLINE Shape shape_in(Real h, Real /*hy*/) {
    const Real t = M::inverse_fourth_root(hn::MulAdd(h, h, M::all(0.815)));
    return {M::line(0.975, -0.601, t) * (h * t * t), h * t * M::all(-0.881)};
  }

  static HWY_INLINE Place place_of(Angle /*u*/, Angle v) { return M::turns(v); }

  static HWY_INLINE Offset offset_of(Real phase, const Shape& shape) {
    const Real distance = M::line(1, -4, hn::Abs(phase)) - shape.centre;
    const Real divisor = hn::MulAdd(shape.tilt, distance, M::all(1));
    return {distance, divisor, M::factor_for(divisor)};
  }

  static HWY_INLINE void invert(Offset& offset, const Shape& /*shape*/) {
    offset.distance *= offset.factor;
  }

  static HWY_INLINE typename M::Image image(Angle u, Angle v, Real phase, const Shape& shape,
                                            const Offset& offset) {
    const auto& [distance, divisor, factor] = offset;
    const Real w = distance + shape.centre;
    const Real change = hn::CopySign(M::line(0.25, -0.25, w), phase) - phase;
    const Real margin = hn::Min(M::all(1) - hn::Abs(w), divisor - M::all(M::least_divisor));
    return {u, M::turned(v, change + change),
            hn::IfThenElseZero(margin > M::all(0), factor * factor)};
  }
};

}  // namespace polyakov::mc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
