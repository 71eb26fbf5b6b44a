#include "polyakov/action/properties.hpp"

#include <ginac/ginac.h>

#include "action/coefficient.hpp"
#include "action/compile.hpp"
#include "action/definition.hpp"
#include "action/formula_text.hpp"
#include "group/symbolic_lock.hpp"

namespace polyakov {
namespace {

/// The triality as -1, 0 or 1.
int centre_charge(Irrep irrep) { return (irrep.triality() + 1) % 3 - 1; }

/// With a common whole factor taken out.
std::string factored_text(const GiNaC::exvector& terms, const std::vector<std::string>& names) {
  GiNaC::ex sum = GiNaC::add(terms);
  if (vanishes_identically(sum)) return "0";
  if (GiNaC::is_exactly_a<GiNaC::add>(sum)) {
    const GiNaC::numeric common = sum.integer_content();
    if (common.is_integer() && common > 1) sum = common * bracketed(sum / common);
  }
  return formula_text(to_formula(sum, names), names);
}

}  // namespace

SymmetryBreaking symmetry_breaking(const Action& action) {
  SymmetryBreaking breaking;
  for (const Operator& op : operators_of(action)) {
    if (centre_charge(op.x) + centre_charge(op.y) != 0) breaking.centre.push_back(op);
    if (op.imaginary) breaking.conjugation.push_back(op);
  }
  return breaking;
}

PottsModel potts_model(const Action& action) {
  const auto lock = symbolic_lock();
  GiNaC::exvector potts;
  std::array<GiNaC::exvector, 2> pair;  // the cosine and the sine
  std::array<GiNaC::exvector, 2> field;
  for (const auto& [op, coupling] : action.definition().couplings) {
    const auto [products, with_conjugate] = images_of(op);
    for (const auto& [x, y] : products) {
      // On the centre, a character is its dimension times exp(i charge a).
      const int charge = centre_charge(x) + centre_charge(y);
      const int sign = op.imaginary && charge < 0 ? -1 : 1;
      const GiNaC::ex term = GiNaC::numeric(x.dimension()) * y.dimension() *
                             (with_conjugate ? 2 * sign : sign) * coupling;
      const std::size_t part = op.imaginary ? 1 : 0;
      if (std::abs(charge) == 2) pair[part].push_back(term);
      if (std::abs(charge) == 1) field[part].push_back(op.is_site() ? term : action.dim() * term);
      // The sines of a_x - a_y cancel between the images.
      if (charge == 0 && centre_charge(x) != 0 && !op.imaginary) potts.push_back(term);
    }
  }
  const auto names = action.parameter_names();
  return {factored_text(potts, names), factored_text(pair[0], names), factored_text(pair[1], names),
          factored_text(field[0], names), factored_text(field[1], names)};
}

}  // namespace polyakov
