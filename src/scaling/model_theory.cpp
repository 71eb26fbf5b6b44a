#include "scaling/model_theory.hpp"

#include <fmt/core.h>

#include <cmath>

#include "mc/preparation.hpp"
#include "mc/probes.hpp"
#include "mc/reweighting/fit_changes.hpp"
#include "model/definition.hpp"
#include "model/derivative.hpp"
#include "model/features.hpp"
#include "model/real_loops.hpp"
#include "polyakov/error.hpp"
#include "polyakov/phase/find_transitions.hpp"

namespace polyakov::scaling {

ModelTheory::ModelTheory(const Model& model, const Axis& segment)
    : Theory(segment, *model.definition().group, model.dim()), model_(model) {
  // The ends, and a place between at which no coupling is likely to vanish by chance.
  for (const double place : {0.0, 0.382, 1.0})
    keep_symmetries_of(lattice_action(this->model(std::lerp(low(), high(), place))));
  constexpr int longest_range = 32;
  SamplerTraits found;
  while (found.smallest_size < longest_range && !accepts({.size = found.smallest_size}))
    found.smallest_size += 2;
  // If none is accepted the cause is not the size, and check_size() will name it.
  if (found.smallest_size == longest_range) found.smallest_size = SamplerTraits().smallest_size;
  found.has_clusters = (has_reflection() || !has_complex_loops(group())) &&
                       accepts({.size = found.smallest_size, .algorithm = Algorithm::cluster});
  set_traits(found);
}

bool ModelTheory::accepts(const MonteCarloOptions& options) const {
  try {
    for (const double x : {low(), high()})
      const mc::Preparation checked({model(x), options, std::vector<mc::Probe>()}, 1, 1);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

void ModelTheory::check_size(int size, int threads) const {
  const mc::Preparation checked({model(low()), {.size = size, .replicas = 8}}, 1, threads);
}

std::vector<mc::Probe> ModelTheory::probes_for(const RunPlan& plan) const {
  if (plan.needs == RunPlan::Needs::nothing) return {};
  const bool needs_operators =
      plan.needs == RunPlan::Needs::range && !model_.definition().covariance.names.empty();
  if (needs_operators || !model_.definition().terms.empty()) {
    const Model at = model(plan.x);
    auto probes = needs_operators ? mc::operator_probes(at, true) : std::vector<mc::Probe>();
    if (needs_operators)
      std::ranges::move(mc::missing_fit_probes(at, probes), std::back_inserter(probes));
    std::ranges::move(mc::missing_responses(at, name(), probes, volume(plan.options.size)),
                      std::back_inserter(probes));
    return probes;
  }
  if (plan.needs == RunPlan::Needs::slope) {
    const Couplings slope = action_derivative(model(plan.x), name()).neighbours;
    return {{"slope", without_unused_features(slope)}};
  }
  return mc::spanning_probes(model(plan.lowest), {name(), plan.lowest, plan.highest},
                             std::max(volume(plan.largest_size), 1e5));
}

std::vector<mc::Request> ModelTheory::requests(std::span<const RunPlan> plans) const {
  std::vector<mc::Request> requests;
  for (const RunPlan& plan : plans) {
    requests.push_back({.model = model(plan.x),
                        .options = plan.options,
                        .probes = probes_for(plan),
                        .guess = plan.guess,
                        .cover_guess = plan.guess.has_value(),
                        .round_trips = plan.round_trips});
  }
  return requests;
}

std::vector<MonteCarloResult> ModelTheory::simulate(std::span<const RunPlan> plans,
                                                    run::Executor& executor,
                                                    const run::Stage& stage) const {
  return mc::simulate(requests(plans), executor, stage);
}

std::vector<Transition> ModelTheory::advice(int threads, std::vector<std::string>& warnings) const {
  try {
    auto found = mean_field_transitions(model_, {name(), low(), high()}, Sources::complex,
                                        {.threads = threads, .progress = {}});
    std::erase_if(found,
                  [](const Transition& one) { return one.order == TransitionOrder::crossover; });
    return found;
  } catch (const InputError&) {
    // That mean field does not take every action is no fault of this search.
    return {};
  } catch (const std::runtime_error& error) {
    warnings.push_back(fmt::format("mean field gave no starting points: {}", error.what()));
    return {};
  }
}

std::complex<double> ModelTheory::pull(double x) const {
  const LatticeAction at = lattice_action(model(x));
  const auto potential = [&](std::complex<double> loop) {
    const LoopValue value(loop);
    double sum = site_term(at, loop);
    for (const LatticeTerm& term : at.terms) {
      if (term.sites() == 1) sum += term_value(group(), term, {&value, 1}).real();
    }
    return sum;
  };
  const double real = potential(-0.5) - potential(0.5);
  return {real, !has_complex_loops(group()) ? 0 : potential({0, -0.5}) - potential({0, 0.5})};
}

}  // namespace polyakov::scaling
