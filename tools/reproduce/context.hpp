#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "polyakov/measure/result.hpp"
#include "polyakov/phase/scan.hpp"
#include "polyakov/run/runner.hpp"

namespace polyakov::reproduce {

/// What the sections compute with.
class Context {
 public:
  /// `open` makes the runner for a run file.
  using Opener = std::function<Runner(const std::filesystem::path&)>;
  Context(bool full, std::filesystem::path folder, ScanOptions scan, Opener open);

  template <class Setting>
  Setting choose(Setting by_default, Setting if_full) const {
    return full_ ? if_full : by_default;
  }

  /// The standard action with the paper's two couplings.
  Model model(double lambda10 = 0, double lambda21 = 0) const;
  const ScanOptions& scan() const { return scan_; }

  /// The one that saves under this name in the folder runs/. Default and full runs keep apart.
  const Runner& runner(const std::string& name);

  /// Empty until simulate_grid(); two sections need it.
  std::vector<MonteCarloResult> grid;

 private:
  bool full_;
  std::filesystem::path folder_;
  ScanOptions scan_;
  Opener open_;
  Model standard_;
  std::map<std::string, Runner> runners_;
};

/// The window and the grid of the paper's phase diagrams.
inline const Axis window_x{"lambda10", -0.25, 0.33, 71};
inline const Axis window_y{"lambda21", -0.22, 0.16, 46};

/// The axis without its points.
inline Axis segment_of(const Axis& axis) { return {axis.name, axis.from, axis.to}; }

/// "--along lambda10=-0.25:0.33:71".
std::string along_flag(const Axis& axis);

}  // namespace polyakov::reproduce
