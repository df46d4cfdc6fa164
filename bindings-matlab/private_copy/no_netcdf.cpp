// Stands in for io/netcdf/netcdf_file.cpp in a build without NetCDF.
#include "core/error.hpp"
#include "io/netcdf/netcdf_file.hpp"

namespace thalweg {
namespace {

[[noreturn]] void refuse_netcdf(const std::string& deed = "use NetCDF files") {
  fail(Status::unsupported, "this build cannot {}: it was made without -DTHALWEG_MATLAB_NETCDF=ON", deed);
}

}  // namespace

// A NetCDF file is still told from text, so that it is refused for the right reason.
bool NetcdfFile::recognises(std::string_view first_bytes) {
  const bool classic = first_bytes.starts_with("CDF") && first_bytes.find_first_of("\x01\x02\x05") == 3;
  return classic || first_bytes.starts_with("\x89HDF");
}

NetcdfFile NetcdfFile::open(const std::filesystem::path& path) {
  refuse_netcdf("read the NetCDF file " + path.string());
}

NetcdfFile NetcdfFile::create(const std::filesystem::path&, Format) { refuse_netcdf("write NetCDF files"); }

// No file can be opened, so the rest is only for the linker.
NetcdfFile::NetcdfFile(NetcdfFile&&) noexcept = default;
NetcdfFile& NetcdfFile::operator=(NetcdfFile&&) noexcept = default;
NetcdfFile::~NetcdfFile() = default;
std::vector<NetcdfFile::Variable> NetcdfFile::variables() const { refuse_netcdf(); }
std::string NetcdfFile::text_attribute(int, const char*) const { refuse_netcdf(); }
std::vector<double> NetcdfFile::number_attribute(int, const char*) const { refuse_netcdf(); }
std::optional<double> NetcdfFile::fill_value(const Variable&) const { refuse_netcdf(); }
std::vector<double> NetcdfFile::read(int, std::span<const std::size_t>, std::span<const std::size_t>) const {
  refuse_netcdf();
}
std::vector<double> NetcdfFile::read(const Variable&) const { refuse_netcdf(); }
std::vector<std::string> NetcdfFile::read_texts(const Variable&) const { refuse_netcdf(); }
int NetcdfFile::add_dimension(const std::string&, std::size_t) { refuse_netcdf(); }
int NetcdfFile::add_variable(const std::string&, Type, std::initializer_list<int>) { refuse_netcdf(); }
void NetcdfFile::set_attribute(int, const char*, std::string_view) { refuse_netcdf(); }
void NetcdfFile::set_attribute(int, const char*, int) { refuse_netcdf(); }
void NetcdfFile::set_attribute(int, const char*, double) { refuse_netcdf(); }
void NetcdfFile::end_definitions() { refuse_netcdf(); }
void NetcdfFile::write(int, std::span<const double>) { refuse_netcdf(); }
void NetcdfFile::write(int, std::span<const int>) { refuse_netcdf(); }
void NetcdfFile::write_texts(int, std::span<const std::string>) { refuse_netcdf(); }
void NetcdfFile::write_record(int, std::size_t, std::span<const double>) { refuse_netcdf(); }
void NetcdfFile::sync() { refuse_netcdf(); }
void NetcdfFile::close() { refuse_netcdf(); }

}  // namespace thalweg
