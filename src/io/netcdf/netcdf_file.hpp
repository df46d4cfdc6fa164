#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace thalweg {

/// An open NetCDF file. Every call takes the process-wide lock that NetCDF-C needs, and a failure throws an
/// Error that names the file. Dimensions and variables are known by their ids.
class NetcdfFile {
 public:
  enum class Format { offset64, compressed };
  enum class Type { real, single, integer, character, string, other };
  static constexpr int global = -1;  ///< stands for a variable, to reach the file's own attributes
  static constexpr std::size_t unlimited = 0;

  struct Dimension {
    int id = 0;
    std::string name;
    std::size_t size = 0;
  };
  struct Variable {
    int id = 0;
    std::string name;
    Type type = Type::other;
    std::vector<Dimension> dimensions;

    bool numeric() const { return type == Type::real || type == Type::single || type == Type::integer; }
  };

  /// Whether a file that starts with these bytes is NetCDF.
  static bool recognises(std::string_view first_bytes);
  /// For reading. Refuses a URL, and a file that was cut short.
  static NetcdfFile open(const std::filesystem::path& path);
  /// Replaces any file at `path`.
  static NetcdfFile create(const std::filesystem::path& path, Format format);

  NetcdfFile(NetcdfFile&& other) noexcept;
  NetcdfFile& operator=(NetcdfFile&& other) noexcept;
  ~NetcdfFile();

  std::vector<Variable> variables() const;
  /// Empty when the attribute is absent or is not text.
  std::string text_attribute(int variable, const char* name) const;
  /// Empty when the attribute is absent or is not numeric.
  std::vector<double> number_attribute(int variable, const char* name) const;
  /// What unwritten values of a numeric variable read as.
  std::optional<double> fill_value(const Variable& variable) const;
  std::vector<double> read(int variable, std::span<const std::size_t> start,
                           std::span<const std::size_t> count) const;
  std::vector<double> read(const Variable& variable) const;
  /// The rows of a character array, or the values of a string variable.
  std::vector<std::string> read_texts(const Variable& variable) const;

  int add_dimension(const std::string& name, std::size_t size);
  int add_variable(const std::string& name, Type type, std::initializer_list<int> dimensions);
  void set_attribute(int variable, const char* name, std::string_view text);
  void set_attribute(int variable, const char* name, int value);
  void set_attribute(int variable, const char* name, double value);
  /// Ends the adding of dimensions, variables and attributes; writing may begin.
  void end_definitions();

  /// Each of these writes a whole variable, and checks its size.
  void write(int variable, std::span<const double> values);
  void write(int variable, std::span<const int> values);
  void write_texts(int variable, std::span<const std::string> rows);
  /// Writes one index of a variable's first dimension.
  void write_record(int variable, std::size_t record, std::span<const double> values);

  /// Hands all that was written to the operating system, where it outlives this process.
  void sync();
  /// Unlike the destructor, reports a failure.
  void close();

 private:
  using Shape = std::array<std::size_t, 3>;

  NetcdfFile(int id, std::string path, bool compressed);
  void check(int status) const;
  std::vector<Dimension> dimensions_of(int variable) const;
  Shape written_shape(int variable) const;
  void require_size(Shape shape, std::size_t size) const;

  int id_ = -1;
  std::string path_;
  bool compressed_ = false;
};

}  // namespace thalweg
