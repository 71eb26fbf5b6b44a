#include "benchmark/baseline.hpp"

#include <array>
#include <complex>
#include <numbers>
#include <random>

namespace polyakov::bench {
namespace {

struct Characters {
  std::complex<double> triplet;
  std::complex<double> sextet;
  double octet = 0;

  void operator+=(const Characters& other) {
    triplet += other.triplet;
    sextet += other.sextet;
    octet += other.octet;
  }
};

struct Spin {
  Spin(double first, double second) : angles{first, second} {
    const auto a = std::polar(1.0, first);
    const auto b = std::polar(1.0, second);
    const auto loop = a + b + std::conj(a * b);
    characters = {loop, loop * loop - std::conj(loop), std::norm(loop) - 1};
    density = std::pow(std::sin((first - second) / 2) * std::sin(first + second / 2) *
                           std::sin(second + first / 2),
                       2);
  }

  std::array<double, 2> angles;
  Characters characters;
  double density;
};

class TextbookLattice {
 public:
  TextbookLattice(Parameters couplings, int size)
      : lambda10_(couplings["lambda10"]),
        lambda20_(couplings["lambda20"]),
        lambda11_(couplings["lambda11"]),
        lambda21_(couplings["lambda21"]),
        rho1_(couplings["rho1"]) {
    for (int site = 0; site < size * size * size; ++site) {
      spins_.emplace_back(0.3, -0.25);
      auto& next = neighbours_.emplace_back();
      int parity = 0;
      for (int axis = 0, stride = 1; axis < 3; ++axis, stride *= size) {
        const int x = site / stride % size;
        next[axis] = site + ((x + 1) % size - x) * stride;
        next[axis + 3] = site + ((x + size - 1) % size - x) * stride;
        parity += x;
      }
      signs_.push_back(parity % 2 == 0 ? 1 : -1);
    }
  }

  /// Returns the acceptance.
  double sweep(double step) {
    std::uniform_real_distribution<double> uniform;
    const auto moved = [&](double angle) { return angle + step * (2 * uniform(random_) - 1); };
    double accepted = 0;
    for (std::size_t site = 0; site < spins_.size(); ++site) {
      Spin& spin = spins_[site];
      const Characters field = field_at(site, 6);
      Spin trial(moved(spin.angles[0]), moved(spin.angles[1]));
      const double rise = energy(trial, field) - energy(spin, field);
      if (uniform(random_) * spin.density >= trial.density * std::exp(-rise)) continue;
      for (double& angle : trial.angles) angle = std::remainder(angle, 2 * std::numbers::pi);
      spin = trial;
      ++accepted;
    }
    return accepted / static_cast<double>(spins_.size());
  }

  void measure(BaselineRun& run) const {
    double action = 0;
    std::complex<double> uniform;
    std::complex<double> staggered;
    for (std::size_t site = 0; site < spins_.size(); ++site) {
      action += energy(spins_[site], field_at(site, 3));
      uniform += spins_[site].characters.triplet;
      staggered += signs_[site] * spins_[site].characters.triplet;
    }
    const auto volume = static_cast<double>(spins_.size());
    run.action.push_back(action / volume);
    run.ell.push_back(std::abs(uniform) / volume);
    run.m.push_back(std::abs(staggered) / volume);
  }

 private:
  /// What multiplies each character of the site, from its first so many neighbours.
  Characters field_at(std::size_t site, int neighbours) const {
    Characters sum;
    for (int k = 0; k < neighbours; ++k) sum += spins_[neighbours_[site][k]].characters;
    return {2 * lambda10_ * std::conj(sum.triplet) + 2 * lambda21_ * sum.sextet,
            2 * lambda20_ * std::conj(sum.sextet) + 2 * lambda21_ * sum.triplet,
            lambda11_ * sum.octet + rho1_};
  }
  static double energy(const Spin& spin, const Characters& field) {
    const auto real_product = [](auto a, auto b) {
      return a.real() * b.real() - a.imag() * b.imag();
    };
    return real_product(spin.characters.triplet, field.triplet) +
           real_product(spin.characters.sextet, field.sextet) + spin.characters.octet * field.octet;
  }

  double lambda10_;
  double lambda20_;
  double lambda11_;
  double lambda21_;
  double rho1_;
  std::vector<Spin> spins_;
  std::vector<std::array<int, 6>> neighbours_;
  std::vector<double> signs_;
  std::mt19937_64 random_;
};

}  // namespace

BaselineRun run_baseline(const Parameters& couplings, int size, int sweeps) {
  TextbookLattice lattice(couplings, size);
  const int warmup = sweeps / 10;
  double step = 1;
  for (int sweep = 0; sweep < warmup; ++sweep) {
    step = std::min(std::numbers::pi, step * (1 + 0.1 * (lattice.sweep(step) - 0.5)));
  }
  BaselineRun run;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    lattice.sweep(step);
    lattice.measure(run);
  }
  run.site_updates = std::pow(size, 3) * (warmup + sweeps);
  return run;
}

}  // namespace polyakov::bench
