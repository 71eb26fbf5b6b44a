#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace polyakov::test {

/// A new empty folder, removed with all its content when the object dies.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::filesystem::path& path() const { return path_; }
  /// The path of a file in the folder, as a string that fits a list of arguments.
  std::string operator/(std::string_view name) const { return path_ / name; }
  /// Makes a file and returns its path.
  std::string write(std::string_view name, std::string_view content) const;

 private:
  std::filesystem::path path_;
};

/// Throws if the file cannot be opened.
std::string read_file(const std::filesystem::path& path);

}  // namespace polyakov::test
