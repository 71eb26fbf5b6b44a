#include "scaling/family.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "polyakov/error.hpp"

namespace polyakov::scaling {

std::string_view name_of(Variable variable) {
  constexpr std::array names{"ell", "m", "off_axis", "angle"};
  return names[static_cast<std::size_t>(variable)];
}

Family::Family(Model model, const Axis& segment)
    : model_(std::move(model)),
      name_(segment.name),
      low_(std::min(segment.from, segment.to)),
      high_(std::max(segment.from, segment.to)),
      symmetries_(target_symmetries(action(low_))) {
  for (const double place : {0.382, 1.0}) {
    const auto others = target_symmetries(action(std::lerp(low_, high_, place)));
    std::erase_if(symmetries_,
                  [&](TargetSymmetry g) { return std::ranges::count(others, g) == 0; });
  }
}

double Family::volume(int size) const { return std::pow(size, dim()); }

double Family::admitted(double x) const {
  try {
    action(x);
    return x;
  } catch (const InputError&) {
    return std::clamp(x, low_, high_);
  }
}

bool Family::has_centre_symmetry() const {
  return std::ranges::count(symmetries_, TargetSymmetry{.rotation = 1}) > 0;
}

bool Family::has_reflection() const {
  return std::ranges::any_of(symmetries_, &TargetSymmetry::reflection);
}

stats::Samples Family::values(const mc::RunSamples& samples, Variable variable) const {
  if (variable == Variable::ell || variable == Variable::m)
    return samples.column(std::string(name_of(variable)));
  stats::Samples values = samples.column("re_loop");
  const stats::Samples imaginary = samples.column("im_loop");
  for (std::size_t n = 0; n < values.size(); ++n) {
    const std::complex loop(values[n], imaginary[n]);
    if (variable == Variable::angle) {
      values[n] = std::abs(std::arg(loop * loop * loop)) / 3;
      continue;
    }
    double nearest = std::numeric_limits<double>::max();
    for (const TargetSymmetry& g : symmetries_) {
      if (g.reflection) nearest = std::min(nearest, std::norm(loop - g(loop)));
    }
    values[n] = std::sqrt(nearest) / 2;
  }
  return values;
}

double rounded(double x, double scale) {
  const double steps = std::pow(10, 2 - std::floor(std::log10(scale)));
  return std::isfinite(x * steps) && steps > 0 ? std::round(x * steps) / steps : x;
}

}  // namespace polyakov::scaling
