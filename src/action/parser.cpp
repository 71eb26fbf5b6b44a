#include "action/parser.hpp"

#include <fmt/core.h>
#include <ginac/ginac.h>

#include <algorithm>
#include <utility>

#include "action/coefficient.hpp"
#include "action/collect.hpp"
#include "action/definition.hpp"
#include "action/lexer.hpp"
#include "action/limits.hpp"
#include "action/unicode.hpp"
#include "action/vocabulary.hpp"
#include "polyakov/error.hpp"
#include "support/nearest_name.hpp"

namespace polyakov {
namespace {

///   sum     = [sign] term {sign (term | "h.c.")}
///   term    = factor {("*" | "/") factor}
///   factor  = "-" factor | primary {dagger} [("^" | "**") factor | raised digits]
///   primary = number | name | loop | function "(" sum ")" | "(" sum ")" | "|" sum "|"
class ExpressionParser {
  using Type = Token::Kind;

 public:
  ExpressionParser(std::string_view text, const ExpressionScope& scope, CharacterAlgebra& algebra)
      : text_(with_plain_punctuation(text)),
        scope_(scope),
        algebra_(algebra),
        next_(token_at(text_, 0)) {}

  ParsedExpression parse() && {
    try {
      result_.value = polynomial(sum());
      if (next_.kind != Type::end) unexpected("an operator");
      return std::move(result_);
    } catch (const InputError& error) {
      throw remark(blamed_, error.what());
    }
  }

 private:
  /// The modulus of a loop is no polynomial, so it is kept as its square until a power follows.
  struct Value {
    CharacterSum sum;
    std::optional<Token> modulus{};
  };

  ExpressionRemark remark(const Token& place, std::string text) const {
    return {count_code_points(std::string_view(text_).substr(0, place.offset)), std::move(text)};
  }

  [[noreturn]] void fail(const Token& place, std::string cause) const {
    throw remark(place, std::move(cause));
  }

  [[noreturn]] void unexpected(std::string_view wanted) const {
    if (next_.kind == Type::comma && last_.kind == Type::number && peek().kind == Type::number) {
      fail(next_, "a decimal comma; write the number with a point");
    }
    const bool starts_factor =
        next_.kind == Type::number || next_.kind == Type::name || next_.kind == Type::open;
    const bool ends_factor = last_.kind == Type::number || last_.kind == Type::name ||
                             last_.kind == Type::close || last_.kind == Type::bar;
    if (starts_factor && ends_factor) {
      fail(next_,
           fmt::format("a '*' or another operator is missing before {}", next_.description()));
    }
    fail(next_, fmt::format("expected {}, found {}", wanted, next_.description()));
  }

  Token peek() const { return token_at(text_, next_.end()); }
  Token take() { return last_ = std::exchange(next_, peek()); }

  /// The algebra, with any error in its next step laid at this token.
  CharacterAlgebra& at(const Token& place) {
    blamed_ = place;
    return algebra_;
  }

  CharacterSum polynomial(Value value) const {
    if (value.modulus)
      fail(*value.modulus, "the modulus of a loop needs an even power, as in abs(L(x))^2");
    return std::move(value.sum);
  }

  Value sum() {
    const Token first = next_;
    std::vector<CharacterSum> terms;
    std::size_t unmirrored = 0;
    do {
      const Token sign = next_.kind == Type::sign ? take() : Token{};
      if (next_.kind == Type::plus_conjugate) {
        terms.push_back(conjugate_of_terms(std::span(terms).subspan(unmirrored)));
        unmirrored = terms.size();
      } else {
        Value value = term();
        if (value.modulus && sign.text.empty() && next_.kind != Type::sign) return value;
        terms.push_back(polynomial(std::move(value)));
      }
      if (sign.text == "-") terms.back() = at(sign).negative(terms.back());
    } while (next_.kind == Type::sign);
    return {at(first).sum(terms)};
  }

  CharacterSum conjugate_of_terms(std::span<const CharacterSum> terms) {
    const Token mark = take();
    if (terms.empty()) fail(mark, fmt::format("{} has no terms before it", mark.description()));
    const auto is_doubled = [](const CharacterSum& term) {
      return has_loops(term) && !complex_product(term);
    };
    constexpr std::size_t most_warnings = 5;
    if (result_.warnings.size() < most_warnings && terms.size() > 1 &&
        std::ranges::any_of(terms, is_doubled)) {
      result_.warnings.push_back(remark(
          mark, fmt::format("{} also doubles a real term before it; brackets limit its reach",
                            mark.text)));
    }
    return at(mark).conjugate(at(mark).sum(terms));
  }

