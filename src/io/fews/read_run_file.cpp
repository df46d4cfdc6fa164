#include <algorithm>
#include <cmath>

#include "core/date_time.hpp"
#include "core/text.hpp"
#include "io/fews/fews_files.hpp"
#include "io/text/local_file.hpp"
#include "io/text/xml.hpp"

namespace thalweg::fews {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t largest_run_file = std::uintmax_t{16} << 20;

/// Without the prefix of a namespace.
std::string_view local_name(pugi::xml_node node) {
  const std::string_view name = node.name();
  return name.substr(name.find(':') + 1);
}

pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return same_but_for_case(local_name(child), name); });
}

/// A file of FEWS's Published Interface.
class PiFile {
 public:
  PiFile(const fs::path& path, std::string_view root_name, Log& log)
      : xml_(read_whole_file(path, largest_run_file), thalweg::origin_of(path), log),
        folder_(fs::absolute(path).parent_path()) {
    if (!same_but_for_case(local_name(root()), root_name))
      refuse(origin_of(root()), "this file of FEWS should hold <{}>, not <{}>", root_name,
             excerpt(root().name()));
  }

  pugi::xml_node root() const { return xml_.root(); }
  Origin origin_of(pugi::xml_node node) const { return xml_.origin_of(node); }

  pugi::xml_node required(pugi::xml_node parent, std::string_view name) const {
    const pugi::xml_node found = child_named(parent, name);
    if (!found) refuse(origin_of(parent), "<{}> has no <{}>", excerpt(parent.name()), name);
    return found;
  }

  /// Empty for an element that is absent or blank.
  fs::path path_in(pugi::xml_node node) const {
    std::string name(trim(node.text().get()));
    std::ranges::replace(name, '\\', '/');
    if (name.empty()) return {};
    refuse_url(name);
    return (folder_ / name).lexically_normal();
  }

  double instant_in(pugi::xml_node node) const {
    const std::string written =
        fmt::format("{} {}", node.attribute("date").value(), node.attribute("time").value());
    const std::optional<DateTime> read = read_date_time(trim(written));
    if (!read)
      refuse(origin_of(node), "<{}> needs a date and a time, not '{}'", excerpt(node.name()),
             excerpt(written));
    return read->instant(zone());
  }

 private:
  double zone() const {
    if (const pugi::xml_node summer = child_named(root(), "daylightSavingObservingTimeZone"))
      refuse(origin_of(summer), "a zone with summer time cannot be read: export with a fixed <timeZone>");
    const pugi::xml_node node = child_named(root(), "timeZone");
    if (!node) return 0;
    if (const auto hours = parse_number(node.text().get()); hours && std::abs(*hours) <= 24)
      return *hours * 3600;
    const std::optional<double> named = parse_time_zone(trim(node.text().get()));
    if (!named)
      refuse(origin_of(node), "<timeZone> should be hours east of UTC, not '{}'", excerpt(node.text().get()));
    return *named;
  }

  XmlFile xml_;
  fs::path folder_;
};

StateDescription read_state_description(const fs::path& path, Log& log) {
  const PiFile file(path, "State", log);
  const pugi::xml_node places = file.required(file.root(), "stateLoc");
  StateDescription state{child_named(file.root(), "stateId").text().get(),
                         file.path_in(child_named(places, "readLocation")),
                         file.path_in(child_named(places, "writeLocation"))};
  if (same_but_for_case(places.attribute("type").value(), "directory")) {
    for (fs::path* place : {&state.read_location, &state.write_location}) {
      if (!place->empty()) *place /= "state.nc";
    }
  }
  return state;
}

void read_properties(const PiFile& file, pugi::xml_node list, std::vector<Property>& properties) {
  for (const pugi::xml_node node : list.children()) {
    if (!node.attribute("key")) continue;
    properties.push_back(
        {node.attribute("key").value(),
         node.attribute("date") ? format_date_time(file.instant_in(node)) : node.attribute("value").value(),
         file.origin_of(node)});
  }
}

}  // namespace

void read_run_file(const fs::path& path, RunFile& run, Log& log) {
  const PiFile file(path, "Run", log);
  const pugi::xml_node root = file.root();
  run.origin = origin_of(path);
  run.diagnostics = file.path_in(child_named(root, "outputDiagnosticFile"));
  run.start = file.instant_in(file.required(root, "startDateTime"));
  const pugi::xml_node end = file.required(root, "endDateTime");
  run.end = file.instant_in(end);
  if (run.end <= run.start)
    refuse(file.origin_of(end), "the run must end after it starts, at {}", format_date_time(run.start));
  run.work_folder = file.path_in(child_named(root, "workDir"));
  if (run.work_folder.empty()) run.work_folder = fs::absolute(path).parent_path();

  for (const pugi::xml_node node : root.children()) {
    const auto is = [&](std::string_view names) { return is_one_of(local_name(node), names); };
    if (is("time0")) run.time0 = file.instant_in(node);
    if (is("inputNetcdfFile")) run.inputs.push_back(file.path_in(node));
    if (is("outputNetcdfFile")) run.outputs.push_back(file.path_in(node));
    if (is("inputStateDescriptionFile")) run.state = read_state_description(file.path_in(node), log);
    if (is("outputStateDescriptionFile")) run.output_state_description = file.path_in(node);
    if (is("properties")) read_properties(file, node, run.properties);
    if (is("inputTimeSeriesFile outputTimeSeriesFile")) {
      fail(Status::unsupported, "{}series in XML cannot be read or written: exchange them as NetCDF",
           file.origin_of(node).prefix());
    }
  }
}

}  // namespace thalweg::fews
