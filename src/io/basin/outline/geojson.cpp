#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "core/text.hpp"
#include "io/basin/outline/edge_labels.hpp"
#include "io/basin/outline/outline_formats.hpp"
#include "io/basin/scatter_file.hpp"
#include "io/results/crs.hpp"
#include "io/table/heading.hpp"
#include "io/text/json.hpp"
#include "io/text/json_library.hpp"

namespace thalweg {
namespace {

/// Null where there is no such member.
const Json& json_member(const Json& object, std::string_view name) {
  static const Json none;
  if (!object.is_object()) return none;
  for (auto member = object.begin(); member != object.end(); ++member) {
    if (same_but_for_case(member.key(), name)) return member.value();
  }
  return none;
}

/// A member that is text or a number; else empty.
std::string json_word(const Json& object, std::string_view name) {
  const Json& member = json_member(object, name);
  if (member.is_number()) return fmt::format("{}", member.get<double>());
  return member.is_string() ? std::string(trim(member.get_ref<const std::string&>())) : "";
}

/// The member of GeoJSON before RFC 7946, such as "urn:ogc:def:crs:EPSG::32631".
std::string legacy_crs(const Json& document) {
  const Json& properties = json_member(json_member(document, "crs"), "properties");
  if (const std::string code = json_word(properties, "code"); all_digits(code)) return "EPSG:" + code;
  std::string name = json_word(properties, "name");
  const std::string ending = name.substr(name.find_last_of(":/") + 1);
  if (same_but_for_case(ending, "CRS84")) return "EPSG:4326";
  return all_digits(ending) && lower_case(name).find("epsg") != std::string::npos ? "EPSG:" + ending : name;
}

/// The property with the column's own name, or else one of its other `keys`; empty if there is none.
std::string property_for(const Json& properties, std::string_view column, std::string_view keys) {
  std::string word = json_word(properties, column);
  if (!properties.is_object()) return word;
  for (auto member = properties.begin(); member != properties.end() && word.empty(); ++member) {
    if (is_one_of(key_of(member.key()), keys)) word = json_word(properties, member.key());
  }
  return word;
}

class GeoJsonReader {
 public:
  explicit GeoJsonReader(const Origin& origin) : outline_{.origin = origin} {}

  Outline read(const Json& document, Log& log) && {
    read_object(document, {});
    const bool has_polygons = !outline_.rings.empty();
    std::vector<LabelledLine> labels;
    std::size_t unused = 0;
    for (Line& line : lines_) {
      const bool closed = line.points.size() > 3 && line.points.front() == line.points.back();
      // Beside polygons, a closed line with a boundary labels one of their rings.
      if (closed && (!has_polygons || line.labels.boundary.empty())) add_ring(line.points);
      const std::string& label =
          closed || !line.labels.boundary.empty() ? line.labels.boundary : line.labels.name;
      if (!label.empty()) labels.push_back({label, std::move(line.points)});
      if (label.empty() && !closed) ++unused;
    }
    if (outline_.rings.empty()) refuse(outline_.origin, "the GeoJSON has no polygon and no closed line");
    if (unused > 0) {
      log.warn("{}{} of the lines are left out, as they are not closed and have no 'boundary' or 'name'",
               outline_.origin.prefix(), unused);
    }
    label_edges(labels, outline_, log);
    set_coordinates(legacy_crs(document), log);
    return std::move(outline_);
  }

  Scatter read_areas(const Json& document, std::string_view column, Log& log) && {
    read_object(document, {});
    const std::string keys = scatter_column(column).keys() + " value";
    Scatter::Data data{.origin = outline_.origin};
    std::map<std::string, double> zones;  // numbered from 1 as they first appear
    for (const Area& area : areas_) {
      feature_ = area.feature;
      std::string word = area.properties != nullptr ? property_for(*area.properties, column, keys) : "";
      if (word.empty() || area.first_ring == area.end_ring) continue;
      std::ranges::replace(word, ',', '.');
      const std::optional<double> value =
          column == "zone" ? zones.try_emplace(word, zones.size() + 1).first->second : parse_number(word);
      if (!value) refuse_here(fmt::format("the {} '{}' is not a number", column, excerpt(word)));
      data.values.push_back(*value);
      data.polygons.push_back(polygon_of(area));
    }
    if (data.polygons.empty())
      refuse(data.origin, "the GeoJSON has no polygon with the property '{}'", column);
    if (data.polygons.size() < areas_.size()) {
      log.warn("{}{} of the polygons are left out, as they have no '{}'", data.origin.prefix(),
               areas_.size() - data.polygons.size(), column);
    }
    return Scatter::of(std::move(data));
  }

 private:
  struct Labels {
    std::string boundary;
    std::string name;
    const Json* properties = nullptr;
  };
  /// A polygon, as some of the outline's rings.
  struct Area {
    std::size_t first_ring = 0;
    std::size_t end_ring = 0;
    std::size_t feature = 0;
    const Json* properties = nullptr;
  };
  struct Line {
    std::vector<MapPoint> points;
    Labels labels;
  };

