#include "action/operator_text.hpp"

#include <fmt/format.h>

#include "action/loop_basis.hpp"
#include "group/series.hpp"
#include "group/symbolic_lock.hpp"

namespace polyakov {
namespace {

const char* times_sign(Language language) { return language == Language::latex ? " \\, " : "*"; }

std::string character_text(Irrep irrep, char site, Language language) {
  const auto [p, q] = irrep;
  switch (language) {
    case Language::latex:
      return fmt::format("\\chi_{{{}{}{}}}({})", p, p > 9 || q > 9 ? "," : "", q, site);
    case Language::mathematica:
      return fmt::format("chi[{0}, {1}, L{2}, Lc{2}]", p, q, site);
    case Language::sympy:
      return fmt::format("chi({0}, {1}, L{2}, Lc{2})", p, q, site);
    case Language::c:
      return fmt::format("polyakov_chi({}, {}, {})", p, q, site);
    case Language::plain:
      break;
  }
  return fmt::format("chi({},{},{})", p, q, site);
}

std::string loop_power_text(int power, bool conjugate, char site, Language language) {
  if (language == Language::latex) {
    const auto raised = (conjugate ? "*" : "") + (power > 1 ? std::to_string(power) : "");
    return fmt::format("L_{}{}", site, raised.empty() ? "" : "^{" + raised + "}");
  }
  std::string loop = fmt::format("L{}{}", conjugate ? "c" : "", site);
  if (language == Language::plain || language == Language::c) {
    loop = language == Language::c ? std::string(1, site) : fmt::format("L({})", site);
    if (conjugate) loop = "conj(" + loop + ")";
  }
  if (power == 1) return loop;
  if (language == Language::c) return fmt::format("polyakov_power({}, {})", loop, power);
  return fmt::format("{}{}{}", loop, language == Language::sympy ? "**" : "^", power);
}

std::vector<std::string> product_texts(const Operator& op, Basis basis, Language language,
                                       bool conjugate = false) {
  std::vector<std::string> texts;
  for (const IrrepPair& pair : images_of(op).products) {
    texts.push_back(product_text(conjugate ? conjugated(pair) : pair, basis, language));
  }
  return texts;
}

}  // namespace

std::string product_text(IrrepPair pair, Basis basis, Language language) {
  std::vector<std::string> factors;
  for (const auto& [irrep, site] : {std::pair(pair.first, 'x'), std::pair(pair.second, 'y')}) {
    if (basis == Basis::characters) {
      if (irrep.level() > 0) factors.push_back(character_text(irrep, site, language));
      continue;
    }
    if (irrep.p > 0) factors.push_back(loop_power_text(irrep.p, false, site, language));
    if (irrep.q > 0) factors.push_back(loop_power_text(irrep.q, true, site, language));
  }
  return factors.empty() ? "1" : fmt::to_string(fmt::join(factors, times_sign(language)));
}

std::vector<std::string> with_conjugate_terms(std::vector<std::string> terms, const Operator& op,
                                              Language language) {
  const bool latex = language == Language::latex;
  if (op.imaginary) {
    terms.front().insert(0, latex ? "2 \\, \\mathrm{Im} \\bigl(" : "2*Im(");
    terms.back() += latex ? "\\bigr)" : ")";
  } else if (images_of(op).with_conjugate) {
    terms.emplace_back(latex ? "\\mathrm{h.c.}" : "h.c.");
  }
  return terms;
}

std::string operator_factor(const Operator& op, Basis basis, Language language) {
  const bool with_conjugate = images_of(op).with_conjugate;
  auto terms = product_texts(op, basis, language);
  if (language == Language::c) {
    return fmt::format("{}{}({})", with_conjugate ? "2*" : "", op.imaginary ? "cimag" : "creal",
                       join_terms(terms));
  }
  if (language == Language::plain || language == Language::latex) {
    terms = with_conjugate_terms(std::move(terms), op, language);
    if (op.imaginary) return join_terms(terms);
  } else if (with_conjugate) {
    // L and its conjugate are independent symbols here, and 2 Im P = i (P* - P).
    if (op.imaginary) {
      for (auto& term : terms) term.insert(0, "-");
    }
    for (auto& term : product_texts(op, basis, language, true)) terms.push_back(std::move(term));
  }
  if (terms.size() == 1) return terms[0];
  if (language == Language::latex) return fmt::format("\\bigl({}\\bigr)", join_terms(terms));
  const char* unit = language == Language::sympy ? "sp.I*" : "I*";
  return fmt::format("{}({})", op.imaginary ? unit : "", join_terms(terms));
}

std::vector<std::string> loop_terms(const Operator& op, Language language) {
  const auto lock = symbolic_lock();
  std::vector<std::string> terms;
  for (const auto& [powers, weight] : products_in_loops(op)) {
    const std::string size = exact_text(cln::abs(weight));
    std::string term = product_text(powers, Basis::loops, language);
    if (size != "1") term = powers == IrrepPair{} ? size : size + times_sign(language) + term;
    terms.push_back((cln::minusp(weight) ? "-" : "") + term);
  }
  return terms;
}

std::string operator_text(const Operator& op, Basis basis) {
  require_printable(op.x);
  require_printable(op.y);
  // A site operator has its loop at x.
  const Operator turned = op.x.level() == 0 ? Operator{op.y, op.x, op.imaginary} : op;
  auto terms = basis == Basis::loops ? loop_terms(turned, Language::plain)
                                     : product_texts(turned, basis, Language::plain);
  return join_terms(with_conjugate_terms(std::move(terms), turned, Language::plain));
}

}  // namespace polyakov
