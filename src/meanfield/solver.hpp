#pragma once

#include <memory>

#include "meanfield/site_integral.hpp"
#include "polyakov/meanfield/meanfield.hpp"

namespace polyakov {

/// mean_field() for many points of one model, which share its tables. Safe on any thread.
class MeanFieldSolver {
 public:
  MeanFieldSolver(const Model& model, Sources sources);

  MeanFieldResult operator()(const Couplings& couplings) const;

 private:
  std::shared_ptr<const SiteIntegral> integral_;
  std::shared_ptr<const SiteIntegral> complex_integral_;  ///< to check real sources against
};

}  // namespace polyakov
