#include "io/netcdf/netcdf_file.hpp"

#include <dlfcn.h>
#include <netcdf.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <utility>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/netcdf/classic_format.hpp"
#include "io/text/local_file.hpp"

namespace thalweg {
namespace {

namespace fs = std::filesystem;

static_assert(NetcdfFile::global == NC_GLOBAL && NetcdfFile::unlimited == NC_UNLIMITED);

constexpr double most_values_read = 1 << 27;

/// NetCDF-C stops HDF5 from printing its inner errors, but only on the first thread that calls it.
void silence_hdf5_on_this_thread() {
  using SetHandler = int (*)(std::int64_t stack, void* handler, void* data);
  if (void* set_handler = dlsym(RTLD_DEFAULT, "H5Eset_auto2"))
    reinterpret_cast<SetHandler>(set_handler)(0, nullptr, nullptr);
}

/// NetCDF-C is not thread-safe.
std::unique_lock<std::mutex> lock_netcdf() {
  static std::mutex mutex;
  thread_local bool silenced = false;
  std::unique_lock lock(mutex);
  if (!std::exchange(silenced, true)) silence_hdf5_on_this_thread();
  return lock;
}

template <typename Function, typename... Args>
int locked(Function function, Args... args) {
  const auto lock = lock_netcdf();
  return function(args...);
}

/// An absolute path with no doubled slash, which NetCDF-C cannot take for a URL.
fs::path plain_path(const fs::path& path) {
  refuse_url(path);
  std::error_code error;
  fs::path plain = fs::absolute(path, error);
  if (!error) plain = fs::weakly_canonical(plain, error);
  if (error) fail(Status::file, "{}: {}", path.string(), error.message());
  refuse_url(plain);
  if (plain.native().find('\\') != std::string::npos) {  // NetCDF-C would turn it into a slash
    fail(Status::file, "{}: the path of a NetCDF file cannot hold a backslash", path.string());
  }
  return plain;
}

NetcdfFile::Type type_of(nc_type type) {
  using enum NetcdfFile::Type;
  if (type == NC_DOUBLE) return real;
  if (type == NC_FLOAT) return single;
  if (type == NC_CHAR) return character;
  if (type == NC_STRING) return string;
  return type < NC_STRING ? integer : other;
}

std::string up_to_nul(std::string_view text) { return std::string(trim(text.substr(0, text.find('\0')))); }

/// Copies and frees strings that NetCDF-C allocated.
std::vector<std::string> take_strings(std::vector<char*>& strings) {
  std::vector<std::string> texts;
  texts.reserve(strings.size());
  for (const char* text : strings) texts.push_back(up_to_nul(text != nullptr ? text : ""));
  locked(nc_free_string, strings.size(), strings.data());
  return texts;
}

std::vector<std::size_t> shape_of(std::span<const NetcdfFile::Dimension> dimensions) {
  std::vector<std::size_t> shape;
  for (const auto& dimension : dimensions) shape.push_back(dimension.size);
  return shape;
}

std::size_t values_in(std::span<const std::size_t> shape, const std::string& path) {
  double values = 1;
  for (const std::size_t size : shape) values *= static_cast<double>(size);
  if (values > most_values_read) {
    fail(Status::input, "{}: an array has {} values, and the limit is {}", path, values, most_values_read);
  }
  return static_cast<std::size_t>(values);
}

}  // namespace

bool NetcdfFile::recognises(std::string_view first_bytes) {
  const std::string_view magic = first_bytes.substr(0, 4);
  return magic == "CDF\x01" || magic == "CDF\x02" || magic == "CDF\x05" || magic == "\x89HDF";
}

NetcdfFile NetcdfFile::open(const fs::path& path) {
  const std::string magic = read_bytes(path, 4);
  if (!recognises(magic)) refuse(origin_of(path), "this is not a NetCDF file");
  if (magic.starts_with("CDF")) read_classic_layout(path);
  int id = -1;
  const int status = locked(nc_open, plain_path(path).c_str(), NC_NOWRITE, &id);
  if (status != NC_NOERR) {
    refuse(origin_of(path), "this NetCDF file is damaged, or locked by its writer ({})", nc_strerror(status));
  }
  return {id, path.string(), false};
}

NetcdfFile NetcdfFile::create(const fs::path& path, Format format) {
  const fs::path plain = plain_path(path);
  std::error_code ignored;
  if (!fs::is_directory(plain.parent_path(), ignored))
    fail(Status::file, "{}: no such folder", path.string());
  if (fs::exists(plain, ignored)) {
    require_file(path);
    fs::remove(plain, ignored);  // whoever has the old file open keeps it whole
  }
  const bool compressed = format == Format::compressed;
  int id = -1;
  const int status = locked(nc_create, plain.c_str(), compressed ? NC_NETCDF4 : NC_64BIT_OFFSET, &id);
  if (status != NC_NOERR) fail(Status::file, "{}: cannot be written: {}", path.string(), nc_strerror(status));
  return {id, path.string(), compressed};
}

NetcdfFile::NetcdfFile(int id, std::string path, bool compressed)
    : id_(id), path_(std::move(path)), compressed_(compressed) {}

NetcdfFile::NetcdfFile(NetcdfFile&& other) noexcept { *this = std::move(other); }

NetcdfFile& NetcdfFile::operator=(NetcdfFile&& other) noexcept {
  std::swap(id_, other.id_);
  std::swap(path_, other.path_);
  std::swap(compressed_, other.compressed_);
  return *this;
}

NetcdfFile::~NetcdfFile() {
  if (id_ >= 0) locked(nc_close, id_);
}

void NetcdfFile::check(int status) const {
  if (status != NC_NOERR) fail(Status::file, "{}: {}", path_, nc_strerror(status));
}

std::vector<NetcdfFile::Dimension> NetcdfFile::dimensions_of(int variable) const {
  int rank = 0;
  check(locked(nc_inq_varndims, id_, variable, &rank));
  std::vector<int> ids(static_cast<std::size_t>(rank));
  check(locked(nc_inq_vardimid, id_, variable, ids.data()));
  std::vector<Dimension> dimensions;
  for (const int id : ids) {
    std::array<char, NC_MAX_NAME + 1> name{};
    std::size_t size = 0;
    check(locked(nc_inq_dim, id_, id, name.data(), &size));
    dimensions.push_back({id, name.data(), size});
  }
  return dimensions;
}

std::vector<NetcdfFile::Variable> NetcdfFile::variables() const {
  int count = 0;
  check(locked(nc_inq_nvars, id_, &count));
  std::vector<Variable> variables;
  for (int id = 0; id < count; ++id) {
    std::array<char, NC_MAX_NAME + 1> name{};
    nc_type type = NC_NAT;
    check(locked(nc_inq_var, id_, id, name.data(), &type, nullptr, nullptr, nullptr));
    variables.push_back({id, name.data(), type_of(type), dimensions_of(id)});
  }
  return variables;
}

std::string NetcdfFile::text_attribute(int variable, const char* name) const {
  nc_type type = NC_NAT;
  std::size_t size = 0;
  if (locked(nc_inq_att, id_, variable, name, &type, &size) != NC_NOERR || size == 0) return {};
  if (type == NC_STRING) {
    std::vector<char*> strings(size);
    check(locked(nc_get_att_string, id_, variable, name, strings.data()));
    return take_strings(strings).front();
  }
  if (type != NC_CHAR) return {};
  std::string text(size, '\0');
  check(locked(nc_get_att_text, id_, variable, name, text.data()));
  return up_to_nul(text);
}

std::vector<double> NetcdfFile::number_attribute(int variable, const char* name) const {
  nc_type type = NC_NAT;
  std::size_t size = 0;
  if (locked(nc_inq_att, id_, variable, name, &type, &size) != NC_NOERR) return {};
  if (size == 0 || type == NC_CHAR || type >= NC_STRING) return {};
  std::vector<double> values(size);
  check(locked(nc_get_att_double, id_, variable, name, values.data()));
  return values;
}

std::optional<double> NetcdfFile::fill_value(const Variable& variable) const {
  if (const auto given = number_attribute(variable.id, "_FillValue"); !given.empty()) return given.front();
  nc_type type = NC_NAT;
  check(locked(nc_inq_vartype, id_, variable.id, &type));
  if (type == NC_DOUBLE || type == NC_FLOAT) return NC_FILL_DOUBLE;
  if (type == NC_INT64) return static_cast<double>(NC_FILL_INT64);
  if (type == NC_INT) return NC_FILL_INT;
  if (type == NC_SHORT) return NC_FILL_SHORT;
  return std::nullopt;
}

std::vector<double> NetcdfFile::read(int variable, std::span<const std::size_t> start,
                                     std::span<const std::size_t> count) const {
  std::vector<double> values(values_in(count, path_));
  if (!values.empty())
    check(locked(nc_get_vara_double, id_, variable, start.data(), count.data(), values.data()));
  return values;
}

std::vector<double> NetcdfFile::read(const Variable& variable) const {
  return read(variable.id, std::vector<std::size_t>(variable.dimensions.size()),
              shape_of(variable.dimensions));
}

std::vector<std::string> NetcdfFile::read_texts(const Variable& variable) const {
  const std::size_t size = values_in(shape_of(variable.dimensions), path_);
  if (size == 0) return {};
  if (variable.type == Type::string) {
    std::vector<char*> strings(size);
    check(locked(nc_get_var_string, id_, variable.id, strings.data()));
    return take_strings(strings);
  }
  std::string letters(size, '\0');
  check(locked(nc_get_var_text, id_, variable.id, letters.data()));
  const std::size_t width = variable.dimensions.empty() ? 1 : variable.dimensions.back().size;
  std::vector<std::string> rows;
  for (std::size_t at = 0; at < size; at += width) rows.push_back(up_to_nul({&letters[at], width}));
  return rows;
}

int NetcdfFile::add_dimension(const std::string& name, std::size_t size) {
  int id = 0;
  check(locked(nc_def_dim, id_, name.c_str(), size, &id));
  return id;
}

int NetcdfFile::add_variable(const std::string& name, Type type, std::initializer_list<int> dimensions) {
  constexpr auto stored = std::to_array<nc_type>({NC_DOUBLE, NC_FLOAT, NC_INT, NC_CHAR, NC_STRING, NC_NAT});
  int id = 0;
  check(locked(nc_def_var, id_, name.c_str(), stored.at(static_cast<std::size_t>(type)),
               static_cast<int>(dimensions.size()), dimensions.begin(), &id));
  if (compressed_ && dimensions.size() > 0) {
    check(locked(nc_def_var_deflate, id_, id, /*shuffle*/ 1, /*deflate*/ 1, /*level*/ 2));
  }
  return id;
}

void NetcdfFile::set_attribute(int variable, const char* name, std::string_view text) {
  check(locked(nc_put_att_text, id_, variable, name, text.size(), text.data()));
}

void NetcdfFile::set_attribute(int variable, const char* name, int value) {
  check(locked(nc_put_att_int, id_, variable, name, NC_INT, std::size_t{1}, &value));
}

void NetcdfFile::set_attribute(int variable, const char* name, double value) {
  check(locked(nc_put_att_double, id_, variable, name, NC_DOUBLE, std::size_t{1}, &value));
}

void NetcdfFile::end_definitions() {
  check(locked(nc_enddef, id_));
  // Fixed variables are now filled. Records are written whole, so filling them would double the work.
  if (!compressed_) check(locked(nc_set_fill, id_, NC_NOFILL, nullptr));
}

NetcdfFile::Shape NetcdfFile::written_shape(int variable) const {
  int rank = 0;
  check(locked(nc_inq_varndims, id_, variable, &rank));
  if (rank > 3) fail(Status::internal, "{}: cannot write an array of {} dimensions", path_, rank);
  std::array<int, 3> ids{};
  check(locked(nc_inq_vardimid, id_, variable, ids.data()));
  Shape shape{1, 1, 1};
  for (int i = 0; i < rank; ++i) check(locked(nc_inq_dimlen, id_, ids.at(i), &shape.at(i)));
  return shape;
}

void NetcdfFile::require_size(Shape shape, std::size_t size) const {
  const std::size_t wanted = shape[0] * shape[1] * shape[2];
  if (size != wanted)
    fail(Status::internal, "{}: {} values were given for an array of {}", path_, size, wanted);
}

void NetcdfFile::write(int variable, std::span<const double> values) {
  require_size(written_shape(variable), values.size());
  check(locked(nc_put_var_double, id_, variable, values.data()));
}

void NetcdfFile::write(int variable, std::span<const int> values) {
  require_size(written_shape(variable), values.size());
  check(locked(nc_put_var_int, id_, variable, values.data()));
}

void NetcdfFile::write_texts(int variable, std::span<const std::string> rows) {
  const Shape shape = written_shape(variable);
  std::string letters;
  for (const std::string& row : rows)
    letters.append(row).append(shape[1] - std::min(row.size(), shape[1]), '\0');
  require_size(shape, letters.size());
  check(locked(nc_put_var_text, id_, variable, letters.data()));
}

void NetcdfFile::write_record(int variable, std::size_t record, std::span<const double> values) {
  const Shape start{record};
  Shape count = written_shape(variable);
  count[0] = 1;
  require_size(count, values.size());
  check(locked(nc_put_vara_double, id_, variable, start.data(), count.data(), values.data()));
}

void NetcdfFile::sync() { check(locked(nc_sync, id_)); }

void NetcdfFile::close() {
  if (id_ >= 0) check(locked(nc_close, std::exchange(id_, -1)));
}

}  // namespace thalweg
