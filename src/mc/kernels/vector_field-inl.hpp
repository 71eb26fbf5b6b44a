// The kernels behind Field. Highway includes this file once for each target.
#if defined(POLYAKOV_VECTOR_FIELD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef POLYAKOV_VECTOR_FIELD_INL
#undef POLYAKOV_VECTOR_FIELD_INL
#else
#define POLYAKOV_VECTOR_FIELD_INL
#endif

#include <hwy/cache_control.h>

#include "mc/kernels/field.hpp"
#include "mc/kernels/link_action-inl.hpp"
#include "mc/kernels/local_field-inl.hpp"
#include "mc/lattice/site_type.hpp"
#include "mc/terms/real_form.hpp"
#include "measure/lanes/large_vector.hpp"

HWY_BEFORE_NAMESPACE();
namespace polyakov::mc::HWY_NAMESPACE {

/// `first` is always the first lane of the hardware vector that a function works on.
template <class T, class Site, class Action>
class VectorField final : public Field {
  using S = Simd<T>;
  using Real = typename S::Real;
  using Angle = typename S::Angle;
  using Values = typename Action::Values;
  using Generator = typename S::Generator;

  /// Sums run in T over this many sites, and in double beyond.
  static constexpr std::uint32_t sites_per_partial_sum = 64;
  static constexpr std::size_t cache_bytes = 1 << 20;

 public:
  explicit VectorField(const FieldSetup& setup)
      : geometry_(setup.geometry),
        group_(*setup.action.group),
        action_(setup.basis, setup.neighbours),
        local_field_(action_, group_),
        angles_(setup.angles),
        haar_(geometry_.sites()),
        kept_(geometry_.sites_and_ghosts() * action_.stored()),
        beyond_cache_(geometry_.sites() * (3 + action_.stored()) * sizeof(Lanes<T>) > cache_bytes),
        batch_size_(stays_on_links(setup.action) ? Action::batch : 1) {
    if (!setup.action.terms.empty()) terms_ = make_term_field(geometry_, setup.action, rows(0));
  }

  void refresh(SiteRange sites) override {
    for (std::size_t site = sites.begin; site < sites.end; ++site) {
      for (std::size_t first = 0; first < lane_count; first += S::width) {
        set_site(site, first, S::load(angles_[site].u, first), S::load(angles_[site].v, first));
      }
    }
    if (terms_) terms_->refresh(sites);
  }

  void fill_ghosts(std::span<const Geometry::Ghost> ghosts) override {
    for (const auto& ghost : ghosts) {
      const auto& next_lane = geometry_.next_lane(ghost.direction);
      for (std::size_t a = 0; a < action_.stored(); ++a) {
        S::permute(kept(ghost.source)[a], next_lane, kept(ghost.index)[a]);
      }
      if (terms_) terms_->refresh({ghost.index, ghost.index + 1});
    }
  }

  void begin_sweep() override {
    if (terms_) terms_->begin_sweep();
  }

  void pull(std::complex<double> g) override {
    pull_ = std::complex<T>(g * std::numbers::log2e);
    is_pulled_ = g != 0.0;
  }

  void update(SiteRange sites, std::span<const StepSize> hits, Visit visit, LaneRandom& random,
              Accepted& accepted) override {
    const bool backwards = visit == Visit::backwards && batch_size_ == 1;
    Counts counts{};
    for (std::uint32_t done = 0; done < sites.size(); done += batch_size_) {
      const std::uint32_t begin = backwards ? sites.end - 1 - done : sites.begin + done;
      // A cache line holds all lanes, so they take their turns while it is near.
      for (std::size_t first = 0; first < lane_count; first += S::width) {
        Generator generator(random, first);
        update_batch({begin, std::min(sites.end, begin + batch_size_)}, first, hits, generator,
                     counts);
        generator.save(random, first);
      }
    }
    for (std::size_t first = 0; first < lane_count; first += S::width) {
      S::add_to(S::load(counts.random, first), accepted.random, first);
      S::add_to(S::load(counts.mirrored, first), accepted.mirrored, first);
    }
  }

  void restore(SiteRange sites, LaneMask lanes, std::span<const Angles> saved) override {
    for (std::size_t first = 0; first < lane_count; first += S::width) {
      const auto chosen = S::to_mask(lanes, first);
      if (hn::AllFalse(typename S::RealTag(), chosen)) continue;
      for (std::size_t site = sites.begin; site < sites.end; ++site) {
        const Angles& before = saved[site - sites.begin];
        set_site(
            site, first,
            S::select_angle(chosen, S::load(before.u, first), S::load(angles_[site].u, first)),
            S::select_angle(chosen, S::load(before.v, first), S::load(angles_[site].v, first)));
      }
      if (terms_) terms_->follow(sites, first);
    }
  }

