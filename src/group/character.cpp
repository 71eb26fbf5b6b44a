#include "group/character.hpp"

#include "polyakov/group/representations.hpp"

namespace polyakov {
namespace {

/// chi_r = L chi_s minus the other characters in 3 x s, where s has one index less than r.
LoopPolynomial reduce_by_one_index(Irrep irrep) {
  if (irrep.level() == 0) return {{irrep, 1}};
  const Irrep step = irrep.p > 0 ? Irrep{1, 0} : Irrep{0, 1};
  const Irrep smaller{irrep.p - step.p, irrep.q - step.q};
  LoopPolynomial polynomial;
  for (const auto& [powers, weight] : character_polynomial(smaller)) {
    polynomial[{powers.p + step.p, powers.q + step.q}] = weight;
  }
  for (const auto& [other, multiplicity] : tensor_product(smaller, step)) {
    if (other == irrep) continue;
    for (const auto& [powers, weight] : character_polynomial(other)) {
      polynomial[powers] = polynomial[powers] - multiplicity * weight;
    }
  }
  std::erase_if(polynomial, [](const auto& term) { return cln::zerop(term.second); });
  return polynomial;
}

}  // namespace

const LoopPolynomial& character_polynomial(Irrep irrep) {
  static std::map<Irrep, LoopPolynomial> known;
  const auto found = known.find(irrep);
  if (found != known.end()) return found->second;
  return known.emplace(irrep, reduce_by_one_index(irrep)).first->second;
}

}  // namespace polyakov
