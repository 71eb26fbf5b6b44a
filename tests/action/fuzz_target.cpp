// For libFuzzer; fuzz.sh builds and runs it.
#include <cstdint>
#include <cstdlib>
#include <string>

#include "polyakov/action/export.hpp"
#include "polyakov/action/file.hpp"
#include "polyakov/action/properties.hpp"
#include "polyakov/error.hpp"

namespace {

using namespace polyakov;

/// Content is either refused in one line, or gives an action that can be compiled and printed.
void try_content(const std::string& content) {
  try {
    const Action action = parse_action(content);
    const auto terms = action.terms();
    potts_model(action);
    export_action(action, ExportFormat::latex);
    const auto file = export_action(action, ExportFormat::toml);
    if (parse_action(file).terms().size() != terms.size()) std::abort();
    compile(action).couplings();
  } catch (const InputError& error) {
    if (std::string_view(error.what()).find('\n') != std::string_view::npos) std::abort();
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  try_content(text);
  // Few mutations leave a whole file valid, so the bytes are also tried as one expression.
  try_content("site = '''Re(" + text + ")'''\nparameters = {a = 0.3, b = -2}");
  return 0;
}
