#include "stats/linear_fit.hpp"

#include <gsl/gsl_multifit.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

namespace polyakov::stats {

LinearFit fit_linear(const std::vector<std::vector<double>>& rows,
                     const std::vector<Estimate>& data) {
  const std::size_t width = rows.front().size();
  std::vector<double> design;
  std::vector<double> values;
  std::vector<double> weights;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double error = std::max(data[i].error, 1e-12 * std::abs(data[i].mean) + 1e-100);
    const auto finite = [](double number) { return std::isfinite(number); };
    if (!finite(error) || !finite(data[i].mean) || !std::ranges::all_of(rows[i], finite)) continue;
    design.insert(design.end(), rows[i].begin(), rows[i].end());
    values.push_back(data[i].mean);
    weights.push_back(1 / (error * error));
  }
  const std::size_t count = values.size();
  LinearFit fit{std::vector(width, Estimate{std::numeric_limits<double>::quiet_NaN(),
                                            std::numeric_limits<double>::infinity()})};
  if (count < width) return fit;

  std::vector<double> best(width);
  std::vector<double> covariance(width * width);
  const auto design_view = gsl_matrix_view_array(design.data(), count, width);
  const auto values_view = gsl_vector_view_array(values.data(), count);
  const auto weights_view = gsl_vector_view_array(weights.data(), count);
  auto best_view = gsl_vector_view_array(best.data(), width);
  auto covariance_view = gsl_matrix_view_array(covariance.data(), width, width);
  const std::unique_ptr<gsl_multifit_linear_workspace, decltype(&gsl_multifit_linear_free)> work(
      gsl_multifit_linear_alloc(count, width), gsl_multifit_linear_free);
  std::size_t rank = 0;
  gsl_multifit_wlinear_tsvd(&design_view.matrix, &weights_view.vector, &values_view.vector, 1e-12,
                            &best_view.vector, &covariance_view.matrix, &fit.chi_squared, &rank,
                            work.get());
  if (rank < width) return fit;

  fit.freedom = static_cast<int>(count - width);
  const double misfit = fit.freedom > 0 ? std::max(1.0, fit.chi_squared / fit.freedom) : 1;
  for (std::size_t k = 0; k < width; ++k)
    fit.coefficients[k] = {best[k], std::sqrt(misfit * covariance[k * width + k])};
  return fit;
}

}  // namespace polyakov::stats
