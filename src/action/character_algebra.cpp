#include "action/character_algebra.hpp"

#include <fmt/core.h>
#include <ginac/ginac.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "action/coefficient.hpp"
#include "action/definition.hpp"
#include "action/limits.hpp"
#include "polyakov/error.hpp"
#include "polyakov/group/representations.hpp"

namespace polyakov {
namespace {

/// What one term costs besides its nodes, in the units of limits::work.
constexpr std::size_t work_per_term = 4;

/// Adds many terms in one step, since adding them one by one takes quadratic time.
class TermCollector {
 public:
  void add(IrrepPair pair, const ComplexCoefficient& term, int factor = 1) {
    auto& [re, im] = parts_[pair];
    if (!term.re.is_zero()) re.push_back(unbracketed(factor == 1 ? term.re : factor * term.re));
    if (!term.im.is_zero()) im.push_back(unbracketed(factor == 1 ? term.im : factor * term.im));
  }

  CharacterSum total() const {
    const auto added = [](const GiNaC::exvector& terms) -> GiNaC::ex {
      if (terms.size() > 1) return GiNaC::add(terms);
      return terms.empty() ? 0 : terms[0];
    };
    CharacterSum sum;
    for (const auto& [pair, terms] : parts_) {
      const ComplexCoefficient coefficient{added(terms.first), added(terms.second)};
      if (!coefficient.re.is_zero() || !coefficient.im.is_zero()) sum[pair] = coefficient;
    }
    return sum;
  }

