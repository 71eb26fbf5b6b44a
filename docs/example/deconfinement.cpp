#include <cstdio>
#include <polyakov/expansion/wilson.hpp>
#include <polyakov/mc/monte_carlo.hpp>
#include <polyakov/phase/find_transitions.hpp>

int main() {
  using namespace polyakov;

  // The effective action of the Wilson theory with two time slices.
  const Model model = wilson_model({.nt = 2, .beta_from = 5, .beta_to = 7});

  for (const Transition& transition : mean_field_transitions(model, {"beta", 5, 7})) {
    std::printf("mean field: ell jumps by %.3f at beta = %.6f\n", transition.jump.mean,
                transition.at);
  }

  const MonteCarloResult result = monte_carlo(model.with("beta", 6.5), {.size = 6, .sweeps = 1000});
  std::printf("Monte Carlo: ell = %.1f at beta = 6.5\n", result.observables.at("ell").mean);
}
