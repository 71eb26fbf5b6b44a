#include "polyakov/action/polynomial.hpp"

#include <fmt/core.h>
#include <ginac/ginac.h>

#include "action/coefficient.hpp"
#include "action/definition.hpp"
#include "action/loop_basis.hpp"
#include "action/operator_text.hpp"
#include "action/parser.hpp"
#include "group/symbolic_lock.hpp"
#include "polyakov/error.hpp"

namespace polyakov {

std::string character_in_loops(Irrep irrep) {
  require_printable(irrep);
  std::string text = join_terms(loop_terms({irrep, {}}, Language::plain));
  for (auto site = text.find("(x)"); site != std::string::npos; site = text.find("(x)", site)) {
    text.erase(site, 3);
  }
  return text;
}

std::map<Irrep, std::string> character_decomposition(std::string_view polynomial) {
  const auto lock = symbolic_lock();
  CharacterAlgebra algebra(polynomial.size());
  CharacterSum sum;
  try {
    sum = parse_expression(polynomial, {.sites = 1}, algebra).value;
  } catch (const ExpressionRemark& error) {
    throw InputError(
        fmt::format("column {} of the polynomial: {}", error.position + 1, error.text));
  }
  std::map<Irrep, std::string> coefficients;
  for (const auto& [pair, coefficient] : sum) {
    const GiNaC::ex whole = coefficient.re + bracketed(coefficient.im) * parameter_symbol("i");
    if (vanishes_identically(whole)) continue;
    coefficients[pair.first] = formula_text(to_formula(whole, {"i"}), {"i"});
  }
  return coefficients;
}

std::string haar_integral(std::string_view polynomial) {
  // Only the trivial character has an integral.
  const auto coefficients = character_decomposition(polynomial);
  return coefficients.contains({}) ? coefficients.at({}) : "0";
}

}  // namespace polyakov
