#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>

// Writing files whole or not at all.

namespace thalweg {

/// Fails with "PATH: cannot DEED: CAUSE" if there was an error.
void require_done(const std::error_code& error, std::string_view deed, const std::filesystem::path& path);

/// A file that is written under another name, and removed unless it is published.
class Draft {
 public:
  explicit Draft(const std::filesystem::path& target) : target_(target), path_(target.string() + ".part") {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft();

  const std::filesystem::path& path() const { return path_; }
  static std::filesystem::path target_of(std::filesystem::path path) {
    return path.extension() == ".part" ? path.replace_extension() : path;
  }
  void write(std::string_view text) const;
  void publish() const;

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
};

/// Gives its absolute path, since the host may change directory.
std::filesystem::path make_folder(const std::filesystem::path& directory);

}  // namespace thalweg
