#include "support/brute_force.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "model/features.hpp"
#include "model/target_space.hpp"

namespace polyakov::test {
namespace {

using Numbers = std::vector<double>;

double dot(const Numbers& first, const Numbers& second) {
  return std::inner_product(first.begin(), first.end(), second.begin(), 0.0);
}

/// site + 2 dim K m: what a site feels from neighbours with the means m.
Numbers felt_by_site(const Couplings& couplings, const Numbers& means) {
  Numbers felt = couplings.site;
  for (std::size_t a = 0; a < felt.size(); ++a) {
    for (std::size_t b = 0; b < felt.size(); ++b) {
      felt[a] += 2 * couplings.dim * couplings.hop(a, b) * means[b];
    }
  }
  return felt;
}

struct TorusRule {
  std::vector<Numbers> features;
  Numbers weights;
};

TorusRule torus_rule(const Couplings& couplings, Sources sources, int divisions) {
  TorusRule rule;
  const double step = 2 * std::numbers::pi / divisions;
  // Of the six orders of three different angles, one stands for all.
  for (int i = 0; i < divisions; ++i) {
    for (int j = i + 1; j < divisions; ++j) {
      if ((2 * divisions - i - j) % divisions <= j) continue;
      auto values = feature_values(couplings.features, loop_from_angles(i * step, j * step));
      for (std::size_t a = 0; a < values.size(); ++a) {
        if (sources == Sources::real && couplings.features[a].imaginary) values[a] = 0;
      }
      rule.features.push_back(values);
      rule.weights.push_back(6 * haar_density(i * step, j * step) / divisions / divisions);
    }
  }
  return rule;
}

/// Sets the means of exp(-felt.f) / Z, and returns -log Z.
double respond(const TorusRule& rule, const Numbers& felt, Numbers& means) {
  Numbers actions;
  for (const auto& values : rule.features) actions.push_back(dot(felt, values));
  const double least = std::ranges::min(actions);
  std::ranges::fill(means, 0);
  double total = 0;
  for (std::size_t node = 0; node < actions.size(); ++node) {
    const double weight = rule.weights[node] * std::exp(least - actions[node]);
    total += weight;
    for (std::size_t a = 0; a < means.size(); ++a) means[a] += weight * rule.features[node][a];
  }
  for (double& mean : means) mean /= total;
  return least - std::log(total);
}

}  // namespace

double brute_force_action(const Couplings& couplings, int starts, std::uint64_t seed) {
  const auto action = [&](const std::array<double, 4>& angles) {
    const auto even = feature_values(couplings.features, loop_from_angles(angles[0], angles[1]));
    const auto odd = feature_values(couplings.features, loop_from_angles(angles[2], angles[3]));
    return (dot(felt_by_site(couplings, odd), even) + dot(couplings.site, odd)) / 2;
  };
  std::mt19937_64 random(seed);
  std::uniform_real_distribution<double> any_angle(0, 2 * std::numbers::pi);
  double lowest = INFINITY;
  for (int start = 0; start < starts; ++start) {
    std::array<double, 4> angles{};
    for (double& angle : angles) angle = any_angle(random);
    double here = action(angles);
    double step = 0.3;
    for (int round = 0; round < 300 && step > 1e-6; ++round) {
      const double before = here;
      for (int direction = 0; direction < 8; ++direction) {
        auto moved = angles;
        moved[direction / 2] += direction % 2 == 0 ? step : -step;
        if (const double there = action(moved); there < here) {
          here = there;
          angles = moved;
        }
      }
      if (here == before) step /= 3;
    }
    lowest = std::min(lowest, here);
  }
  return lowest + couplings.constant;
}

double brute_force_free_energy(const Couplings& couplings, Sources sources, int divisions,
                               int starts, std::uint64_t seed) {
  const TorusRule rule = torus_rule(couplings, sources, divisions);
  std::mt19937_64 random(seed);
  std::normal_distribution<double> normal;
  double lowest = INFINITY;
  for (int start = 0; start < starts; ++start) {
    Numbers felt(couplings.size());
    for (double& source : felt) source = std::ldexp(normal(random), start % 6 - 3);
    Numbers means(couplings.size());
    double energy = INFINITY;
    for (int round = 0; round < 400; ++round) {
      // The free energy of this site's distribution, and of the best neighbours for it.
      const double own = respond(rule, felt, means) - dot(felt, means) + dot(couplings.site, means);
      const double both = own + respond(rule, felt_by_site(couplings, means), means);
      felt = felt_by_site(couplings, means);
      if (both / 2 > energy - 1e-12) break;
      energy = both / 2;
    }
    lowest = std::min(lowest, energy);
  }
  return lowest + couplings.constant;
}

int random_action_count(int few) {
  const char* const wanted = std::getenv("POLYAKOV_RANDOM_ACTIONS");
  return wanted == nullptr ? few : std::stoi(wanted);
}

}  // namespace polyakov::test
