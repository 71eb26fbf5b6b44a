#pragma once

#include <random>

#include "polyakov/action/action.hpp"

namespace polyakov::test {

inline Model standard_model(const Parameters& values = {}, int dim = 3) {
  return compile(standard_action(dim)).with(values);
}

/// The five couplings of the paper, each drawn evenly from `scale` times a range like its window.
inline Parameters random_couplings(std::mt19937_64& random, double scale) {
  const auto draw = [&](double reach) {
    return scale * reach * (std::ldexp(static_cast<double>(random() >> 11), -52) - 1);
  };
  return {{"lambda10", draw(0.33)},
          {"lambda20", draw(0.2)},
          {"lambda11", draw(0.2)},
          {"lambda21", draw(0.2)},
          {"rho1", draw(0.5)}};
}

}  // namespace polyakov::test
