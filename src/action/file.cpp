#include "polyakov/action/file.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <fstream>
#include <system_error>

#include "action/collect.hpp"
#include "action/feature_operators.hpp"
#include "action/limits.hpp"
#include "action/parser.hpp"
#include "action/source_text.hpp"
#include "action/unicode.hpp"
#include "action/vocabulary.hpp"
#include "group/symbolic_lock.hpp"
#include "polyakov/error.hpp"
#include "support/nearest_name.hpp"

namespace polyakov {
namespace {

/// The library's words for what is wrong with a line, or ours for the commonest slips.
std::string syntax_cause(std::string_view line, std::string_view description) {
  const auto equals = line.find('=');
  const auto start = line.find_first_not_of(" \t", std::min(equals, line.size()) + 1);
  if (start == std::string_view::npos || description.find("redefine") != std::string_view::npos) {
    return std::string(description);
  }
  const std::string_view value = line.substr(start);
  const auto comma = value.find_first_not_of("+-0123456789");
  if (comma > 0 && comma != std::string_view::npos && value[comma] == ',' &&
      comma + 1 < value.size() && value[comma + 1] >= '0' && value[comma + 1] <= '9') {
    return "a decimal comma; write the number with a point";
  }
  if (std::string_view("\"'[{").find(value[0]) != std::string_view::npos)
    return std::string(description);
  return fmt::format("{} (put all but plain numbers like 0.5 or 1e-3 in quotes)", description);
}

/// Fit for a message of one line.
std::string shown_key(std::string_view key) {
  std::string shown(key.substr(0, 60));
  std::ranges::replace_if(
      shown, [](unsigned char byte) { return byte < ' '; }, '?');
  return shown;
}

/// One digit, in quotes or not; else -1.
int small_integer(const toml::node& node) {
  for (int digit = 0; digit <= 9; ++digit) {
    if (node.value_exact<std::int64_t>() == digit ||
        node.value<std::string>() == std::to_string(digit))
      return digit;
  }
  return -1;
}

class ActionReader {
 public:
  explicit ActionReader(const SourceText& source)
      : source_(source), algebra_(source.toml().size()) {
    try {
      table_ = toml::parse(source.toml());
    } catch (const toml::parse_error& error) {
      const std::size_t offset = offset_of(error.source());
      source.fail(offset, syntax_cause(source.line_around(offset), error.description()));
    }
  }

  ActionDefinition read(std::optional<int> dim) && {
    check_header();
    action_.dim = scope_.dim = resolved_dim(dim);
    action_.provenance = {{"kind", "file"}, {"file", source_.name()}};
    const auto declarations = read_parameters();
    if (!table_.contains("link") && !table_.contains("site")) {
      source_.fail(0, "the file has neither a 'link' nor a 'site' term");
    }
    read_term("link", 2);
    read_term("site", 1);
    for (const toml::key* key : declarations) {
      if (used_.contains(std::string(key->str()))) continue;
      action_.warnings.push_back(source_.message(
          offset_of(key->source()), fmt::format("the parameter '{}' is never used", key->str())));
    }
    return std::move(action_);
  }

 private:
  std::size_t offset_of(const toml::source_region& region) const {
    return source_.offset_of(region.begin.line, region.begin.column);
  }

  /// `place` is a key or a value.
  [[noreturn]] void fail(const auto& place, std::string_view cause) const {
    source_.fail(offset_of(place.source()), cause);
  }

  void check_header() const {
    if (const auto* format = table_.get("format");
        format != nullptr && small_integer(*format) != 1) {
      fail(*format, "this version reads only 'format = 1'");
    }
    const std::vector<std::string> keys{"format", "group", "dim", "link", "site", "parameters"};
    for (const auto& [key, value] : table_) {
      if (std::ranges::find(keys, key.str()) != keys.end()) continue;
      fail(key, unknown_name_message("key", shown_key(key.str()), keys) +
                    (value.is_number() ? " (parameters are declared under [parameters])" : ""));
    }
    if (const auto* group = table_.get("group")) {
      std::string name = group->value_or(std::string());
      std::erase_if(name,
                    [](char letter) { return letter == ' ' || letter == '(' || letter == ')'; });
      if (name != "SU3" && name != "su3") fail(*group, "the group must be \"SU(3)\"");
    }
  }

