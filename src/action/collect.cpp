#include "action/collect.hpp"

#include <fmt/core.h>
#include <ginac/ginac.h>

#include "action/coefficient.hpp"
#include "action/operator_text.hpp"
#include "polyakov/error.hpp"

namespace polyakov {
namespace {

/// The highest product whose image has another coefficient than it should.
std::optional<IrrepPair> unmatched_product(const CharacterSum& sum, IrrepPair (*image)(IrrepPair),
                                           int sign_of_im) {
  std::optional<IrrepPair> highest;
  const auto degree = [](IrrepPair pair) { return pair.first.level() + pair.second.level(); };
  for (const auto& [pair, own] : sum) {
    const auto [re, im] = coefficient_in(sum, image(pair));
    if (vanishes_identically(own.re - re) && vanishes_identically(own.im - sign_of_im * im))
      continue;
    if (!highest || degree(pair) >= degree(*highest)) highest = pair;
  }
  return highest;
}

std::string plain_product(IrrepPair pair) {
  return product_text(pair, Basis::characters, Language::plain);
}

}  // namespace

CharacterSum operator_sum(const Operator& op) {
  const auto [products, with_conjugate] = images_of(op);
  CharacterSum sum;
  // 2 Im P = -i P + i P*
  const auto weight = [&](int im) {
    return op.imaginary ? ComplexCoefficient{0, im} : ComplexCoefficient{1, 0};
  };
  for (const IrrepPair& pair : products) {
    sum[pair] = weight(-1);
    if (with_conjugate) sum[conjugated(pair)] = weight(1);
  }
  return sum;
}

std::optional<IrrepPair> complex_product(const CharacterSum& sum) {
  return unmatched_product(sum, conjugated, -1);
}

int share_per_site(IrrepPair leading, int dim) {
  if (leading.second.level() > 0) return 1;
  return leading.first.level() > 0 ? 2 * dim : dim;
}

void add_to_action(ActionDefinition& action, const CharacterSum& sum, int sites) {
  if (const auto pair = complex_product(sum)) {
    if (conjugated(*pair) == *pair) {
      throw InputError(fmt::format("the action is complex: the coefficient of {} is not real",
                                   plain_product(*pair)));
    }
    throw InputError(fmt::format(
        "the action is complex: {} and {} need conjugate coefficients; is '+ h.c.' missing?",
        plain_product(*pair), plain_product(conjugated(*pair))));
  }
  if (const auto pair = sites == 2 ? unmatched_product(sum, swapped, 1) : std::nullopt) {
    throw InputError(fmt::format(
        "the link term is not symmetric under x <-> y: {} and {} need equal coefficients",
        plain_product(*pair), plain_product(swapped(*pair))));
  }
  for (const auto& [pair, coefficient] : sum) {
    if (leading_image(pair) != pair) continue;
    const int share = sites == 2 ? share_per_site(pair, action.dim) : 1;
    // c P + c* P* = Re c 2 Re P - Im c 2 Im P
    for (const bool imaginary : {false, true}) {
      const Operator op{pair.first, pair.second, imaginary};
      action.couplings[op] += share * (imaginary ? -coefficient.im : coefficient.re);
      if (vanishes_identically(action.couplings[op])) action.couplings.erase(op);
    }
  }
}

}  // namespace polyakov
