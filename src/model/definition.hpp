#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "polyakov/model/model.hpp"

namespace polyakov {

/// One operator of an action, in the features of its model.
struct FeatureOperator {
  struct LinkEntry {
    std::size_t a;
    std::size_t b;
    double weight;
  };
  struct SiteEntry {
    std::size_t a;
    double weight;
  };

  std::string name;             ///< "S10", "V1", ...
  std::vector<LinkEntry> link;  ///< entries of K; both (a, b) and (b, a) are listed
  std::vector<SiteEntry> site;
  double constant = 0;  ///< per site
};

struct ParameterDeclaration {
  std::string name;
  std::optional<double> default_value;
};

/// What the compile step produces: S = sum over k of coefficient_k(parameters) * operator_k.
/// The two functions take the values in the order of `parameters`, and run on any thread.
struct ModelDefinition {
  int dim = 3;
  std::vector<ParameterDeclaration> parameters;
  std::vector<Feature> features;
  std::vector<FeatureOperator> operators;
  std::function<std::vector<double>(std::span<const double> values)> coefficients;
  std::function<std::vector<double>(std::span<const double> values, std::size_t parameter)>
      coefficient_derivatives;
  Provenance provenance;
  std::vector<std::string> warnings;
};

/// The coefficient of each of the model's operators at its current values.
std::vector<double> operator_coefficients(const Model& model);

/// The sum over k of coefficients[k] * operator_k.
Couplings combine_operators(const ModelDefinition& definition,
                            std::span<const double> coefficients);

}  // namespace polyakov
