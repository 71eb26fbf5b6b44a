#pragma once

#include <sys/types.h>

#include <boost/test/tools/assertion_result.hpp>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "support/temporary_folder.hpp"

namespace polyakov::test {

using Arguments = std::vector<std::string>;

struct Outcome {
  int status = 0;  ///< the exit status, or 128 + the signal that ended the process
  std::string out;
  std::string err;

  /// Standard output as strict JSON. Throws, quoting standard error, unless the status is 0.
  nlohmann::json json() const;
};

struct ProcessOptions {
  std::string input = {};             ///< what the process finds on standard input
  std::filesystem::path folder = {};  ///< its working directory, if not ours
  std::filesystem::path output = {};  ///< a file for its standard output, which Outcome then lacks
};

/// A running child, found through PATH and started without a shell. Killed if never waited for.
class Process {
 public:
  explicit Process(Arguments command, const ProcessOptions& options = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  void send_signal(int number) const;
  Outcome wait();

 private:
  TemporaryFolder streams_;
  pid_t id_ = 0;
};

/// The `polyakov` of this build.
std::string program_path();

/// Runs any program to its end.
Outcome run_process(Arguments command, const ProcessOptions& options = {});
/// Runs `polyakov` with these arguments.
Outcome run_polyakov(Arguments arguments, const ProcessOptions& options = {});
/// Runs `polyakov` with these arguments and --json.
nlohmann::json run_json(Arguments arguments);

/// Whether `polyakov` answers with status 2, no output, and one line that contains `cause`.
boost::test_tools::assertion_result refuses(const Arguments& arguments, std::string_view cause);

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace polyakov::test
