#include "cli/model_flags.hpp"

#include <fmt/core.h>

#include "cli/flags.hpp"
#include "polyakov/action/action.hpp"
#include "polyakov/error.hpp"

namespace polyakov::cli {

Model ModelFlags::resolve(const std::vector<Axis>& axes) const {
  Parameters values = set;
  for (const auto& axis : axes) {
    if (!values.emplace(axis.name, axis.from).second) {
      throw InputError(fmt::format("parameter '{}' is in both --set and --along", axis.name));
    }
  }
  std::vector<std::string> names;
  for (const auto& [name, value] : values) names.push_back(name);
  return compile(standard_action(dim.value_or(3), names)).with(values);
}

const ModelFlags& add_model_flags(Command& command) {
  auto& flags = command.keep<ModelFlags>();
  const auto& set = add_set_flag(command);
  command.option("--dim", flags.dim, "The dimension of the lattice, 1 to 4").shown_default("3");
  command.before_run([&] { flags.set = set; });
  return flags;
}

}  // namespace polyakov::cli