  [[noreturn]] void refuse_here(std::string_view fault) const {
    refuse(outline_.origin, "{}{}", feature_ > 0 ? fmt::format("in feature {}, ", feature_) : "", fault);
  }

  const Json& as_list(const Json& value, std::string_view what) const {
    if (!value.is_array()) refuse_here(fmt::format("a list of {} is missing", what));
    return value;
  }

  std::vector<MapPoint> points_of(const Json& positions) const {
    std::vector<MapPoint> points;
    for (const Json& position : as_list(positions, "positions")) {
      if (!position.is_array() || position.size() < 2 || !position[0].is_number() || !position[1].is_number())
        refuse_here(fmt::format("position {} of a line or ring is not [x, y]", points.size() + 1));
      points.push_back({position[0].get<double>(), position[1].get<double>()});
    }
    return points;
  }

  void add_ring(const std::vector<MapPoint>& points) {
    Outline::Ring& ring = outline_.rings.emplace_back();
    for (const MapPoint point : points) ring.push_back({.place = point});
  }

  void add_polygon(const Json& rings, const Labels& labels) {
    const std::size_t first = outline_.rings.size();
    for (const Json& ring : as_list(rings, "rings")) add_ring(points_of(ring));
    areas_.push_back({first, outline_.rings.size(), feature_, labels.properties});
  }

  Scatter::Polygon polygon_of(const Area& area) const {
    Scatter::Polygon polygon;
    for (std::size_t ring = area.first_ring; ring < area.end_ring; ++ring) {
      if (outline_.rings[ring].size() < 3) refuse_here("a ring has fewer than three points");
      polygon.emplace_back();
      for (const Outline::Vertex& vertex : outline_.rings[ring]) polygon.back().push_back(vertex.place);
    }
    return polygon;
  }

  void read_object(const Json& object, const Labels& labels) {
    const std::string type = lower_case(json_word(object, "type"));
    const Json& coordinates = json_member(object, "coordinates");
    if (type == "featurecollection") {
      for (const Json& feature : as_list(json_member(object, "features"), "features"))
        read_object(feature, {});
    } else if (type == "feature") {
      ++feature_;
      const Json& properties = json_member(object, "properties");
      if (const Json& geometry = json_member(object, "geometry"); !geometry.is_null())
        read_object(geometry,
                    {json_word(properties, "boundary"), json_word(properties, "name"), &properties});
    } else if (type == "geometrycollection") {
      for (const Json& part : as_list(json_member(object, "geometries"), "geometries"))
        read_object(part, labels);
    } else if (type == "polygon") {
      add_polygon(coordinates, labels);
    } else if (type == "multipolygon") {
      for (const Json& polygon : as_list(coordinates, "polygons")) add_polygon(polygon, labels);
    } else if (type == "linestring") {
      add_line(coordinates, labels);
    } else if (type == "multilinestring") {
      for (const Json& line : as_list(coordinates, "lines")) add_line(line, labels);
    } else if (type != "point" && type != "multipoint") {
      refuse_here(type.empty()
                      ? "this JSON is not GeoJSON: an object has no \"type\""
                      : fmt::format("'{}' is not a type of GeoJSON", excerpt(json_word(object, "type"))));
    }
  }

  void add_line(const Json& positions, const Labels& labels) {
    constexpr std::size_t longest_label = 256;
    if (std::max(labels.boundary.size(), labels.name.size()) > longest_label)
      refuse_here(fmt::format("a label is longer than the limit of {} bytes", longest_label));
    lines_.push_back({points_of(positions), labels});
  }

  void set_coordinates(std::string crs, Log& log) {
    bool could_be_degrees = true;
    for (const Outline::Ring& ring : outline_.rings) {
      for (const Outline::Vertex& vertex : ring)
        could_be_degrees =
            could_be_degrees && std::abs(vertex.place.x) <= 360 && std::abs(vertex.place.y) <= 90;
    }
    if (!could_be_degrees && is_geographic(crs)) {
      log.warn("{}the crs '{}' is ignored, as the numbers are too large for longitude and latitude",
               outline_.origin.prefix(), excerpt(crs));
      crs.clear();
    }
    // Small numbers in an unfamiliar system could be either.
    if (!could_be_degrees || crs.empty() || is_geographic(crs)) outline_.geographic = could_be_degrees;
    outline_.crs = std::move(crs);
  }

  Outline outline_;
  std::vector<Line> lines_;
  std::vector<Area> areas_;
  std::size_t feature_ = 0;
};

}  // namespace

Scatter parse_geojson_areas(const TextFile& file, std::string_view column, Log& log) {
  return GeoJsonReader(file.origin).read_areas(parse_json(file), column, log);
}

Outline parse_geojson(const TextFile& file, Log& log) {
  return GeoJsonReader(file.origin).read(parse_json(file), log);
}

}  // namespace thalweg
