#include <fmt/format.h>

#include "action/listing.hpp"

// Each language gets the characters from h_n = chi_n0, which obeys h_n = L h_(n-1) - L* h_(n-2) +
// h_(n-3), by chi_pq = h_p h_q* - h_(p-1) h_(q-1)*.
namespace polyakov {
namespace {

constexpr std::string_view convention =
    "The weight is exp(-S), S = sum of link over the links + sum of site over the sites.";

constexpr std::string_view mathematica_characters = R"(
complete[n_Integer, l_, lc_] := complete[n, l, lc] = Which[n < 0, 0, n == 0, 1, True,
  Expand[l*complete[n - 1, l, lc] - lc*complete[n - 2, l, lc] + complete[n - 3, l, lc]]];
chi[p_Integer, q_Integer, l_, lc_] :=
  Expand[complete[p, l, lc]*complete[q, lc, l] - complete[p - 1, l, lc]*complete[q - 1, lc, l]];
)";

constexpr std::string_view sympy_characters = R"(

def complete(n: int, l: sp.Expr, lc: sp.Expr) -> sp.Expr:
    h = [sp.S.Zero, sp.S.Zero, sp.S.One]
    for _ in range(n):
        h.append(sp.expand(l * h[-1] - lc * h[-2] + h[-3]))
    return h[n + 2]


def chi(p: int, q: int, l: sp.Expr, lc: sp.Expr) -> sp.Expr:
    return sp.expand(complete(p, l, lc) * complete(q, lc, l)
                     - complete(p - 1, l, lc) * complete(q - 1, lc, l))

)";

constexpr std::string_view c_characters = R"(
static inline double complex polyakov_complete(int n, double complex l) {
  double complex h0 = n >= 0, h1 = 0, h2 = 0;
  for (; n > 0; --n) {
    const double complex next = l*h0 - conj(l)*h1 + h2;
    h2 = h1;
    h1 = h0;
    h0 = next;
  }
  return h0;
}

static inline double complex polyakov_chi(int p, int q, double complex l) {
  return polyakov_complete(p, l)*conj(polyakov_complete(q, l))
       - polyakov_complete(p - 1, l)*conj(polyakov_complete(q - 1, l));
}
)";

constexpr std::string_view c_powers = R"(
static inline double complex polyakov_power(double complex l, int n) {
  return n == 0 ? 1 : l*polyakov_power(l, n - 1);
}
)";

std::string mathematica_sum(const std::vector<Listing::Entry>& entries) {
  std::vector<std::string> products;
  for (const auto& entry : entries) products.push_back(entry.product());
  // The brackets keep a line that is complete from ending the input.
  return fmt::format("(\n  {}\n)", join_terms(products, "\n  "));
}

std::string sympy_sum(const std::vector<Listing::Entry>& entries) {
  std::string text = "sp.Add(\n";
  for (Listing::Entry entry : entries) {
    // Python's compiler recurses once for each plus sign.
    if (entry.coupling.size() > 100)
      entry.coupling = {fmt::format("sp.Add({})", fmt::join(entry.coupling, ", "))};
    text += fmt::format("    {},\n", entry.product());
  }
  return text + ")";
}

std::string c_function(const char* name, std::vector<std::string> loops,
                       const std::vector<Listing::Entry>& entries, const Listing& listing) {
  std::string arguments = fmt::format("double complex {}", fmt::join(loops, ", double complex "));
  std::vector<std::string> perhaps_unused = std::move(loops);
  for (const auto& parameter : listing.parameters) {
    arguments += ",\n    double " + parameter.identifier;
    perhaps_unused.push_back(parameter.identifier);
  }
  std::string body;
  for (const auto& entry : entries) body += fmt::format("  sum += {};\n", entry.product());
  return fmt::format(
      "\ndouble polyakov_{}({}) {{\n  double sum = 0;\n  (void){};\n{}  return sum;\n}}\n", name,
      arguments, fmt::join(perhaps_unused, "; (void)"), body);
}

}  // namespace

std::string mathematica_code(const Listing& listing) {
  std::vector<std::string> rules;
  for (const auto& [name, identifier, value] : listing.parameters) {
    if (value) rules.push_back(identifier + " -> " + *value);
  }
  return fmt::format(
      "(* {}\n   {}\n   Lx and Ly are the loops, Lcx and Lcy their conjugates. *)\n{}\n"
      "link = {};\nsite = {};\nvalues = {{{}}};\n",
      listing.origin, convention, listing.basis == Basis::characters ? mathematica_characters : "",
      mathematica_sum(listing.link), mathematica_sum(listing.site), fmt::join(rules, ", "));
}

std::string sympy_code(const Listing& listing) {
  std::string symbols;
  std::vector<std::string> values;
  for (const auto& [name, identifier, value] : listing.parameters) {
    symbols += fmt::format("{} = sp.Symbol(\"{}\", real=True)\n", identifier, name);
    if (value) values.push_back(identifier + ": " + *value);
  }
  // Python looks for an encoding in the first two lines, so the origin comes third.
  return fmt::format(
      "# {}\n# Lx and Ly are the loops, Lcx and Lcy their conjugates.\n# {}\n"
      "import sympy as sp\n\nLx, Lcx, Ly, Lcy = sp.symbols(\"Lx Lcx Ly Lcy\")\n{}{}\n"
      "link = {}\nsite = {}\nvalues = {{{}}}\n",
      convention, listing.origin, symbols,
      listing.basis == Basis::characters ? sympy_characters : "", sympy_sum(listing.link),
      sympy_sum(listing.site), fmt::join(values, ", "));
}

std::string c_code(const Listing& listing) {
  std::string values;
  bool complete = true;
  for (const auto& [name, identifier, value] : listing.parameters) {
    values += ", " + value.value_or("");
    complete = complete && value;
  }
  const std::string defaults =
      complete
          ? fmt::format(
                "\n// Call as polyakov_link(x, y POLYAKOV_VALUES).\n#define POLYAKOV_VALUES {}\n",
                values)
          : "";
  return fmt::format(
      "// {}\n// {}\n// x and y are the loops L at the two sites.\n"
      "#include <complex.h>\n#include <math.h>\n{}{}{}{}",
      listing.origin, convention, defaults,
      listing.basis == Basis::characters ? c_characters : c_powers,
      c_function("link", {"x", "y"}, listing.link, listing),
      c_function("site", {"x"}, listing.site, listing));
}

}  // namespace polyakov
