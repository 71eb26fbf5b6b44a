#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "action/character_algebra.hpp"

namespace polyakov {

/// Something to say about a place in an expression. It is thrown if the expression is wrong.
struct ExpressionRemark {
  std::size_t position = 0;  ///< the number of characters before the place
  std::string text;
};

/// What an expression may refer to.
struct ExpressionScope {
  int sites = 0;  ///< 2 for x and y; 1 for x, which may then be left out; 0 for a mere number
  int dim = 0;    ///< 0 if there is no lattice
  std::set<std::string, std::less<>> parameters{};
};

struct ParsedExpression {
  CharacterSum value;
  std::set<std::string> parameters_used;
  std::vector<ExpressionRemark> warnings;
};

/// docs/actions.md has the language. Needs the symbolic lock; throws ExpressionRemark.
ParsedExpression parse_expression(std::string_view text, const ExpressionScope& scope,
                                  CharacterAlgebra& algebra);

}  // namespace polyakov
