#include "report/report.hpp"

#include <embedded.hpp>
#include <optional>

#include "core/text.hpp"
#include "io/series/netcdf_series.hpp"
#include "io/text/draft_file.hpp"
#include "io/text/json.hpp"
#include "io/text/json_library.hpp"
#include "io/text/local_file.hpp"
#include "report/parts.hpp"

namespace thalweg {
namespace {

namespace fs = std::filesystem;
using report::ResultFile;

std::unique_ptr<ResultFile> open_if_there(const fs::path& path) {
  std::error_code unknown;
  return fs::exists(path, unknown) ? std::make_unique<ResultFile>(path) : nullptr;
}

Json gather_data(const fs::path& results) {
  const ResultFile stations(results / "stations.nc");
  const auto ensemble = open_if_there(results / "ensemble.nc");
  const auto observations = open_if_there(results / "observations.nc");
  Json data{{"title", stations.netcdf().text_attribute(NetcdfFile::global, "title")},
            {"start", netcdf_time_axis(stations, stations.required("time", 1), {}).epoch.value_or(0)},
            {"hydrographs", report::hydrographs(stations, ensemble.get(), observations.get())}};
  if (const auto map = open_if_there(results / "map.nc")) {
    data["profile"] = report::long_profile(*map);
    data["basin"] = report::basin_picture(*map, stations);
  }
  if (Log unheard; fs::exists(results / "summary.json"))  // a run that was killed has none
    data["summary"] = parse_json(read_text_file(results / "summary.json", unheard));
  return data;
}

}  // namespace

/// All the users' text is in the data, which holds no "<", and the scripts put it on the page only as text.
void write_report(const fs::path& results, const fs::path& page) {
  refuse_url(results);
  refuse_url(page);
  std::string data = gather_data(results).dump(-1, ' ', true, Json::error_handler_t::replace);
  replace_all(data, "<", "\\u003c");
  std::string text = embedded::page_html;
  replace_all(text, "/*STYLE*/", embedded::page_css);
  replace_all(text, "/*SCRIPT*/",
              fmt::format("{}{}{}{}", embedded::charts_js, embedded::profile_js, embedded::basin_js,
                          embedded::page_js));
  replace_all(text, "/*DATA*/", data);
  const Draft draft(page.empty() ? results / report_name : page);
  draft.write(text);
  draft.publish();
}

}  // namespace thalweg
