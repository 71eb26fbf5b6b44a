#include <fmt/format.h>

#include <algorithm>
#include <ctime>
#include <system_error>

#include "commands/options/command.hpp"
#include "commands/options/flags.hpp"
#include "commands/options/run_flags.hpp"
#include "polyakov/error.hpp"
#include "reproduce/summary.hpp"
#include "support/files.hpp"

namespace polyakov::commands {
namespace {

using namespace reproduce;

struct ReproduceFlags {
  std::filesystem::path folder;
  bool full = false;
  std::vector<std::string> only;
};

void make_report_folders(const std::filesystem::path& folder) {
  if (folder.empty()) throw InputError("--out needs the name of a folder");
  for (const char* name : {"figures", "runs"}) {
    std::error_code error;
    std::filesystem::create_directories(folder / name, error);
    if (error) {
      throw InputError(fmt::format("cannot make the folder '{}': {}", (folder / name).string(),
                                   error.message()));
    }
  }
  require_replaceable(folder / "report.html");
}

/// A section that fails does not cost the others.
FinishedSection finish_section(const Section& section, Context& context,
                               const std::filesystem::path& folder) {
  FinishedSection result{section, Chapter(folder)};
  const std::clock_t start = std::clock();
  try {
    section.compute(context, result.chapter);
  } catch (const Stopped&) {
    throw;
  } catch (const std::runtime_error& error) {
    result.failure = error.what();
    result.chapter.warn({"this section failed: " + result.failure});
  }
  result.cpu_seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  return result;
}

Json comparison_json(const Comparison& one) {
  Json json{{"key", one.key},
            {"quantity", one.quantity},
            {"source", one.source},
            {"published", one.printed}};
  if (const auto* number = std::get_if<Estimate>(&one.ours)) {
    json["ours"] = {{"mean", number->mean}, {"error", number->error}};
  } else {
    json["ours"] = std::get<std::string>(one.ours);
  }
  if (one.distance) json["distance"] = *one.distance;
  json["verdict"] = one.verdict;
  return json;
}

void deliver_report(Report& report, const std::vector<FinishedSection>& sections,
                    const ReproduceFlags& flags) {
  const auto comparisons = compare_with_published(collected_values(sections));
  const auto page = flags.folder / "report.html";
  write_file(page, report_page(sections, comparisons, flags.full));
  report["report"] = page.string();
  report["comparisons"] = Json::array();
  for (const Comparison& one : comparisons) report["comparisons"].push_back(comparison_json(one));
  report.set_table(comparison_table(comparisons));
  if (!comparisons.empty()) report.add(comparison_table(comparisons));
  std::vector<std::string_view> failed;
  for (const FinishedSection& one : sections) {
    report["sections"].push_back({{"name", one.section.name},
                                  {"findings", one.chapter.findings()},
                                  {"cpu_seconds", one.cpu_seconds}});
    for (const auto& finding : one.chapter.findings()) report.add(wrap(finding, 100));
    for (const auto& warning : one.chapter.warnings())
      report.warn(fmt::format("{}: {}", one.section.name, warning));
    if (!one.failure.empty()) failed.push_back(one.section.name);
  }
  report.add(time_table(sections));
  report.add("report: " + page.string());
  if (!failed.empty()) report.failure = fmt::format("the report lacks {}", fmt::join(failed, ", "));
}

void set_up_reproduce(Command& command) {
  auto& flags = command.keep<ReproduceFlags>();
  command.option("--out", flags.folder, "For the report, its figures, and the runs to resume from")
      .value_name("DIR")
      .required();
  command.flag("--full", flags.full, "The paper's sizes and precision, for some 25 minutes of CPU");
  std::vector<std::string> names;
  for (const Section& section : all_sections) names.emplace_back(section.name);
  command.option("--only", flags.only, fmt::format("Just this section: {}", fmt::join(names, ", ")))
      .value_name("SECTION");
  const auto& run_flags = add_run_flags(command, {.out = false, .may_change = {"--only"}});
  add_output_flags(command, {.csv = true});
  command.on_run([&, names] {
    for (const auto& name : flags.only) {
      if (std::ranges::count(names, name) > 0) continue;
      throw InputError(fmt::format("--only: '{}' is not one of {}", name, fmt::join(names, ", ")));
    }
    make_report_folders(flags.folder);
    Report report = report_on(Json{{"kind", "standard"}, {"dim", 3}});
    std::string_view running;
    const Progress progress = [&, show = command.host().progress](std::string_view stage,
                                                                  double done) {
      show(fmt::format("{}: {}", running, stage), done);
    };
    Context context(flags.full, flags.folder, {run_flags.threads, progress},
                    [&](const auto& file) { return run_flags.with_file(file).runner(progress); });
    std::vector<FinishedSection> finished;
    for (const Section& section : all_sections) {
      if (!flags.only.empty() && std::ranges::count(flags.only, section.name) == 0) continue;
      running = section.name;
      finished.push_back(finish_section(section, context, flags.folder));
    }
    deliver_report(report, finished, flags);
    return report;
  });
}

const Registration reproduce_command(
    "reproduce", "Recompute the tables and figures of Wozar and others",
    "polyakov reproduce --out paper\n"
    "polyakov reproduce --out paper --full --only antiferro --only clusters",
    set_up_reproduce);

}  // namespace
}  // namespace polyakov::commands