  AnyRows loops() const override { return rows(0); }

  LoopSum sum_loops(SiteRange sites) const override {
    LoopSum sum;
    for (std::size_t first = 0; first < lane_count; first += S::width) {
      Real x = S::all(0);
      Real y = S::all(0);
      for (std::size_t site = sites.begin; site < sites.end; ++site) {
        x += S::load(kept(site)[0], first);
        y += S::load(kept(site)[1], first);
      }
      S::add_to(x, sum.real, first);
      S::add_to(y, sum.imaginary, first);
    }
    return sum;
  }

  void copy_loops(std::size_t lane, std::span<std::complex<float>> loops) const override {
    const auto numbers = geometry_.site_numbers();
    for (std::size_t site = 0; site < numbers.size(); ++site) {
      loops[geometry_.lane_number(lane) + numbers[site]] =
          std::complex<T>(kept(site)[0][lane], kept(site)[1][lane]);
    }
  }

  void sum_moments(SiteRange sites, int directions,
                   std::span<Lanes<double>> moments) const override {
    std::ranges::fill(moments, Lanes<double>{});
    for (std::uint32_t begin = sites.begin; begin < sites.end; begin += sites_per_partial_sum) {
      const SiteRange part{begin, std::min(sites.end, begin + sites_per_partial_sum)};
      for (std::size_t first = 0; first < lane_count; first += S::width) {
        action_.add_moments(kept_.data(), geometry_, part, first, directions, moments.data());
      }
    }
  }

  void draw_bonds(SiteRange sites, int directions, int rotation, LaneRandom& random,
                  std::span<LaneMask> bonds) const override {
    const auto z = group_.centre_element(rotation);
    const Real cosine = S::all(static_cast<T>(z.real()));
    const Real sine = S::all(static_cast<T>(z.imag()));
    for (std::size_t first = 0; first < lane_count; first += S::width) {
      Generator generator(random, first);
      for (std::size_t site = sites.begin; site < sites.end; ++site) {
        // A link's action changes by -gain.f(y) when x alone is reflected.
        Values own;
        Values other;
        Values gain;
        action_.load(kept(site), first, own);
        action_.evaluate(hn::MulSub(cosine, own[0], sine * own[1]),
                         hn::NegMulSub(sine, own[0], cosine * own[1]), other);
        for (std::size_t a = 0; a < action_.size(); ++a) own[a] -= other[a];
        action_.hop(own, gain);
        std::array<Lanes<T>, 2 * max_dim> changes;
        if (terms_) {
          std::array<Lanes<T>, 2> reflected;
          for (const std::size_t a : {0, 1}) S::store(other[a], reflected[a], first);
          terms_->link_changes(site, first, directions, {reflected.data()}, changes.data());
        }
        const auto neighbours = geometry_.neighbours(site);
        for (int direction = 0; direction < directions; ++direction) {
          Real fall = action_.energy_at(kept(neighbours[direction]), first, gain);
          if (terms_) fall -= S::load(changes[direction], first);
          const Real unbound = S::scaled_exp2(fall);
          LaneMask& bond = bonds[site * neighbours.size() + direction];
          bond =
              (first == 0 ? 0 : bond) | S::to_lanes(generator.random_threshold() >= unbound, first);
        }
      }
      generator.save(random, first);
    }
  }

  void reflect(SiteRange sites, int rotation, std::span<const LaneMask> lanes) override {
    // v -> -(v + rotation * centre_turn), written with ~v = -v - 1.
    const auto offset =
        hn::Set(typename S::BitsTag(), 1 - rotation * site_type(group_).centre_turn);
    for (std::size_t site = sites.begin; site < sites.end; ++site) {
      for (std::size_t first = 0; first < lane_count; first += S::width) {
        const Angle v = S::load(angles_[site].v, first);
        set_site(site, first, S::load(angles_[site].u, first),
                 S::select_angle(S::to_mask(lanes[site], first), S::turn(hn::Not(v), offset), v));
      }
    }
    if (terms_) terms_->refresh(sites);
  }

 private:
  /// Plain pointers to a few adjacent sites; as members they would be reloaded after each store.
  struct Batch {
    Angles* angles;
    Lanes<T>* haar;
    Lanes<T>* kept;
    std::size_t size;
  };
  struct Counts {
    Lanes<T> random;
    Lanes<T> mirrored;
  };
  struct Proposal {
    Angle u;
    Angle v;
    typename S::Loop loop;
    Real jacobian;  ///< of an overrelaxation
  };

