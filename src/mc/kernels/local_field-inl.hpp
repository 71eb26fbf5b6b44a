// What an overrelaxation takes the weight of one loop for. Highway includes this file once for each
// target.
#if defined(POLYAKOV_LOCAL_FIELD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef POLYAKOV_LOCAL_FIELD_INL
#undef POLYAKOV_LOCAL_FIELD_INL
#else
#define POLYAKOV_LOCAL_FIELD_INL
#endif

#include <complex>
#include <vector>

#include "mc/kernels/overrelaxation-inl.hpp"
#include "mc/kernels/term_kernels.hpp"
#include "mc/lattice/site_type.hpp"

HWY_BEFORE_NAMESPACE();
namespace polyakov::mc::HWY_NAMESPACE {

/// The h for which exp(h . L) resembles exp(-field . f(L)): first near L = 0, and then near the
/// mean loop of that first guess. The numbers were chosen for the acceptance of the two-coupling
/// model and the derived action; any others would be exact too.
template <class T, class Action>
class LocalField {
  using M = MirrorMath<T>;
  using Real = typename M::Real;
  using Values = typename Action::Values;

 public:
  LocalField(const Action& action, const GaugeGroup& group)
      : action_(action), slopes_(action.size()) {
    constexpr double radius = 0.5;  // about a loop's spread
    for (const auto& [loop, share] : site_type(group).trials) {
      const Trial trial{std::complex<T>(radius * loop), std::complex<T>(share / radius)};
      trials_.push_back(trial);
      Values values;
      action.evaluate(M::all(trial.loop.real()), M::all(trial.loop.imag()), values);
      for (std::size_t a = 0; a < action.size(); ++a)
        slopes_[a] += trial.share * hn::GetLane(values[a]);
    }
  }

  /// The two parts of h at each site.
  using Pulls = std::array<Lanes<T>, 2 * Action::batch>;

  HWY_INLINE void estimate(SiteRange sites, std::size_t first, const Values* fields,
                           TermField<T>* terms, Pulls& h) const {
    const std::size_t count = sites.size();
    Pulls of_terms;
    if (terms != nullptr) {
      for (std::size_t k = 0; k < 2 * count; ++k) M::store(M::all(0), of_terms[k], first);
      terms->add_local_fields(sites, first, of_terms.data());
    }
    const auto put = [&](std::size_t i, const Vector& pull) HWY_ATTR {
      for (const std::size_t a : {0, 1}) {
        M::store(terms != nullptr ? pull[a] + M::load(of_terms[2 * i + a], first) : pull[a],
                 h[2 * i + a], first);
      }
    };
    for (std::size_t i = 0; i < count; ++i) put(i, near_zero(fields[i]));
    if (action_.size() == 2) return;  // linear, so that was exact
    for (std::size_t i = 0; i < count; ++i) {
      put(i, near_mean(fields[i], M::load(h[2 * i], first), M::load(h[2 * i + 1], first)));
    }
  }

 private:
  using Vector = std::array<Real, 2>;

  HWY_INLINE Vector near_zero(const Values& field) const {
    Vector h{M::all(0), M::all(0)};
    for (std::size_t a = 0, n = action_.size(); a < n; ++a) add(h, slopes_[a], field[a]);
    return h;
  }

  HWY_INLINE Vector near_mean(const Values& field, Real hx, Real hy) const {
    const Real scale =
        M::all(0.72) * M::template rough_root<1>(hn::MulAdd(hx, hx, hn::MulAdd(hy, hy, M::all(2))));
    Vector h{M::all(0), M::all(0)};
    for (const auto& [loop, share] : trials_) {
      add(h, share,
          action_.energy(hn::MulAdd(scale, hx, M::all(loop.real())),
                         hn::MulAdd(scale, hy, M::all(loop.imag())), field));
    }
    return h;
  }

  /// See SiteType::Trial.
  struct Trial {
    std::complex<T> loop;
    std::complex<T> share;
  };

  static HWY_INLINE void add(Vector& h, std::complex<T> share, Real energy) {
    h[0] = hn::MulAdd(M::all(share.real()), energy, h[0]);
    h[1] = hn::MulAdd(M::all(share.imag()), energy, h[1]);
  }

  const Action& action_;
  std::vector<Trial> trials_;
  std::vector<std::complex<T>> slopes_;  ///< of h near zero, by the coefficient of each function
};

}  // namespace polyakov::mc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
