#include "commands/options/mc_flags.hpp"

#include <algorithm>

#include "mc/kernels/vector_target.hpp"
#include "polyakov/error.hpp"

namespace polyakov::commands {
namespace {

TargetError parse_target_error(const std::string& text) {
  TargetError target;
  const std::size_t equals = text.find('=');
  if (equals != std::string::npos) target.observable = text.substr(0, equals);
  target.error = parse_real(text.substr(equals + 1));
  return target;
}

void read_box(const std::string& text, MonteCarloOptions& options) {
  options.sides.clear();
  for (const auto& side : split(text, 'x')) options.sides.push_back(parse_integer<int>(side));
  options.size = options.sides.empty() ? parse_integer<int>(text) : std::ranges::min(options.sides);
  if (options.sides.size() == 1) options.sides.clear();
}

}  // namespace

const MonteCarloOptions& add_mc_flags(Command& command, const MonteCarloOptions& defaults) {
  auto& options = command.keep(defaults);
  command.option("--size", options.size, "Sites along each axis, or a box such as 8x8x16").store =
      [&](const std::string& text) { read_box(text, options); };
  command.option("--sweeps", options.sweeps, "Measured sweeps of each replica");
  command.option("--replicas", options.replicas, "Independent chains")
      .shown_default(defaults.replicas > 0 ? value_text(defaults.replicas) : "32, fewer if large");
  command.option("--seed", options.seed, "Of the random numbers");
  command.choice("--algorithm", options.algorithm,
                 {{"auto", Algorithm::automatic},
                  {"metropolis", Algorithm::metropolis},
                  {"overrelaxation", Algorithm::overrelaxation},
                  {"cluster", Algorithm::cluster},
                  {"multicanonical", Algorithm::multicanonical},
                  {"langevin", Algorithm::langevin}},
                 "The update");
  command.option("--step", options.step, "The coarsest of complex Langevin's three steps")
      .shown_default("to suit the drift");
  command.choice("--start", options.start,
                 {{"both", Start::both},
                  {"ordered", Start::ordered},
                  {"disordered", Start::disordered},
                  {"split", Start::split}},
                 "The first configurations");
  command.option("--warmup", options.warmup, "The fewest sweeps before measuring");
  command
      .option("--target-error", command.keep<std::string>(),
              "Go on until this observable (ell if none is named) has this error")
      .value_name("[NAME=]X")
      .store = [&](const std::string& text) { options.target_error = parse_target_error(text); };
  command.flag("--operators", options.all_operators,
               "Measure all operators, also those with no coupling");
  command.flag("--correlator", options.correlator,
               "Measure the two-point function, correlation length and static potential");
  command.option("--samples", options.samples, "The most single sweeps kept of each replica")
      .shown_default("4096, fewer in a large scan");
  command.choice("--precision", options.precision,
                 {{"auto", Precision::automatic},
                  {"single", Precision::single_precision},
                  {"double", Precision::double_precision}},
                 "Of the updates");
  command
      .option("--vector-target", command.keep<std::string>(), "The instruction set, such as avx2")
      .value_name("NAME")
      .shown_default("the best")
      .store = mc::use_vector_target;
  command.before_run([&] {
    if (command.given("--replicas") && options.replicas == 0)
      throw InputError("--replicas: must be at least 1");
  });
  return options;
}

}  // namespace polyakov::commands
