#pragma once

#include <functional>
#include <span>
#include <vector>

#include "action/formula.hpp"
#include "model/definition.hpp"
#include "polyakov/action/action.hpp"

namespace polyakov {

/// From parameters to the coefficient of each operator, with derivatives along one direction.
using CoefficientFunction = std::function<std::vector<Dual>(std::span<const Dual> parameters)>;

/// The action's operators, in order, and their coefficients, free of GiNaC and CLN.
std::vector<Operator> operators_of(const Action& action);
CoefficientFunction coefficients_of(const Action& action);

/// Fills in both coefficient functions of a model.
void set_coefficients(ModelDefinition& model, CoefficientFunction coefficients);

}  // namespace polyakov
