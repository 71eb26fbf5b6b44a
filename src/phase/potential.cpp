#include "polyakov/phase/potential.hpp"

#include <fmt/core.h>

#include <atomic>
#include <cmath>
#include <exception>

#include "meanfield/pinned_free_energy.hpp"
#include "polyakov/error.hpp"
#include "support/parallel.hpp"

namespace polyakov {
namespace {

/// Whole multiples of 1 / resolution that cover a range.
std::vector<double> multiples_within(double from, double to, int resolution) {
  std::vector<double> values;
  for (auto k = std::lround(std::floor(from * resolution)); k <= std::ceil(to * resolution); ++k) {
    values.push_back(static_cast<double>(k) / resolution);
  }
  return values;
}

/// The square of the Haar density in the L plane is negative outside the target space.
bool in_target_space(std::complex<double> loop) {
  const double square = std::norm(loop);
  return 27 - 18 * square + 8 * (loop * loop * loop).real() - square * square > -1e-12;
}

}  // namespace

MeanFieldPotential mean_field_potential(const Model& model, Sources sources, int resolution,
                                        const ScanOptions& options) {
  if (resolution < 1 || resolution > 200) {
    throw InputError(fmt::format("the resolution must be 1 to 200, not {}", resolution));
  }
  const Couplings couplings = model.couplings();
  const FreeEnergy energy(couplings, std::make_shared<const SiteIntegral>(model, sources));
  const bool real = sources == Sources::real;
  const double height = real ? 0 : 1.5 * std::sqrt(3.0);
  MeanFieldPotential potential{multiples_within(real ? -1 : -1.5, 3, resolution),
                               multiples_within(-height, height, resolution),
                               {}};
  const std::size_t rows = potential.im.size();
  potential.values.assign(potential.re.size() * rows, NAN);
  const bool mirrored = std::ranges::count(energy.symmetries(), LatticeSymmetry{{0, true}}) > 0;
  std::atomic<int> failures = 0;
  std::atomic<int> done = 0;
  parallel_for(potential.re.size(), options.threads, [&](std::size_t i) {
    double* const column = &potential.values[i * rows];
    for (std::size_t j = mirrored ? rows / 2 : 0; j < rows; ++j) {
      const std::complex loop(potential.re[i], potential.im[j]);
      if (!in_target_space(loop) || std::abs(loop) > 2.96) continue;
      try {
        column[j] = pinned_free_energy(energy, loop) + couplings.constant;
      } catch (const std::exception&) {
        failures += mirrored && loop.imag() != 0 ? 2 : 1;
      }
      if (mirrored) column[rows - 1 - j] = column[j];
    }
    if (options.progress) options.progress("potential", ++done / double(potential.re.size()));
  });
  potential.failures = failures;
  return potential;
}

}  // namespace polyakov
