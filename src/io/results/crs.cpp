#include "io/results/crs.hpp"

#include <string>

#include "core/text.hpp"

namespace thalweg {
namespace {

/// The digits of "EPSG:2154" or "2154"; empty for any other text.
std::string_view epsg_code(std::string_view crs) {
  crs = trim(crs);
  if (same_but_for_case(crs.substr(0, 5), "epsg:")) crs = trim(crs.substr(5));
  return all_digits(crs) && crs.size() < 9 ? crs : "";
}

}  // namespace

bool is_geographic(std::string_view crs) {
  const std::string text = lower_case(trim(crs));
  return is_one_of(
             epsg_code(crs),
             "4148 4167 4171 4230 4258 4267 4269 4277 4283 4326 4490 4612 4617 4674 4979 6318 6668 7844") ||
         is_one_of(text, "wgs84 crs84 ogc:crs84") || text.starts_with("geog") ||
         text.find("proj=longlat") != std::string::npos;
}

void add_crs(NetcdfFile& file, std::string_view crs) {
  const int variable = file.add_variable("projected_coordinate_system", NetcdfFile::Type::integer, {});
  file.set_attribute(variable, "long_name", "coordinate reference system");
  if (const auto code = parse_number(epsg_code(crs))) {
    file.set_attribute(variable, "epsg", static_cast<int>(*code));
    file.set_attribute(variable, "EPSG_code", "EPSG:" + std::string(epsg_code(crs)));
  } else if (crs.find('[') != std::string_view::npos) {
    file.set_attribute(variable, "crs_wkt", crs);
    file.set_attribute(variable, "wkt", crs);
  } else if (crs.find("proj=") != std::string_view::npos) {
    file.set_attribute(variable, "proj4_params", crs);
  }
  file.set_attribute(NetcdfFile::global, "crs", crs);
}

}  // namespace thalweg