 private:
  std::map<IrrepPair, std::pair<GiNaC::exvector, GiNaC::exvector>> parts_;
};

/// At x and at y.
std::array<int, 2> degrees_of(const CharacterSum& sum) {
  std::array<int, 2> degrees{};
  for (const auto& [pair, coefficient] : sum) {
    degrees = {std::max(degrees[0], pair.first.level()), std::max(degrees[1], pair.second.level())};
  }
  return degrees;
}

void require_low_degree(int degree) {
  if (degree <= limits::degree) return;
  throw InputError(
      fmt::format("the degree in a loop would be {}; the limit is {}", degree, limits::degree));
}

[[noreturn]] void refuse_long_number() {
  throw InputError(fmt::format("a number would have more than {} bits", limits::number_bits));
}

bool has_parameters(const GiNaC::ex& expression) {
  if (GiNaC::is_a<GiNaC::symbol>(expression)) return !expression.is_equal(pi_symbol());
  return std::any_of(expression.begin(), expression.end(), has_parameters);
}

/// NaN if it depends on a parameter.
double constant_value(const GiNaC::ex& expression) {
  return has_parameters(expression) ? NAN : evaluate(to_formula(expression, {}), {}).value;
}

bool is_negative_constant(const GiNaC::ex& expression) {
  return expression.info(GiNaC::info_flags::negative) || constant_value(expression) < 0;
}

}  // namespace

CharacterSum constant_sum(const GiNaC::ex& re, const GiNaC::ex& im) {
  if (re.is_zero() && im.is_zero()) return {};
  return {{IrrepPair{}, {re, im}}};
}

ComplexCoefficient coefficient_in(const CharacterSum& sum, IrrepPair pair) {
  const auto found = sum.find(pair);
  return found == sum.end() ? ComplexCoefficient{} : found->second;
}

bool has_loops(const CharacterSum& sum) {
  return !sum.empty() && sum.rbegin()->first != IrrepPair{};
}

CharacterAlgebra::CharacterAlgebra(std::size_t text_size)
    : budget_(limits::work + limits::work_per_character * text_size) {}

void CharacterAlgebra::pay(std::size_t work) {
  if (work > budget_) throw InputError("the expression is too large once it is multiplied out");
  budget_ -= work;
}

std::size_t CharacterAlgebra::measure(const GiNaC::ex& expression) {
  std::size_t bits = 0;
  if (expression.is_zero()) return bits;
  if (GiNaC::is_exactly_a<GiNaC::numeric>(expression)) {
    const auto& number = GiNaC::ex_to<GiNaC::numeric>(expression);
    if (!number.is_rational()) throw InputError("this is no real number");
    bits = std::max(number.numer().int_length(), number.denom().int_length());
    if (bits > limits::number_bits) refuse_long_number();
  }
  pay(1 + bits / 16);
  for (const auto& part : expression) bits = std::max(bits, measure(part));
  return bits;
}

CharacterSum CharacterAlgebra::sum(std::span<const CharacterSum> terms) {
  TermCollector collector;
  for (const auto& term : terms) {
    pay(term.size());
    for (const auto& [pair, coefficient] : term) collector.add(pair, coefficient);
  }
  CharacterSum total = collector.total();
  for (const auto& [pair, coefficient] : total) {
    measure(coefficient.re);
    measure(coefficient.im);
  }
  return total;
}

GiNaC::ex CharacterAlgebra::multiplied_out(const GiNaC::ex& a, const GiNaC::ex& b) {
  const auto terms_of = [](const GiNaC::ex& sum) {
    return GiNaC::is_exactly_a<GiNaC::add>(sum) ? GiNaC::exvector(sum.begin(), sum.end())
                                                : GiNaC::exvector{sum};
  };
  GiNaC::exvector terms;
  for (const auto& left : terms_of(a)) {
    for (const auto& right : terms_of(b)) {
      pay(work_per_term);
      terms.push_back(left * right);
      measure(terms.back());
    }
  }
  return GiNaC::add(terms);
}

ComplexCoefficient CharacterAlgebra::times(const ComplexCoefficient& a, const ComplexCoefficient& b,
                                           bool expand) {
  const auto real_product = [&](const GiNaC::ex& left, const GiNaC::ex& right) -> GiNaC::ex {
    if (left.is_zero() || right.is_zero()) return 0;
    return expand ? multiplied_out(left, right) : bracketed(left) * bracketed(right);
  };
  if (a.im.is_zero() && b.im.is_zero()) return {real_product(a.re, b.re), 0};
  return {real_product(a.re, b.re) - real_product(a.im, b.im),
          real_product(a.re, b.im) + real_product(a.im, b.re)};
}

CharacterSum CharacterAlgebra::product(const CharacterSum& a, const CharacterSum& b) {
  if (!has_loops(a) || !has_loops(b)) {
    // A mere factor stays as it was typed: multiplying out can cost digits when it is evaluated.
    if (a.empty() || b.empty()) return {};
    const ComplexCoefficient factor = (has_loops(a) ? b : a).begin()->second;
    CharacterSum scaled = has_loops(a) ? a : b;
    for (auto& [pair, coefficient] : scaled) {
      coefficient = times(factor, coefficient, false);
      pay(work_per_term);
      measure(coefficient.re);
      measure(coefficient.im);
    }
    return scaled;
  }
  for (const int site : {0, 1}) require_low_degree(degrees_of(a)[site] + degrees_of(b)[site]);
  TermCollector collector;
  for (const auto& [left, at_left] : a) {
    for (const auto& [right, at_right] : b) {
      const ComplexCoefficient coefficient =
          times({unbracketed(at_left.re), unbracketed(at_left.im)},
                {unbracketed(at_right.re), unbracketed(at_right.im)}, true);
      const auto at_y = tensor_product(left.second, right.second);
      for (const auto& [x, count_x] : tensor_product(left.first, right.first)) {
        for (const auto& [y, count_y] : at_y) {
          pay(work_per_term);
          measure(coefficient.re);
          measure(coefficient.im);
          collector.add({x, y}, coefficient, count_x * count_y);
        }
      }
    }
  }
  return collector.total();
}

CharacterSum CharacterAlgebra::conjugate(const CharacterSum& a) {
  CharacterSum mirrored;
  for (const auto& [pair, coefficient] : a) {
    pay(work_per_term);
    measure(coefficient.im);
    mirrored[conjugated(pair)] = {coefficient.re, -coefficient.im};
  }
  return mirrored;
}

CharacterSum CharacterAlgebra::real_part(const CharacterSum& a) {
  const CharacterSum half = product(constant_sum(GiNaC::numeric(1, 2)), a);
  return sum(std::array{half, conjugate(half)});
}

GiNaC::ex CharacterAlgebra::real_power(const GiNaC::ex& base, const GiNaC::ex& exponent) {
  const std::size_t bits = measure(base);
  measure(exponent);
  const bool is_number = GiNaC::is_exactly_a<GiNaC::numeric>(exponent);
  if (is_number &&
      std::abs(constant_value(exponent)) * static_cast<double>(bits) > limits::number_bits) {
    refuse_long_number();
  }
  if (!exponent.info(GiNaC::info_flags::integer) && !has_parameters(exponent) &&
      is_negative_constant(base)) {
    throw InputError("a root of a negative number is not real");
  }
  if (!exponent.info(GiNaC::info_flags::positive) && vanishes_identically(base)) {
    throw InputError(exponent.info(GiNaC::info_flags::negative) ? "division by zero"
                                                                : "this power of 0 is undefined");
  }
  GiNaC::ex result = GiNaC::pow(bracketed(base), exponent);
  measure(result);
  return result;
}

CharacterSum CharacterAlgebra::whole_power(const CharacterSum& base, int exponent) {
  if (has_loops(base)) {
    if (exponent < 0) throw InputError("dividing by a loop gives no polynomial");
    require_low_degree(exponent * std::ranges::max(degrees_of(base)));
    // One factor at a time keeps the tensor products short.
    CharacterSum result = constant_sum(1);
    for (int k = 0; k < exponent; ++k) result = product(result, base);
    return result;
  }
  if (exponent == 0) return constant_sum(1);
  if (exponent < 0) {
    const auto norm = coefficient_in(product(base, conjugate(base)), {}).re;
    return whole_power(product(conjugate(base), constant_sum(real_power(norm, -1))), -exponent);
  }
  const CharacterSum root = whole_power(base, exponent / 2);
  return exponent % 2 == 0 ? product(root, root) : product(product(root, root), base);
}

CharacterSum CharacterAlgebra::power(const CharacterSum& base, const CharacterSum& exponent) {
  const auto [times_re, times_im] = coefficient_in(exponent, {});
  if (has_loops(exponent)) throw InputError("a loop in an exponent gives no polynomial");
  if (!times_im.is_zero())
    throw InputError("an exponent must be real; for a phase write exp(i*...)");
  const bool is_number = GiNaC::is_exactly_a<GiNaC::numeric>(times_re);
  if (is_number && GiNaC::abs(GiNaC::ex_to<GiNaC::numeric>(times_re)) > limits::exponent) {
    throw InputError(fmt::format("an exponent may be at most {} in size", limits::exponent));
  }
  const auto [re, im] = coefficient_in(base, {});
  if (!has_loops(base) && im.is_zero()) return constant_sum(real_power(re, times_re));
  if (!times_re.info(GiNaC::info_flags::integer)) {
    throw InputError(has_loops(base)
                         ? "the power of a loop must be a fixed whole number"
                         : "the power of a complex number must be a fixed whole number");
  }
  return whole_power(base, GiNaC::ex_to<GiNaC::numeric>(times_re).to_int());
}

CharacterSum CharacterAlgebra::call(std::string_view name, const CharacterSum& argument) {
  if (has_loops(argument)) {
    throw InputError(fmt::format("{} of a loop is no polynomial; write out its series", name));
  }
  const auto [re, im] = coefficient_in(argument, {});
  measure(re);
  if (im.is_zero()) {
    if (name == "log" && (is_negative_constant(re) || vanishes_identically(re))) {
      throw InputError("log needs a positive argument");
    }
    return constant_sum(real_call(name, re));
  }
  if (name == "exp") {
    return product(constant_sum(real_call(name, re)),
                   constant_sum(real_call("cos", im), real_call("sin", im)));
  }
  if (name != "abs") throw InputError(fmt::format("{} needs a real argument", name));
  return power(real_part(product(argument, conjugate(argument))),
               constant_sum(GiNaC::numeric(1, 2)));
}

}  // namespace polyakov
