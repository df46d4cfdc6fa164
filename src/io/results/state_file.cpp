#include "io/results/state_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <system_error>
#include <thread>

#include "core/checksum.hpp"
#include "core/error.hpp"
#include "core/packing.hpp"
#include "io/netcdf/netcdf_file.hpp"
#include "io/text/local_file.hpp"

// Format 1: the attributes below, and for each array a variable array_<i> whose long_name is the array's
// name. An empty array is a variable with no dimension.

namespace thalweg {
namespace {

namespace fs = std::filesystem;

constexpr int state_format = 1;
constexpr std::string_view state_title = "Thalweg state";
constexpr int global = NetcdfFile::global;

std::string hexadecimal(std::uint64_t word) { return fmt::format("{:016x}", word); }

std::uint64_t word_of(std::string_view digits) {
  std::uint64_t word = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), word, 16);
  return word;
}

[[noreturn]] void refuse_newer_state(const Origin& origin, double version) {
  refuse(origin, "this state has format {}, from a newer Thalweg; this one reads up to format {}", version,
         state_format);
}

std::string checksum_of(const SavedState& saved) {
  Checksum sum;
  sum.add(saved.method);
  sum.add_word(saved.geometry);
  sum.add(saved.start);
  sum.add(saved.time);
  for (const auto& [name, values] : saved.state.arrays()) {
    sum.add(name);
    sum.add(values);
  }
  return hexadecimal(sum.value());
}

void write_contents(const fs::path& path, const SavedState& saved) {
  NetcdfFile file = NetcdfFile::create(path, NetcdfFile::Format::offset64);
  file.set_attribute(global, "title", state_title);
  file.set_attribute(global, "thalweg_state_format", state_format);
  file.set_attribute(global, "method", saved.method);
  file.set_attribute(global, "geometry", hexadecimal(saved.geometry));
  file.set_attribute(global, "start", saved.start);
  file.set_attribute(global, "time", saved.time);
  file.set_attribute(global, "checksum", checksum_of(saved));
  std::vector<int> variables;
  for (const auto& [name, values] : saved.state.arrays()) {
    const std::string key = fmt::format("array_{}", variables.size());
    variables.push_back(values.empty()
                            ? file.add_variable(key, NetcdfFile::Type::real, {})
                            : file.add_variable(key, NetcdfFile::Type::real,
                                                {file.add_dimension(key + "_size", values.size())}));
    file.set_attribute(variables.back(), "long_name", name);
  }
  file.end_definitions();
  auto variable = variables.begin();
  for (const auto& [name, values] : saved.state.arrays()) {
    if (!values.empty()) file.write(*variable, values);
    ++variable;
  }
  file.close();
}

std::error_code flush_to_disk(const fs::path& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const std::error_code error(descriptor < 0 || ::fsync(descriptor) != 0 ? errno : 0,
                              std::generic_category());
  if (descriptor >= 0) ::close(descriptor);
  return error;
}

}  // namespace

void write_state_file(const fs::path& path, const SavedState& saved) {
  refuse_url(path);
  std::error_code error;
  if (path.empty() || fs::exists(path, error)) require_file(path);
  const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
  if (!fs::is_directory(folder, error)) fail(Status::file, "{}: no such folder", path.string());
  const fs::path temporary = fmt::format("{}.{}-{:x}.part", path.string(), ::getpid(),
                                         std::hash<std::thread::id>()(std::this_thread::get_id()));
  try {
    write_contents(temporary, saved);
    error = flush_to_disk(temporary);
    if (!error) fs::rename(temporary, path, error);
    if (error) fail(Status::file, "{}: cannot be written: {}", path.string(), error.message());
  } catch (...) {
    fs::remove(temporary, error);
    throw;
  }
  flush_to_disk(folder);  // makes the new name last; not every file system can
}

SavedState read_state_file(const fs::path& path) {
  const Origin origin = origin_of(path);
  const NetcdfFile file = NetcdfFile::open(path);
  const auto number = [&](const char* name) {
    const std::vector<double> values = file.number_attribute(global, name);
    if (values.size() != 1)
      refuse(origin, "this is not a state file, or it is damaged: it has no '{}'", name);
    return values.front();
  };
  const double version = number("thalweg_state_format");
  if (version > state_format) refuse_newer_state(origin, version);

  SavedState saved{.method = file.text_attribute(global, "method"),
                   .start = number("start"),
                   .time = number("time"),
                   .origin = origin};
  saved.geometry = word_of(file.text_attribute(global, "geometry"));
  for (const NetcdfFile::Variable& variable : file.variables()) {
    if (variable.type != NetcdfFile::Type::real) continue;
    saved.state.put(file.text_attribute(variable.id, "long_name"),
                    variable.dimensions.empty() ? std::vector<double>() : file.read(variable));
  }
  if (version != state_format || file.text_attribute(global, "checksum") != checksum_of(saved)) {
    refuse(origin, "this state file is damaged: its checksum does not match its contents");
  }
  return saved;
}

// Format 1: the title, the format, the method, the geometry, the start, the time and the checksum, and then
// the name and the values of each array.
std::vector<double> pack_state(const SavedState& saved) {
  Packer packed;
  packed.text(state_title);
  packed.number(state_format);
  packed.text(saved.method);
  packed.text(hexadecimal(saved.geometry));
  packed.number(saved.start);
  packed.number(saved.time);
  packed.text(checksum_of(saved));
  for (const auto& [name, values] : saved.state.arrays()) {
    packed.text(name);
    packed.list(values);
  }
  return std::move(packed.values);
}

SavedState unpack_state(std::span<const double> values) {
  Packer title;
  title.text(state_title);
  if (values.size() < title.values.size() ||
      !std::ranges::equal(values.first(title.values.size()), title.values))
    fail(Status::input, "these values are not a state");
  Unpacker packed(values.subspan(title.values.size()));
  const std::size_t version = packed.count();
  if (version > state_format) refuse_newer_state({}, static_cast<double>(version));
  SavedState saved{.method = packed.text()};
  const std::string geometry = packed.text();
  saved.geometry = word_of(geometry);
  saved.start = packed.number();
  saved.time = packed.number();
  const std::string checksum = packed.text();
  while (!packed.done()) {
    const std::string name = packed.text();
    saved.state.put(name, packed.list());
  }
  if (version != state_format || geometry != hexadecimal(saved.geometry) || checksum != checksum_of(saved))
    fail(Status::input, "the state is damaged: its checksum does not match its contents");
  return saved;
}

}  // namespace thalweg
