#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <string>
#include <string_view>

namespace thalweg::test {

/// A temporary folder that goes away with the object.
class Scratch {
 public:
  Scratch() {
    std::string pattern = std::filesystem::temp_directory_path() / "thalweg-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
    folder_ = pattern;
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  const std::filesystem::path& folder() const { return folder_; }

  std::filesystem::path write(const std::string& name, std::string_view bytes) const {
    std::ofstream(folder_ / name, std::ios::binary) << bytes;
    return folder_ / name;
  }

 private:
  std::filesystem::path folder_;
};

/// A path in the source tree.
inline std::filesystem::path source_path(const std::string& relative) {
  return std::filesystem::path(THALWEG_SOURCE_DIR) / relative;
}

/// A path in the folder of third-party cases and samples. Tests skip themselves when it does not exist.
inline std::filesystem::path shared_path(const std::string& relative) {
  const char* folder = std::getenv("THALWEG_SHARED");  // NOLINT(concurrency-mt-unsafe): nothing sets it
  return (folder != nullptr ? std::filesystem::path(folder) : source_path("../shared")) / relative;
}

}  // namespace thalweg::test
