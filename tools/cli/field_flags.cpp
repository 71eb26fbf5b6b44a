#include "cli/field_flags.hpp"

#include "io/states.hpp"
#include "polyakov/error.hpp"
#include "support/parallel.hpp"

namespace polyakov::cli {

const Sources& add_sources_flag(Command& command, const std::string* method) {
  auto& sources = command.keep(Sources::complex);
  command.choice("--sources", sources, {{"real", Sources::real}, {"complex", Sources::complex}},
                 "Of mean field; real ones cannot describe states off the real axis");
  command.before_run([&command, method] {
    if (method != nullptr && *method != "meanfield" && command.given("--sources")) {
      throw InputError("--sources applies only to --method meanfield");
    }
  });
  return sources;
}

std::string report_method(Report& report, const std::string& method, Sources sources) {
  report["method"] = method;
  std::string title = method;
  if (method == "meanfield") {
    const std::string kind = sources == Sources::real ? "real" : "complex";
    report["sources"] = kind;
    title = "mean field, " + kind + " sources";
  }
  report.add("method: " + title);
  return title;
}

void warn_if_undercut(Report& report, const Model& model, const std::vector<Parameters>& places,
                      int threads) {
  io::MeanFieldPoints points(places.size());
  parallel_for(places.size(), threads, [&](std::size_t k) {
    points[k].set = places[k];
    try {
      points[k].result = mean_field(model.with(places[k]), Sources::real);
    } catch (const std::exception& error) {
      points[k].failure = std::string("no comparison with complex sources: ") + error.what();
    }
  });
  report.warn(io::scan_warnings(points));
}

}  // namespace polyakov::cli
