#include "mc/updates/weights.hpp"

#include <algorithm>
#include <cmath>

namespace polyakov {

double MulticanonicalWeights::operator()(double q) const { return mc::weight_at(*this, q); }

namespace mc {
namespace {

constexpr std::size_t knot_count = 48;

double knot(const MulticanonicalWeights& weights, std::size_t k) {
  return std::lerp(weights.from, weights.to,
                   static_cast<double>(k) / static_cast<double>(weights.values.size() - 1));
}

}  // namespace

MulticanonicalWeights resampled(const MulticanonicalWeights& weights, double from, double to) {
  MulticanonicalWeights result{weights.variable, from, to, std::vector<double>(knot_count)};
  for (std::size_t k = 0; k < knot_count; ++k) result.values[k] = weights(knot(result, k));
  return result;
}

MulticanonicalWeights scaled_to_volume(std::span<const WeightsAtVolume> known, double volume) {
  const auto& [last, last_volume] = known.back();
  const WeightsAtVolume* before = known.size() > 1 ? &known[known.size() - 2] : nullptr;
  if (before != nullptr && before->weights.variable != last.variable) before = nullptr;
  const double step =
      (volume - last_volume) / (last_volume - (before != nullptr ? before->volume : 0));
  MulticanonicalWeights result = last;
  for (std::size_t k = 0; k < result.values.size(); ++k) {
    const double earlier = before != nullptr ? before->weights(knot(last, k)) : 0;
    result.values[k] += step * (last.values[k] - earlier);
  }
  return result;
}

void exchange(const run::Archive& archive, MulticanonicalWeights& weights) {
  std::string variable(label(weights.variable));
  archive.text("variable", variable);
  weights.variable = variable == "m" ? OrderParameter::m : OrderParameter::ell;
  archive.value("from", weights.from);
  archive.value("to", weights.to);
  archive.rows("values", weights.values);
  archive.require(weights.from < weights.to && weights.values.size() >= 2, "values");
}

}  // namespace mc
}  // namespace polyakov
