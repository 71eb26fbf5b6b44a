#pragma once

#include <filesystem>
#include <functional>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "cli/flags.hpp"
#include "io/json.hpp"
#include "io/progress_display.hpp"
#include "io/table.hpp"

namespace polyakov::cli {

/// Collects a command's results in every form; finish() delivers those that the user asked for.
/// Make it before the computation, whose progress it shows.
class Report {
 public:
  /// For a result without a compiled model: `model` is an object with at least a "kind".
  Report(OutputFlags flags, io::Json model);
  /// Also passes on the model's warnings.
  Report(OutputFlags flags, const Model& model, const std::vector<Axis>& axes = {});

  Progress progress() { return display_.callback(); }

  /// A key of the JSON object, beside `version`, `model` and `warnings`.
  io::Json& operator[](const std::string& key) { return json_[key]; }
  /// Adds all keys of an object.
  void merge(const io::Json& object) { json_.update(object); }

  /// A paragraph of the text. The first table is also the CSV, unless set_csv() gives another.
  void add(const io::Table& table);
  void add(std::string paragraph);
  void set_csv(io::Table table) { csv_ = std::move(table); }
  /// Called by finish() if --plot was given.
  void set_plot(std::function<void(const std::filesystem::path&)> draw) { draw_ = std::move(draw); }
  /// For text that names the model in its own way, such as exported code.
  void omit_model_line() { with_model_line_ = false; }
  std::string model_line() const { return io::model_line(json_["model"]); }

  /// Goes to standard error and into the JSON; a repeated warning counts once.
  void warn(const std::string& warning);
  void warn(const std::vector<std::string>& warnings);

  /// Prints the result and writes the files. One that fails does not cost the others.
  void finish();

 private:
  std::string csv_text() const;
  std::string standard_output() const;

  OutputFlags flags_;
  io::ProgressDisplay display_;
  io::Json json_;
  std::vector<std::string> paragraphs_;
  std::vector<std::string> warnings_;
  std::optional<io::Table> csv_;
  std::function<void(const std::filesystem::path&)> draw_;
  bool with_model_line_ = true;
};

}  // namespace polyakov::cli