  int resolved_dim(std::optional<int> wanted) const {
    if (wanted) require_valid_dim(*wanted);
    const auto* own = table_.get("dim");
    if (own == nullptr) return wanted.value_or(3);
    const int dim = small_integer(*own);
    if (dim < 1 || dim > 4) fail(*own, "dim must be 1, 2, 3 or 4");
    if (wanted && *wanted != dim)
      fail(*own, fmt::format("this action is for dim = {}, not {}", dim, *wanted));
    return dim;
  }

  /// Returns their keys, in the order of the file.
  std::vector<const toml::key*> read_parameters() {
    const auto* node = table_.get("parameters");
    if (node == nullptr) return {};
    const auto* table = node->as_table();
    if (table == nullptr) fail(*node, "write [parameters], and below it lines like lambda = 0.1");
    if (table->size() > limits::parameters) {
      fail(*node, fmt::format("there may be at most {} parameters", limits::parameters));
    }
    std::vector<const toml::key*> keys;
    for (const auto& [key, value] : *table) keys.push_back(&key);
    std::ranges::sort(keys, [](auto a, auto b) { return a->source().begin < b->source().begin; });
    for (const toml::key* key : keys) {
      const std::string name(key->str());
      if (name == "link" || name == "site" || name == "group") {
        fail(*key, fmt::format("'{}' must stand above [parameters]", name));
      }
      if (is_reserved_name(name))
        fail(*key, fmt::format("'{}' is reserved, and cannot name a parameter", name));
      if (name.empty() || name.size() > 60 || name_length(name) != name.size()) {
        fail(*key, "a name has up to 60 letters, digits and underscores, and starts with no digit");
      }
      action_.parameters.push_back({name, default_value(*table->get(name))});
      scope_.parameters.insert(name);
    }
    return keys;
  }

  std::optional<double> default_value(const toml::node& node) {
    double value = NAN;
    if (node.is_floating_point()) value = node.as_floating_point()->get();
    if (node.is_integer()) value = static_cast<double>(node.as_integer()->get());
    if (node.is_string()) {
      if (node.as_string()->get().empty()) return std::nullopt;
      const auto [re, im] = coefficient_in(expression(node, {}), {});
      if (im.is_zero()) value = evaluate(to_formula(re, {}), {}).value;
    }
    if (!std::isfinite(value)) fail(node, "a parameter's value must be a finite real number");
    return value;
  }

  void read_term(const char* key, int sites) {
    const auto* node = table_.get(key);
    if (node == nullptr || node->value_exact<std::int64_t>() == 0) return;
    if (!node->is_string()) fail(*node, fmt::format("'{}' must be an expression in quotes", key));
    if (node->as_string()->get().find_first_not_of(" \t\n") == std::string::npos) return;
    scope_.sites = sites;
    const CharacterSum sum = expression(*node, scope_);
    try {
      add_to_action(action_, sum, sites);
    } catch (const InputError& error) {
      fail(*node, error.what());
    }
  }

  CharacterSum expression(const toml::node& node, const ExpressionScope& scope) {
    const auto located = [&](const ExpressionRemark& remark) {
      return source_.message(source_.offset_in_string(offset_of(node.source()), remark.position),
                             remark.text);
    };
    try {
      auto parsed = parse_expression(node.as_string()->get(), scope, algebra_);
      used_.merge(parsed.parameters_used);
      for (const auto& warning : parsed.warnings) action_.warnings.push_back(located(warning));
      return std::move(parsed.value);
    } catch (const ExpressionRemark& error) {
      throw InputError(located(error));
    }
  }

  const SourceText& source_;
  CharacterAlgebra algebra_;
  toml::table table_;
  ExpressionScope scope_;
  std::set<std::string> used_;
  ActionDefinition action_;
};

}  // namespace

Action parse_action(std::string_view content, std::optional<int> dim, const std::string& name) {
  if (content.size() > limits::file_bytes) {
    throw InputError(
        fmt::format("{}: an action may have at most {} MiB", name, limits::file_bytes >> 20));
  }
  const SourceText source(content, name);
  const auto lock = symbolic_lock();
  return make_action(ActionReader(source).read(dim));
}

Action read_action(const std::filesystem::path& path, std::optional<int> dim) {
  std::ifstream file(path, std::ios::binary);
  std::string content;
  std::array<char, 65536> block{};
  while (file && content.size() <= limits::file_bytes) {
    file.read(block.data(), block.size());
    content.append(block.data(), file.gcount());
  }
  if (file.fail() && !file.eof()) {
    throw InputError(
        fmt::format("cannot read '{}': {}", path.string(), std::generic_category().message(errno)));
  }
  return parse_action(content, dim, path.string());
}

}  // namespace polyakov