  Lanes<T>* kept(std::size_t site) { return &kept_[site * action_.stored()]; }
  const Lanes<T>* kept(std::size_t site) const { return &kept_[site * action_.stored()]; }
  Rows<T> rows(std::size_t first_site) const { return {kept(first_site), action_.stored()}; }

  HWY_INLINE void set_site(std::size_t site, std::size_t first, Angle u, Angle v) {
    const auto loop = Site::loop_at(u, v);
    S::store(u, angles_[site].u, first);
    S::store(v, angles_[site].v, first);
    S::store(loop.haar, haar_[site], first);
    action_.keep(loop.x, loop.y, kept(site), first);
  }

  /// Each stage runs over the whole batch: short loops of independent sites keep the units busy.
  HWY_INLINE void update_batch(SiteRange sites, std::size_t first, std::span<const StepSize> hits,
                               Generator& generator, Counts& counts) {
    const Batch batch{&angles_[sites.begin], &haar_[sites.begin], kept(sites.begin), sites.size()};
    std::array<Values, Action::batch> fields;
    std::array<Real, Action::batch> energies;
    std::array<Proposal, Action::batch> proposals;
    action_.local_fields(kept_.data(), geometry_, sites, first, fields.data());
    for (std::size_t i = 0; i < batch.size; ++i) {
      if (HWY_UNLIKELY(is_pulled_)) {
        fields[i][0] += S::all(pull_.real());
        fields[i][1] += S::all(pull_.imag());
      }
      energies[i] = action_.energy_at(batch.kept + i * action_.stored(), first, fields[i]);
    }
    std::array<Lanes<T>, Action::batch> term_energies;
    if (terms_) {
      terms_->prepare(sites, first);
      terms_->energies(sites, first, rows(sites.begin), term_energies.data());
      for (std::size_t i = 0; i < batch.size; ++i) energies[i] += S::load(term_energies[i], first);
    }
    for (const StepSize& step : hits) {
      if (beyond_cache_ && first == 0) prefetch_after(sites, &step - hits.data(), hits.size());
      if (step.overrelaxes) {
        overrelax(sites, first, fields.data(), proposals.data());
      } else {
        propose(batch, first, step, generator, proposals.data());
      }
      if (terms_) weigh_terms(sites, first, proposals.data(), term_energies.data());
      const Real count =
          decide(batch, first, proposals.data(), step.overrelaxes, fields.data(),
                 terms_ ? term_energies.data() : nullptr, energies.data(), generator);
      if (!step.overrelaxes && &step != hits.data() + (hits.front().overrelaxes ? 1 : 0)) continue;
      Lanes<T>& total = step.overrelaxes ? counts.mirrored : counts.random;
      S::store(S::load(total, first) + count, total, first);
    }
    if (action_.stored() > 2) {
      for (std::size_t site = sites.begin; site < sites.end; ++site) {
        action_.keep(S::load(kept(site)[0], first), S::load(kept(site)[1], first), kept(site),
                     first);
      }
    }
    if (terms_) terms_->follow(sites, first);
  }

  HWY_INLINE void weigh_terms(SiteRange sites, std::size_t first, const Proposal* proposals,
                              Lanes<T>* energies) const {
    static_assert(Action::batch <= TermField<T>::largest_batch);
    std::array<Lanes<T>, 2 * Action::batch> loops;
    for (std::size_t i = 0; i < sites.size(); ++i) {
      S::store(proposals[i].loop.x, loops[2 * i], first);
      S::store(proposals[i].loop.y, loops[2 * i + 1], first);
    }
    terms_->energies(sites, first, {loops.data()}, energies);
  }

  /// One of `parts` shares of what the next batch reads. Memory would otherwise idle during the
  /// hits.
  HWY_INLINE void prefetch_after(SiteRange sites, std::size_t part, std::size_t parts) const {
    const std::size_t end =
        std::min<std::size_t>(sites.end + (part + 1) * sites.size() / parts, geometry_.sites());
    for (std::size_t site = sites.end + part * sites.size() / parts; site < end; ++site) {
      hwy::Prefetch(&angles_[site].u);
      hwy::Prefetch(&angles_[site].v);
      hwy::Prefetch(&haar_[site]);
      const std::size_t in_next_slice = geometry_.neighbours(site)[geometry_.directions() / 2 - 1];
      for (std::size_t a = 0; a < 2; ++a) {
        hwy::Prefetch(kept(site) + a);
        hwy::Prefetch(kept(in_next_slice) + a);
      }
    }
  }

