#include "cli/saved_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <memory>
#include <nlohmann/json.hpp>
#include <sstream>

#include "cli/model_flags.hpp"
#include "io/json.hpp"
#include "model/definition.hpp"
#include "polyakov/error.hpp"
#include "run/encoding.hpp"
#include "support/rounding.hpp"

namespace polyakov::cli {
namespace {

/// Of the couplings at both ends of the axes and at an irrational place between them. They are
/// rounded, since two machines may differ in the last bits.
std::string couplings_checksum(const Model& model, const std::vector<Axis>& axes) {
  std::string text;
  for (double place : {0.0, 1 / std::sqrt(2.0), 1.0}) {
    Parameters point;
    for (const Axis& axis : axes) {
      point[axis.name] = std::lerp(axis.from, axis.to, place);
      place *= std::sqrt(place);
    }
    const auto coefficients = without_rounding_noise(operator_coefficients(model.with(point)));
    for (std::size_t k = 0; k < coefficients.size(); ++k) {
      if (coefficients[k] == 0) continue;
      text += fmt::format("{}={:.9e} ", model.definition().operators[k].name, coefficients[k]);
    }
  }
  return fmt::format("{:08x}", run::checksum(std::as_bytes(std::span(text))));
}

/// A derived model serves one range of beta only. The wider one has the same operators.
Model widened(WilsonOptions options, const Model& model, const std::vector<Axis>& ranges) {
  options.beta_from = options.beta_to = model.parameters().at("beta");
  for (const Axis& range : ranges) {
    if (range.name != "beta") continue;
    options.beta_from = std::min({options.beta_from, range.from, range.to});
    options.beta_to = std::max({options.beta_to, range.from, range.to});
  }
  if (!options.order) options.level = std::get<int>(model.provenance().at("level"));
  return wilson_model(options);
}

io::Json parsed_note(const run::RunHeader& header, const std::string& name) {
  if (!header.notes.contains(name)) return nullptr;
  return io::Json::parse(header.notes.at(name));
}

}  // namespace

bool is_model_flag(const std::string& name) {
  Command bare("", "", "");
  add_model_flags(bare);
  return name == "--along" ||
         std::ranges::find(bare.options(), name, &Option::name) != bare.options().end();
}

run::Texts model_identity(const Model& model, const std::vector<Axis>& axes) {
  // Old files hold this text, so it does not follow the way that results name a model.
  std::string text = fmt::format("dim={}", model.dim());
  for (const char* name : {"nt", "order", "spatial", "level"}) {
    const auto fact = model.provenance().find(name);
    if (fact == model.provenance().end()) continue;
    std::visit([&](const auto& value) { text += fmt::format(" {}={}", name, value); },
               fact->second);
  }
  for (const auto& [name, value] : model.parameters()) {
    const bool varies = std::ranges::count(axes, name, &Axis::name) > 0;
    if (!varies && value != 0) text += fmt::format(" {}={}", name, value);
  }
  for (const Axis& axis : axes) {
    text += fmt::format(" {}={}:{}", axis.name, axis.from, axis.to);
    if (axis.points > 0) text += fmt::format(":{}", axis.points);
  }
  return {{"model", text}, {"model checksum", couplings_checksum(model, axes)}};
}

run::Texts model_notes(const Command& command, const Model& model, const std::vector<Axis>& axes) {
  run::Texts notes{{"model", io::strict_dump(io::model_json(model, axes))}};
  io::Json flags = io::Json::object();
  for (const Option& option : command.options()) {
    if (!option.given || !is_model_flag(option.name) || option.name == "--along") continue;
    flags[option.name] = option.texts;
    // A pipe has been read already.
    if (option.name == "--action" && std::filesystem::is_regular_file(option.texts.front())) {
      notes["action_file"] =
          (std::ostringstream() << std::ifstream(option.texts.front()).rdbuf()).str();
    }
  }
  notes["model_flags"] = io::strict_dump(flags);
  notes["model_warnings"] = io::strict_dump(model.warnings());
  return notes;
}

std::vector<Axis> saved_axes(const run::RunHeader& header) {
  std::vector<Axis> axes;
  io::Json model = parsed_note(header, "model");
  for (const auto& axis : model["along"]) {
    axes.push_back({axis.at("name"), axis.at("from"), axis.at("to"), axis.value("points", 0)});
  }
  return axes;
}

Model saved_model(const run::RunHeader& header, const std::vector<Axis>& ranges) {
  io::Json given = parsed_note(header, "model_flags");
  if (given.is_null()) throw InputError("this run file does not say how its model was made");
  Command command("the saved model", "", "");
  const ModelFlags& flags = add_model_flags(command);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> action_file(std::tmpfile(), std::fclose);
  if (given.contains("--action")) {
    if (!header.notes.contains("action_file")) {
      throw InputError("this run file has no copy of its action, which came from a pipe");
    }
    const std::string& text = header.notes.at("action_file");
    if (!action_file || std::fputs(text.c_str(), action_file.get()) < 0 ||
        std::fflush(action_file.get()) != 0) {
      throw std::runtime_error("cannot write the saved action to a temporary file");
    }
    given["--action"][0] = fmt::format("/proc/self/fd/{}", ::fileno(action_file.get()));
  }
  for (Option& option : command.options()) {
    if (!given.contains(option.name)) continue;
    for (const auto& text : given.at(option.name)) option.accept(text);
  }
  command.on_run([] {});
  command.run();
  const auto axes = saved_axes(header);
  Model model = flags.resolve(axes);
  if (couplings_checksum(model, axes) != header.identity.at("model checksum")) {
    throw InputError("the model's flags no longer give the couplings that were simulated");
  }
  if (!flags.wilson) return model;
  auto all_ranges = ranges;
  all_ranges.insert(all_ranges.end(), axes.begin(), axes.end());
  return widened(*flags.wilson, model, all_ranges);
}

}  // namespace polyakov::cli
