#include "support/program.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace polyakov::test {

nlohmann::json Outcome::json() const {
  if (status != 0) throw std::runtime_error(fmt::format("exit status {}: {}", status, err));
  return nlohmann::json::parse(out);
}

Process::Process(Arguments command, const ProcessOptions& options) {
  const auto input = streams_.write("in", options.input);
  const auto captured = streams_.write("out", "");
  const auto output = options.output.empty() ? captured : options.output.string();
  const auto errors = streams_ / "err";
  constexpr int writing = O_WRONLY | O_CREAT | O_TRUNC;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, input.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), writing, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, errors.c_str(), writing, 0600);
  if (!options.folder.empty()) {
    posix_spawn_file_actions_addchdir_np(&actions, options.folder.c_str());
  }
  std::vector<char*> argv;
  for (auto& argument : command) argv.push_back(argument.data());
  argv.push_back(nullptr);
  const int error = posix_spawnp(&id_, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), command[0]);
}

Process::~Process() {
  send_signal(SIGKILL);
  if (id_ > 0) ::waitpid(id_, nullptr, 0);
}

void Process::send_signal(int number) const {
  if (id_ > 0) ::kill(id_, number);
}

Outcome Process::wait() {
  int status = 0;
  while (::waitpid(id_, &status, 0) < 0) {
    if (errno != EINTR) throw std::system_error(errno, std::generic_category(), "waitpid");
  }
  id_ = 0;
  return {.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          .out = read_file(streams_ / "out"),
          .err = read_file(streams_ / "err")};
}

std::string program_path() { return POLYAKOV_BINARY_DIR "/polyakov"; }

Outcome run_process(Arguments command, const ProcessOptions& options) {
  return Process(std::move(command), options).wait();
}

Outcome run_polyakov(Arguments arguments, const ProcessOptions& options) {
  arguments.insert(arguments.begin(), program_path());
  return run_process(std::move(arguments), options);
}

nlohmann::json run_json(Arguments arguments) {
  arguments.emplace_back("--json");
  return run_polyakov(std::move(arguments)).json();
}

boost::test_tools::assertion_result refuses(const Arguments& arguments, std::string_view cause) {
  const auto [status, out, err] = run_polyakov(arguments);
  const bool one_line = !err.empty() && err.find('\n') == err.size() - 1;
  boost::test_tools::assertion_result result(status == 2 && out.empty() && one_line &&
                                             contains(err, cause));
  result.message() << fmt::format("status {}, output '{}', message '{}'", status, out, err);
  return result;
}

}  // namespace polyakov::test