  HWY_INLINE void propose(const Batch& batch, std::size_t first, const StepSize& step,
                          Generator& generator, Proposal* proposals) const {
    const auto step_u = S::load(step.u, first);
    const auto step_v = S::load(step.v, first);
    for (std::size_t i = 0; i < batch.size; ++i) {
      const auto bits = generator.bits();
      proposals[i].u = S::load(batch.angles[i].u, first);
      if (Site::has_two_angles)
        proposals[i].u = S::turn(proposals[i].u, S::odd_multiple(bits) * step_u);
      proposals[i].v = S::turn(S::load(batch.angles[i].v, first),
                               S::odd_multiple(hn::ShiftLeft<16>(bits)) * step_v);
    }
    for (std::size_t i = 0; i < batch.size; ++i)
      proposals[i].loop = Site::loop_at(proposals[i].u, proposals[i].v);
  }

  HWY_NOINLINE void overrelax(SiteRange sites, std::size_t first, const Values* fields,
                              Proposal* proposals) const {
    using Mirror = typename Site::Mirror;
    const std::size_t count = sites.size();
    const Angles* const angles = &angles_[sites.begin];
    typename LocalField<T, Action>::Pulls h;
    local_field_.estimate(sites, first, fields, terms_.get(), h);
    std::array<typename Mirror::Shape, Action::batch> shapes;
    for (std::size_t i = 0; i < count; ++i)
      shapes[i] = Mirror::shape_in(S::load(h[2 * i], first), S::load(h[2 * i + 1], first));
    std::array<typename Mirror::Place, Action::batch> places;
    for (std::size_t i = 0; i < count; ++i)
      places[i] = Mirror::place_of(S::load(angles[i].u, first), S::load(angles[i].v, first));
    std::array<typename Mirror::Offset, Action::batch> offsets;
    for (std::size_t i = 0; i < count; ++i) offsets[i] = Mirror::offset_of(places[i], shapes[i]);
    for (std::size_t i = 0; i < count; ++i) Mirror::invert(offsets[i], shapes[i]);
    for (std::size_t i = 0; i < count; ++i) {
      const auto image = Mirror::image(S::load(angles[i].u, first), S::load(angles[i].v, first),
                                       places[i], shapes[i], offsets[i]);
      proposals[i].u = image.u;
      proposals[i].v = image.v;
      proposals[i].jacobian = image.jacobian;
    }
    for (std::size_t i = 0; i < count; ++i)
      proposals[i].loop = Site::loop_at(proposals[i].u, proposals[i].v);
  }

  HWY_INLINE Real decide(const Batch& batch, std::size_t first, const Proposal* proposals,
                         bool mirrored, const Values* fields, const Lanes<T>* term_energies,
                         Real* energies, Generator& generator) const {
    Real count = S::all(0);
    for (std::size_t i = 0; i < batch.size; ++i) {
      const auto& [u, v, loop, jacobian] = proposals[i];
      Real energy = action_.energy(loop.x, loop.y, fields[i]);
      if (term_energies != nullptr) energy += S::load(term_energies[i], first);
      const Real haar = S::load(batch.haar[i], first);
      const Real density = mirrored ? loop.haar * jacobian : loop.haar;
      // The threshold is at least 1, so that a hopeless proposal is never accepted.
      const auto accept = hn::MulAdd(generator.random_threshold(), haar, haar) <
                          density * S::scaled_exp2(energies[i] - energy);
      Angles& angles = batch.angles[i];
      Lanes<T>* const functions = batch.kept + i * action_.stored();
      S::store(S::select_angle(accept, v, S::load(angles.v, first)), angles.v, first);
      S::store(hn::IfThenElse(accept, loop.haar, haar), batch.haar[i], first);
      S::store(hn::IfThenElse(accept, loop.x, S::load(functions[0], first)), functions[0], first);
      if (Site::has_two_angles) {
        S::store(S::select_angle(accept, u, S::load(angles.u, first)), angles.u, first);
        S::store(hn::IfThenElse(accept, loop.y, S::load(functions[1], first)), functions[1], first);
      }
      energies[i] = hn::IfThenElse(accept, energy, energies[i]);
      count += hn::IfThenElseZero(accept, S::all(1));
    }
    return count;
  }

  const Geometry& geometry_;
  const GaugeGroup& group_;
  Action action_;
  LocalField<T, Action> local_field_;
  std::span<Angles> angles_;
  LargeVector<Lanes<T>> haar_;
  LargeVector<Lanes<T>> kept_;
  bool beyond_cache_;
  std::uint32_t batch_size_;  ///< 1 where sites of one colour are coupled
  std::unique_ptr<TermField<T>> terms_;
  std::complex<T> pull_;
  bool is_pulled_ = false;
};

}  // namespace polyakov::mc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
