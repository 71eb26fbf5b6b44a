#include "run/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>

namespace polyakov::run {
namespace {

std::atomic<int> noted_signal = 0;
std::atomic<int> unsaved_scopes = 0;

void on_stop_signal(int number) {
  noted_signal = number;
  if (unsaved_scopes > 0) return;
  constexpr std::string_view message = "polyakov: stopped by a signal; the same command resumes\n";
  [[maybe_unused]] const auto ignored = ::write(STDERR_FILENO, message.data(), message.size());
  ::_exit(stopped_status);
}

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = on_stop_signal;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGINT, SIGTERM, SIGUSR1}) ::sigaction(number, &action, nullptr);
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on the size of files then acts like a full disk
}

std::string_view stop_signal() {
  const int number = noted_signal;
  if (number == 0) return "";
  return number == SIGINT ? "SIGINT" : number == SIGTERM ? "SIGTERM" : "SIGUSR1";
}

UnsavedWork::UnsavedWork() { ++unsaved_scopes; }
UnsavedWork::~UnsavedWork() { --unsaved_scopes; }

}  // namespace polyakov::run
