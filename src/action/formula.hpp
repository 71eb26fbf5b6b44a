#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace polyakov {

/// A number with its derivative along one direction.
struct Dual {
  double value = 0;
  double slope = 0;

  Dual& operator+=(Dual other) { return *this = {value + other.value, slope + other.slope}; }
  friend Dual operator*(double factor, Dual a) { return {factor * a.value, factor * a.slope}; }
  friend Dual operator*(Dual a, Dual b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope};
  }
};

/// A function that couplings may contain.
struct RealFunction {
  std::string_view name;
  double (*value)(double);
  double (*derivative)(double);
};
std::span<const RealFunction> real_functions();

/// An expression in the parameters of an action. Plain data, safe on any thread.
struct Formula {
  enum class Kind {
    pi,
    parameter,  ///< number `index` of the action
    call,       ///< real_functions()[index] of one operand
    power,      ///< of two operands
    sum,        ///< of products
    product,    ///< a number times the operands, of which there may be none
  };

  Kind kind = Kind::product;
  std::size_t index = 0;
  double number = 1;
  std::string magnitude = "1";  ///< of `number`, without rounding: "3", "1/2" or "1.5e-07"
  std::vector<Formula> operands;

  bool is_number() const { return kind == Kind::product && operands.empty(); }
};

Dual evaluate(const Formula& formula, std::span<const Dual> parameters);

}  // namespace polyakov
