#include "io/netcdf/classic_format.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <vector>

#include "io/text/local_file.hpp"

namespace thalweg {
namespace {

double padded(double bytes) { return 4 * std::ceil(bytes / 4); }

/// Walks the header: magic, records, dimensions, attributes, variables. Sizes are doubles, which cannot wrap.
class ClassicHeader {
 public:
  explicit ClassicHeader(const std::filesystem::path& path) : path_(path), stream_(path, std::ios::binary) {
    version_ = static_cast<int>(static_cast<std::uint32_t>(integer(4)) & 0xff);
    records_ = count();
    size_ = static_cast<double>(size_of_file(path));  // after the count, which a writer raises last
  }

  ClassicLayout read() {
    ClassicLayout layout;
    std::vector<double> dimensions;
    for (std::size_t left = list(); left > 0; --left) {
      skip_name();
      dimensions.push_back(count());
    }
    skip_attributes();

    double end = 0;
    double first_record_end = 0;
    double record_size = 0;
    std::size_t record_variables = 0;
    double last_size = 0;
    for (std::size_t left = list(); left > 0; --left) {
      skip_name();
      bool recorded = false;
      double size = 1;
      for (std::size_t rank = at_most(count(), most_dimensions); rank > 0; --rank) {
        const double length = dimensions[at_most(count(), static_cast<double>(dimensions.size()) - 1)];
        recorded = recorded || length == 0;
        size *= std::max(length, 1.0);
      }
      skip_attributes();
      size *= type_size();
      count();
      const double begin = integer(version_ == 1 ? 4 : 8);
      layout.variables.push_back({at_most(begin, most_bytes), at_most(size, most_bytes)});
      double& furthest = recorded ? first_record_end : end;
      furthest = std::max(furthest, begin + size);
      if (!recorded) continue;
      record_size += padded(size);
      last_size = size;
      ++record_variables;
    }
    if (record_variables == 1) record_size = last_size;  // a lone record variable is not padded
    if (records_ > 0) end = std::max(end, first_record_end + (records_ - 1) * record_size);
    at_most(end, size_);
    layout.record_bytes = at_most(record_size, most_bytes);
    return layout;
  }

 private:
  static constexpr double longest_name = 256;
  static constexpr double most_dimensions = 1024;
  static constexpr double most_bytes = 0x1p53;

  [[noreturn]] void damaged() const { refuse(origin_of(path_), "this NetCDF file is cut short or damaged"); }

  std::size_t at_most(double value, double most) const {
    if (value > most) damaged();
    return static_cast<std::size_t>(value);
  }
  double integer(int bytes) {
    double value = 0;
    for (int i = 0; i < bytes; ++i) value = 256 * value + stream_.get();
    if (!stream_) damaged();
    return value;
  }
  double count() { return integer(version_ == 5 ? 8 : 4); }
  std::size_t list() {
    integer(4);
    return at_most(count(), size_);
  }
  double type_size() {
    constexpr auto sizes = std::to_array<double>({0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8});
    const double size = sizes[at_most(integer(4), version_ == 5 ? 11 : 6)];
    if (size == 0) damaged();
    return size;
  }
  void skip(double bytes, double most) {
    stream_.ignore(static_cast<std::streamsize>(at_most(padded(bytes), most)));
  }
  void skip_name() { skip(count(), longest_name); }
  void skip_attributes() {
    for (std::size_t left = list(); left > 0; --left) {
      skip_name();
      const double size = type_size();
      skip(size * count(), size_);
    }
  }

  std::filesystem::path path_;
  std::ifstream stream_;
  int version_ = 1;
  double records_ = 0;
  double size_ = 0;
};

}  // namespace

ClassicLayout read_classic_layout(const std::filesystem::path& path) { return ClassicHeader(path).read(); }

}  // namespace thalweg
