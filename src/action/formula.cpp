#include "action/formula.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace polyakov {
namespace {

/// A factor that does not vary adds nothing, even where the outer derivative is infinite.
double chain_rule(double outer, double inner) { return inner == 0 ? 0 : outer * inner; }

Dual dual_power(Dual base, Dual exponent) {
  const double value = std::pow(base.value, exponent.value);
  const double by_base = exponent.value * std::pow(base.value, exponent.value - 1);
  const double by_exponent = value == 0 || exponent.slope == 0 ? 0 : value * std::log(base.value);
  return {value, chain_rule(by_base, base.slope) + by_exponent * exponent.slope};
}

}  // namespace

std::span<const RealFunction> real_functions() {
  static constexpr std::array<RealFunction, 10> functions{{
      {"exp", [](double x) { return std::exp(x); }, [](double x) { return std::exp(x); }},
      {"log", [](double x) { return std::log(x); }, [](double x) { return 1 / x; }},
      {"sin", [](double x) { return std::sin(x); }, [](double x) { return std::cos(x); }},
      {"cos", [](double x) { return std::cos(x); }, [](double x) { return -std::sin(x); }},
      {"tan", [](double x) { return std::tan(x); },
       [](double x) { return std::pow(std::cos(x), -2); }},
      {"sinh", [](double x) { return std::sinh(x); }, [](double x) { return std::cosh(x); }},
      {"cosh", [](double x) { return std::cosh(x); }, [](double x) { return std::sinh(x); }},
      {"tanh", [](double x) { return std::tanh(x); },
       [](double x) { return std::pow(std::cosh(x), -2); }},
      {"atan", [](double x) { return std::atan(x); }, [](double x) { return 1 / (1 + x * x); }},
      {"abs", [](double x) { return std::abs(x); },
       [](double x) { return x == 0 ? 0 : std::copysign(1.0, x); }},
  }};
  return functions;
}

Dual evaluate(const Formula& formula, std::span<const Dual> parameters) {
  const auto operand = [&](std::size_t k) { return evaluate(formula.operands[k], parameters); };
  switch (formula.kind) {
    case Formula::Kind::pi:
      return {std::numbers::pi};
    case Formula::Kind::parameter:
      return parameters[formula.index];
    case Formula::Kind::call: {
      const RealFunction& function = real_functions()[formula.index];
      const auto [value, slope] = operand(0);
      return {function.value(value), chain_rule(function.derivative(value), slope)};
    }
    case Formula::Kind::power:
      return dual_power(operand(0), operand(1));
    case Formula::Kind::sum: {
      Dual sum;
      for (std::size_t k = 0; k < formula.operands.size(); ++k) sum += operand(k);
      return sum;
    }
    case Formula::Kind::product:
      break;
  }
  Dual product{formula.number};
  for (std::size_t k = 0; k < formula.operands.size(); ++k) product = product * operand(k);
  return product;
}

}  // namespace polyakov
