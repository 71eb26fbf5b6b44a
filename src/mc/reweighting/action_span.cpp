#include "mc/reweighting/action_span.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "model/features.hpp"

namespace polyakov::mc {
namespace {

/// In the action of the whole lattice, even if every loop went from 0 to a corner.
constexpr double tolerable_remainder = 0.05;

/// The couplings at places that do not depend on the list of features, each times the largest value
/// of its operator. Shorter vectors end in zeros.
std::vector<double> coupling_vector(const Couplings& action) {
  std::vector<double> vector;
  const auto add = [&](std::size_t a, std::size_t b, double value) {
    const std::size_t index = std::max(a, b) * (std::max(a, b) + 1) / 2 + std::min(a, b);
    if (index >= vector.size()) vector.resize(index + 1);
    vector[index] += value;
  };
  const auto place = [&](std::size_t a) {
    const auto [irrep, imaginary] = action.features[a];
    return irrep.level() * (irrep.level() + 1) / 2 + 2 * irrep.q + (imaginary ? 1 : 0);
  };
  const auto largest = [&](std::size_t a) { return action.features[a].irrep.dimension(); };
  for (std::size_t a = 0; a < action.size(); ++a) {
    add(place(a), 0, largest(a) * action.site[a]);
    for (std::size_t b = 0; b < action.size(); ++b)
      add(place(a), place(b), action.dim * largest(a) * largest(b) * action.hop(a, b));
  }
  return vector;
}

double scalar_product(const std::vector<double>& a, const std::vector<double>& b) {
  const auto shared = std::min(std::ssize(a), std::ssize(b));
  return std::inner_product(a.begin(), a.begin() + shared, b.begin(), 0.0);
}

double length_of(const std::vector<double>& vector) {
  return std::sqrt(scalar_product(vector, vector));
}

void add_multiple(std::vector<double>& to, double factor, const std::vector<double>& vector) {
  if (to.size() < vector.size()) to.resize(vector.size());
  for (std::size_t i = 0; i < vector.size(); ++i) to[i] += factor * vector[i];
}

/// For two actions with the same features.
void add_multiple(Couplings& to, double factor, const Couplings& action) {
  add_multiple(to.hopping, factor, action.hopping);
  add_multiple(to.site, factor, action.site);
}

}  // namespace

ActionSpan::ActionSpan(const std::vector<Couplings>& members) {
  for (std::size_t k = 0; k < members.size(); ++k) {
    constants_.push_back(members[k].constant);
    Direction direction{coupling_vector(members[k]), std::vector<double>(members.size())};
    direction.coefficients[k] = 1;
    const double whole = length_of(direction.vector);
    project_out(direction);
    const double length = length_of(direction.vector);
    // A smaller remainder would magnify the rounding of the measured members.
    if (!(length > 1e-4 * whole)) continue;
    for (double& entry : direction.vector) entry /= length;
    for (double& entry : direction.coefficients) entry /= length;
    directions_.push_back(std::move(direction));
  }
}

void ActionSpan::project_out(Direction& remainder) const {
  for (const Direction& direction : directions_) {
    const double part = scalar_product(remainder.vector, direction.vector);
    add_multiple(remainder.vector, -part, direction.vector);
    add_multiple(remainder.coefficients, -part, direction.coefficients);
  }
}

std::optional<ActionSpan::Combination> ActionSpan::difference(const Couplings& action,
                                                              const Couplings& reference,
                                                              double volume) const {
  Direction remainder{coupling_vector(reference), std::vector<double>(constants_.size())};
  add_multiple(remainder.vector, -1, coupling_vector(action));
  project_out(remainder);
  if (!(volume * length_of(remainder.vector) <= tolerable_remainder)) return std::nullopt;
  return Combination{
      action.constant - reference.constant - scalar_product(remainder.coefficients, constants_),
      remainder.coefficients};
}

std::vector<Probe> spanning_probes(const Model& model, const Axis& range, double volume) {
  constexpr int nodes = 24;
  const Couplings first = model.with(range.name, range.from).couplings();
  std::vector<Couplings> remainders;
  for (int node = 1; node <= nodes; ++node) {
    const double place = (1 - std::cos(std::numbers::pi * node / nodes)) / 2;
    Couplings& change = remainders.emplace_back(
        model.with(range.name, std::lerp(range.from, range.to, place)).couplings());
    add_multiple(change, -1, first);
    change.constant = 0;
  }

  // Gram-Schmidt, the largest remainder first.
  const auto length = [](const Couplings& action) { return length_of(coupling_vector(action)); };
  const double whole = length(std::ranges::max(remainders, {}, length));
  const double negligible = std::max(0.01 * tolerable_remainder / volume, 1e-11 * whole);
  std::vector<Probe> probes;
  while (std::ssize(probes) < nodes) {
    const Couplings next = std::ranges::max(remainders, {}, length);
    const auto direction = coupling_vector(next);
    if (length_of(direction) <= (probes.empty() ? 0 : negligible)) break;
    for (Couplings& remainder : remainders) {
      const double part = scalar_product(coupling_vector(remainder), direction);
      add_multiple(remainder, -part / scalar_product(direction, direction), next);
    }
    Couplings unit{next.dim, next.features, {}, {}};
    add_multiple(unit, 1 / length_of(direction), next);
    probes.push_back({fmt::format("span{}", probes.size()), without_unused_features(unit)});
  }
  return probes;
}

}  // namespace polyakov::mc
