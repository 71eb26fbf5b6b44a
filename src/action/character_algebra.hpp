#pragma once

#include <ginac/ex.h>

#include <map>
#include <span>
#include <string_view>

#include "action/images.hpp"

// All that is declared here needs the symbolic lock.
namespace polyakov {

/// Both parts are real expressions in the parameters.
struct ComplexCoefficient {
  GiNaC::ex re;
  GiNaC::ex im;
};

/// A polynomial in the loops at x and y: the coefficient of each chi_r(x) chi_s(y).
using CharacterSum = std::map<IrrepPair, ComplexCoefficient>;

CharacterSum constant_sum(const GiNaC::ex& re, const GiNaC::ex& im = 0);
ComplexCoefficient coefficient_in(const CharacterSum& sum, IrrepPair pair);
bool has_loops(const CharacterSum& sum);

/// Arithmetic within the limits. What is undefined, no polynomial or too large throws InputError.
class CharacterAlgebra {
 public:
  /// A longer text may take more work.
  explicit CharacterAlgebra(std::size_t text_size);

  CharacterSum sum(std::span<const CharacterSum> terms);
  CharacterSum product(const CharacterSum& a, const CharacterSum& b);
  CharacterSum power(const CharacterSum& base, const CharacterSum& exponent);
  CharacterSum negative(const CharacterSum& a) { return product(constant_sum(-1), a); }
  CharacterSum conjugate(const CharacterSum& a);
  CharacterSum real_part(const CharacterSum& a);
  /// `name` is one of real_functions().
  CharacterSum call(std::string_view name, const CharacterSum& argument);

 private:
  /// Pays for each node of the expression, and returns the length in bits of its longest number.
  std::size_t measure(const GiNaC::ex& expression);
  void pay(std::size_t work);
  GiNaC::ex multiplied_out(const GiNaC::ex& a, const GiNaC::ex& b);
  ComplexCoefficient times(const ComplexCoefficient& a, const ComplexCoefficient& b, bool expand);
  GiNaC::ex real_power(const GiNaC::ex& base, const GiNaC::ex& exponent);
  CharacterSum whole_power(const CharacterSum& base, int exponent);

  std::size_t budget_;
};

}  // namespace polyakov
