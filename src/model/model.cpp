#include "polyakov/model/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/definition.hpp"
#include "polyakov/error.hpp"
#include "support/nearest_name.hpp"

namespace polyakov {
namespace {

std::size_t parameter_index(const Model& model, const std::string& name) {
  const auto names = model.parameter_names();
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) throw InputError(unknown_name_message("parameter", name, names));
  return static_cast<std::size_t>(found - names.begin());
}

std::vector<double> ordered_values(const Model& model) {
  std::vector<double> values;
  for (const auto& parameter : model.definition().parameters) {
    const auto found = model.parameters().find(parameter.name);
    if (found == model.parameters().end()) {
      throw InputError(
          fmt::format("parameter '{0}' has no value: give --set {0}=VALUE", parameter.name));
    }
    values.push_back(found->second);
  }
  return values;
}

std::vector<double> require_finite(std::vector<double> coefficients, const Model& model,
                                   const std::string& what) {
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    if (std::isfinite(coefficients[k])) continue;
    std::string place;
    for (const auto& [name, value] : model.parameters()) {
      place += fmt::format("{} {} = {}", place.empty() ? " at" : ",", name, value);
    }
    throw InputError(fmt::format("the {} of {} is not a finite number{}", what,
                                 model.definition().operators[k].name, place));
  }
  return coefficients;
}

}  // namespace

Model::Model(std::shared_ptr<const ModelDefinition> definition)
    : definition_(std::move(definition)) {
  for (const auto& [name, default_value] : definition_->parameters) {
    if (default_value) values_[name] = *default_value;
  }
}

Model Model::with(const std::string& name, double value) const {
  return with(Parameters{{name, value}});
}

Model Model::with(const Parameters& values) const {
  Model changed = *this;
  for (const auto& [name, value] : values) {
    parameter_index(*this, name);
    if (!std::isfinite(value)) {
      throw InputError(fmt::format("parameter '{}' must be a finite number, not {}", name, value));
    }
    changed.values_[name] = value;
  }
  return changed;
}

Couplings Model::couplings() const {
  return combine_operators(*definition_, operator_coefficients(*this));
}

Couplings Model::derivative(const std::string& name) const {
  const auto index = parameter_index(*this, name);
  const auto slopes = definition_->coefficient_derivatives(ordered_values(*this), index);
  return combine_operators(*definition_, require_finite(slopes, *this, "slope of the coupling"));
}

int Model::dim() const { return definition_->dim; }

std::vector<std::string> Model::parameter_names() const {
  std::vector<std::string> names;
  for (const auto& parameter : definition_->parameters) names.push_back(parameter.name);
  return names;
}

const Provenance& Model::provenance() const { return definition_->provenance; }

const std::vector<std::string>& Model::warnings() const { return definition_->warnings; }

std::vector<double> operator_coefficients(const Model& model) {
  return require_finite(model.definition().coefficients(ordered_values(model)), model, "coupling");
}

Couplings combine_operators(const ModelDefinition& definition,
                            std::span<const double> coefficients) {
  const std::size_t n = definition.features.size();
  Couplings sum{definition.dim, definition.features, std::vector<double>(n * n),
                std::vector<double>(n)};
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    const auto& term = definition.operators[k];
    for (const auto& [a, b, weight] : term.link) sum.hopping[a * n + b] += coefficients[k] * weight;
    for (const auto& [a, weight] : term.site) sum.site[a] += coefficients[k] * weight;
    sum.constant += coefficients[k] * term.constant;
  }
  return sum;
}

}  // namespace polyakov