  Value term() {
    Value value = factor();
    while (next_.kind == Type::times) {
      const Token operation = take();
      // Nobody should take L(y)* - 1 for a conjugate and get a product.
      const bool negative_factor = next_.text == "-" && next_.end() == peek().offset;
      const bool no_factor = next_.kind == Type::close || next_.kind == Type::end ||
                             (next_.kind == Type::sign && !negative_factor);
      const auto refuse_star_if = [&](bool ambiguous) {
        if (!ambiguous || operation.text != "*" || !has_loops(value.sum)) return;
        fail(operation, "a '*' after a loop multiplies; for the conjugate write conj(...)");
      };
      refuse_star_if(no_factor);
      Value other = factor();
      refuse_star_if(negative_factor && has_loops(other.sum));
      if (!value.modulus || !other.modulus) {
        value = {polynomial(std::move(value))};
        other = {polynomial(std::move(other))};
      }
      if (operation.text == "/") other.sum = at(operation).power(other.sum, constant_sum(-1));
      value.sum = at(operation).product(value.sum, other.sum);
    }
    return value;
  }

  Value factor() {
    if (++depth_ > limits::nesting) {
      fail(next_, fmt::format("brackets and powers may nest at most {} deep", limits::nesting));
    }
    Value value;
    if (next_.kind == Type::sign) {
      const Token sign = take();
      value.sum = polynomial(factor());
      if (sign.text == "-") value.sum = at(sign).negative(value.sum);
    } else {
      value = raised(primary());
    }
    --depth_;
    return value;
  }

  Value raised(Value base) {
    while (next_.kind == Type::dagger) {
      if (last_.kind == Type::number || exponents_open_ > 0)
        fail(next_, "to conjugate a power, put it in brackets");
      base.sum = at(take()).conjugate(base.sum);
    }
    if (next_.kind != Type::power && next_.kind != Type::raised_digits) return base;
    const Token operation = blamed_ = take();
    ++exponents_open_;
    CharacterSum exponent = operation.kind == Type::power
                                ? polynomial(factor())
                                : constant_sum(exact_decimal(lowered_digits(operation.text)));
    --exponents_open_;
    if (base.modulus && coefficient_in(exponent, {}).re.info(GiNaC::info_flags::even)) {
      exponent = at(operation).product(exponent, constant_sum(GiNaC::numeric(1, 2)));
      base.modulus.reset();
    }
    const CharacterSum raised_sum = polynomial(std::move(base));
    return {at(operation).power(raised_sum, exponent)};
  }

  Value primary() {
    if (next_.kind == Type::number) {
      blamed_ = take();
      return {constant_sum(exact_decimal(last_.text))};
    }
    if (next_.kind == Type::name) return named(take());
    if (next_.kind == Type::open) return in_brackets();
    if (next_.kind != Type::bar) unexpected("a number, a name or a bracket");
    const Token bar = next_;
    return applied("abs", bar, polynomial(in_brackets()));
  }

  Value in_brackets() {
    const Token opening = take();
    Value value = sum();
    close(opening);
    return value;
  }

  void close(const Token& opening) {
    const std::string_view closing =
        std::string_view(")]}|").substr(std::string_view("([{|").find(opening.text), 1);
    if (next_.kind == Type::end)
      fail(opening, fmt::format("this '{}' is never closed", opening.text));
    if (next_.text != closing) unexpected(fmt::format("'{}'", closing));
    take();
  }

  Value named(const Token& name) {
    if (scope_.parameters.contains(name.text)) {
      return {constant_sum(parameter_symbol(*result_.parameters_used.emplace(name.text).first))};
    }
    if (name.text == "i" || name.text == "I") return {constant_sum(0, 1)};
    if (is_pi(name.text)) return {constant_sum(pi_symbol())};
    if (name.text == "dim" && scope_.dim > 0) return {constant_sum(scope_.dim)};
    if (const auto function = function_spelling(name.text)) {
      if (next_.kind != Type::open)
        fail(name, fmt::format("{} needs its argument in brackets", name.text));
      return applied(*function, name, polynomial(in_brackets()));
    }
    if (scope_.sites == 0)
      fail(name, fmt::format("a value must be a number, but has {}", name.description()));
    if (name.text == "L" || is_chi(name.text)) return {loop(name)};
    if (const auto op = operator_named(name.text); op && scope_.dim > 0) {
      if (op->is_site() != (scope_.sites == 1)) {
        fail(name, fmt::format("{} belongs in '{}'", name.text, op->is_site() ? "site" : "link"));
      }
      return {operator_sum(*op)};
    }
    refuse_name(name);
  }

