#include "cli/action_report.hpp"

#include <fmt/core.h>

#include <map>
#include <memory>

#include "action/compile.hpp"
#include "action/definition.hpp"
#include "action/loop_basis.hpp"
#include "action/operator_text.hpp"
#include "expansion/ladder_map.hpp"
#include "group/symbolic_lock.hpp"
#include "polyakov/error.hpp"

namespace polyakov::cli {
namespace {

constexpr int coupling_digits = 12;

/// Names an action that cannot be evaluated yet.
Model description_of(const Action& action, const std::vector<std::string>& parameters) {
  auto definition = std::make_shared<ModelDefinition>();
  definition->dim = action.dim();
  definition->provenance = action.provenance();
  definition->warnings = action.warnings();
  for (const auto& name : parameters) definition->parameters.push_back({name, {}});
  return Model(definition).with(action.parameters());
}

/// An export must name what the values of its parameters come from.
Action with_origin(const Action& action, int spatial, double beta) {
  const auto lock = symbolic_lock();
  ActionDefinition definition = action.definition();
  definition.provenance["beta"] = beta;
  if (spatial != 0) definition.provenance["spatial"] = spatial;
  return make_action(std::move(definition));
}

ShownAction shown_derivation(const ModelFlags& flags, std::optional<CouplingForm> form) {
  WilsonOptions options = *flags.wilson;
  const bool as_series = form && form != CouplingForm::weights;
  if (as_series && !options.order) throw InputError("couplings as series need a finite --order");
  if (as_series && options.spatial != 0) {
    throw InputError("couplings as series are those of the ladder action: leave out --spatial");
  }
  if (!options.order || !form) {
    const Model model = flags.resolve();
    const Action numbers = numeric_action(model);
    return {numbers, numbers, model};
  }
  const Action action = ladder_action(options.nt, *options.order, options.dim, *form);
  const auto beta = ModelFlags::beta_in(flags.set);
  if (!beta) return {action, {}, description_of(action, {"beta"})};
  const Model model = flags.resolve();
  options.beta_from = options.beta_to = *beta;
  const double ladder_beta = ladder_map(options).ladder_beta({*beta}).value;
  return {with_origin(action, options.spatial, *beta)
              .with(ladder_parameters(options.nt, *options.order, ladder_beta, *form)),
          numeric_action(model), model};
}

/// A term in either basis, with its value if it has one.
struct TermRow {
  Operator op;
  std::string coupling;
  std::optional<double> value;
};

std::vector<TermRow> term_rows(const ShownAction& shown, Basis basis) {
  const auto in_basis = [&](const Action& action) {
    return basis == Basis::loops ? in_loop_basis(action) : action;
  };
  std::map<std::string, double> values;
  if (shown.numbers) {
    const Action numbers = in_basis(*shown.numbers);
    const auto coefficients = coefficients_of(numbers)({});
    for (const Operator& op : operators_of(numbers)) {
      values.emplace(operator_name(op), coefficients[values.size()].value);
    }
  }
  std::vector<TermRow> rows;
  for (auto& [op, coupling] : in_basis(shown.action).terms()) {
    rows.push_back({op, std::move(coupling), {}});
    if (shown.numbers) rows.back().value = values[operator_name(op)];
  }
  return rows;
}

std::string monomial_text(const Operator& op) {
  std::vector<std::string> products;
  for (const IrrepPair& powers : images_of(op).products) {
    products.push_back(product_text(powers, Basis::loops, Language::plain));
  }
  return join_terms(with_conjugate_terms(products, op, Language::plain));
}

io::Json terms_json(const ShownAction& shown, Basis basis) {
  const bool with_loops = fits_in_loops(shown.action);
  auto terms = io::Json::array();
  for (const auto& [op, coupling, value] : term_rows(shown, basis)) {
    io::Json term{{"x", {op.x.p, op.x.q}}, {"y", {op.y.p, op.y.q}}, {"imaginary", op.imaginary}};
    if (basis == Basis::loops) {
      term["loops"] = monomial_text(op);
    } else {
      term["operator"] = operator_name(op);
      term["name"] = coupling_name(op);
      term["characters"] = operator_text(op, Basis::characters);
      if (with_loops) term["loops"] = operator_text(op, Basis::loops);
    }
    term["coupling"] = coupling;
    if (value) term["value"] = *value;
    terms.push_back(std::move(term));
  }
  return terms;
}

io::Table coupling_table(const ShownAction& shown, Basis basis) {
  const bool in_loops = basis == Basis::loops;
  const bool exact = !shown.numbers || &shown.numbers->definition() != &shown.action.definition();
  std::vector<std::string> columns{in_loops ? "sum over" : "operator",
                                   in_loops ? "monomial" : "name"};
  if (shown.numbers) columns.emplace_back("value");
  if (exact) columns.emplace_back("coupling");
  io::Table table(columns, coupling_digits);
  for (const auto& [op, coupling, value] : term_rows(shown, basis)) {
    std::vector<io::Cell> row{operator_name(op), coupling_name(op)};
    if (in_loops) row = {op.is_site() ? "sites" : "links", monomial_text(op)};
    if (value) row.emplace_back(*value);
    if (exact) row.emplace_back(coupling);
    table.add_row(std::move(row));
  }
  return table;
}

std::string operator_definitions(const Action& action) {
  const bool with_loops = fits_in_loops(action);
  std::string text = "Each S is summed over the links, each V over the sites:\n";
  for (const Operator& op : operators_of(action)) {
    const std::string name = operator_name(op);
    text += fmt::format("{} = {}\n", name, operator_text(op, Basis::characters));
    if (with_loops && !op.is_constant()) {
      text += fmt::format("{:{}} = {}\n", "", name.size(), operator_text(op, Basis::loops));
    }
  }
  return text;
}

/// What the symbols in the couplings of a finite order mean.
std::string derivation_note(const ShownAction& shown, const WilsonOptions& options,
                            CouplingForm form) {
  std::string note =
      fmt::format("tpq = a_pq(beta{})^{}", options.spatial == 0 ? "" : "'", options.nt);
  if (form != CouplingForm::weights) {
    const bool in_u = form == CouplingForm::u_series;
    note = fmt::format("Each series holds up to O({}^{}){}{}", in_u ? "u" : "beta",
                       (*options.order + 1) * options.nt, in_u ? ", with u = a_10(beta)" : "",
                       shown.numbers ? "; the values use the exact a_pq(beta)" : "");
  }
  const Parameters values = shown.action.parameters();
  if (values.empty() || form == CouplingForm::beta_series) return note;
  io::Table table({"parameter", "value"}, coupling_digits);
  for (const auto& name : shown.action.parameter_names()) table.add_row({name, values.at(name)});
  return note + "\n" + table.text();
}

void add_beta_series(Report& report, const WilsonOptions& options) {
  try {
    const auto series = ladder_beta_series(options.nt, *options.order, options.dim);
    for (auto& term : report["terms"]) {
      term["beta_series"] = io::Json::object();
      for (const auto& [power, text] : series.at(term["operator"])) {
        term["beta_series"][std::to_string(power)] = text;
      }
    }
  } catch (const InputError& error) {
    report.warn(fmt::format("beta_series is left out: {}", error.what()));
  }
}

}  // namespace

const ActionFlags& add_action_flags(Command& command) {
  auto& flags =
      command.keep<ActionFlags>({.output = {}, .format = {}, .form = CouplingForm::weights});
  command.choice("--couplings", flags.form,
                 {{"exact", CouplingForm::weights},
                  {"beta", CouplingForm::beta_series},
                  {"u", CouplingForm::u_series},
                  {"numbers", std::nullopt}},
                 "As expressions, as series in beta or in u = a_10, or as numbers");
  command.choice("--basis", flags.basis,
                 {{"characters", Basis::characters}, {"loops", Basis::loops}},
                 "Collect the action by characters, or by powers of L and L*");
  auto& as_json = command.keep<bool>();
  auto& format = command.choice("--format", flags.format,
                                {{"text", std::nullopt},
                                 {"json", std::nullopt},
                                 {"toml", ExportFormat::toml},
                                 {"latex", ExportFormat::latex},
                                 {"mathematica", ExportFormat::mathematica},
                                 {"sympy", ExportFormat::sympy},
                                 {"c", ExportFormat::c}},
                                "The language of the output; toml is an action file");
  format.shown_default("text").store = [&as_json, store = format.store](const std::string& word) {
    as_json = word == "json";
    store(word);
  };
  const auto& output = add_output_flags(command, {.csv = true});
  command.before_run([&] {
    flags.output = output;
    flags.output.json = output.json || as_json;
    if ((flags.format && output.json) || ((flags.format || as_json) && output.csv == "-")) {
      throw InputError("--format and --json or '--csv -' cannot share standard output");
    }
  });
  return flags;
}

ShownAction resolve_shown_action(const ModelFlags& model, const ActionFlags& flags) {
  if (model.wilson) return shown_derivation(model, flags.form);
  if (flags.form && flags.form != CouplingForm::weights)
    throw InputError("couplings as series need --nt");
  const Action action = model.action(model.set);
  if (flags.form && action.parameters().size() < action.parameter_names().size()) {
    return {action, {}, description_of(action, action.parameter_names())};
  }
  const Model compiled = compile(action);
  const Action numbers = numeric_action(compiled);
  return {flags.form ? action : numbers, numbers, compiled};
}

void report_action(Report& report, const ShownAction& shown, const ModelFlags& model,
                   const ActionFlags& flags) {
  const bool has_order = model.wilson && model.wilson->order;
  if (!flags.output.csv.empty()) report.set_csv(coupling_table(shown, flags.basis));
  if (flags.output.json) {
    report["terms"] = terms_json(shown, Basis::characters);
    if (has_order) add_beta_series(report, *model.wilson);
    if (flags.basis == Basis::loops) report["monomials"] = terms_json(shown, Basis::loops);
  } else if (flags.format) {
    report.omit_model_line();
    report.add(export_action(shown.action, *flags.format, flags.basis));
  } else {
    report.add(coupling_table(shown, flags.basis));
    if (has_order && flags.form) report.add(derivation_note(shown, *model.wilson, *flags.form));
    if (flags.basis == Basis::characters) report.add(operator_definitions(shown.action));
  }
}

}  // namespace polyakov::cli