  [[noreturn]] void refuse_name(const Token& name) const {
    if (name.text == "x" || name.text == "y") {
      fail(name, fmt::format("'{0}' is a site; its loop is L({0})", name.text));
    }
    if (name.text.size() > 60) fail(name, "a very long name that is not known");
    const bool is_called = next_.kind == Type::open || scope_.parameters.empty();
    auto known = is_called ? built_in_names()
                           : std::vector(scope_.parameters.begin(), scope_.parameters.end());
    fail(name, unknown_name_message("name", name.text, known) +
                   (scope_.dim > 0 && next_.kind != Type::open
                        ? " (parameters are declared under [parameters])"
                        : ""));
  }

  Value applied(const std::string& function, const Token& place, const CharacterSum& argument) {
    CharacterAlgebra& algebra = at(place);
    if (function == "conj") return {algebra.conjugate(argument)};
    if (function == "Re") return {algebra.real_part(argument)};
    if (function == "Im")
      return {algebra.real_part(algebra.product(constant_sum(0, -1), argument))};
    if (function == "sqrt" && !has_loops(argument)) {
      return {algebra.power(argument, constant_sum(GiNaC::numeric(1, 2)))};
    }
    if (function == "abs" && has_loops(argument)) {
      return {algebra.product(argument, algebra.conjugate(argument)), place};
    }
    return {algebra.call(function, argument)};
  }

  /// L(x), L*(x) or chi(p,q,x).
  CharacterSum loop(const Token& name) {
    const bool has_labels = is_chi(name.text);
    const bool starred = (next_.kind == Type::dagger || next_.text == "*") &&
                         peek().kind == Type::open &&
                         (has_labels || is_site(token_at(text_, peek().end())));
    if (starred) take();
    Irrep irrep{1, 0};
    Token site;
    if (next_.kind == Type::open) {
      const Token opening = take();
      if (has_labels) irrep = labels();
      if (!has_labels || next_.kind == Type::comma) {
        if (has_labels) take();
        site = take();
        if (!is_site(site))
          fail(site, fmt::format("expected the site x or y, found {}", site.description()));
      }
      close(opening);
    } else if (has_labels) {
      fail(name, "a character needs its labels, as in chi(1,1,x)");
    }
    if (site.text.empty() && scope_.sites == 2) {
      fail(name, fmt::format("a loop in a link term needs its site, as in {}",
                             has_labels ? "chi(1,1,x)" : "L(x)"));
    }
    if (site.text == "y" && scope_.sites == 1) fail(site, "only a link term has the second site y");
    if (starred) irrep = irrep.conjugate();
    return {{site.text == "y" ? IrrepPair{{}, irrep} : IrrepPair{irrep, {}}, {1, 0}}};
  }

  static bool is_site(const Token& token) { return token.text == "x" || token.text == "y"; }

  Irrep labels() {
    const Token first = next_;
    const auto label = [&](bool follows_comma) {
      const bool in_place = !follows_comma || take().kind == Type::comma;
      if (!in_place || take().kind != Type::number ||
          last_.text.find_first_not_of("0123456789") != std::string_view::npos) {
        fail(last_, "a character needs two whole Dynkin labels, as in chi(1,1,x)");
      }
      return last_.text.size() > 4 ? 10000 : std::stoi(std::string(last_.text));
    };
    const Irrep irrep{label(false), label(true)};
    if (irrep.level() > limits::degree) {
      fail(first, fmt::format("p + q of a character may be at most {}", limits::degree));
    }
    return irrep;
  }

  const std::string text_;
  const ExpressionScope& scope_;
  CharacterAlgebra& algebra_;
  Token next_;
  Token last_;
  Token blamed_;
  int depth_ = 0;
  int exponents_open_ = 0;
  ParsedExpression result_;
};

}  // namespace

ParsedExpression parse_expression(std::string_view text, const ExpressionScope& scope,
                                  CharacterAlgebra& algebra) {
  return ExpressionParser(text, scope, algebra).parse();
}

}  // namespace polyakov
