#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/basin/plane.hpp"
#include "io/text/json_library.hpp"
#include "report/parts.hpp"

namespace thalweg::report {
namespace {

constexpr double most_pixels = 160'000;
constexpr std::size_t most_basin_times = 13;
constexpr std::size_t most_marked_stations = 200;
/// A pixel is a letter: the first where there is no value, and the others from the least to the greatest.
constexpr std::string_view shades = "-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/// Which face or node each pixel shows, row by row from the north-west.
class Pixels {
 public:
  Pixels(const ResultFile& map, bool on_faces) {
    const std::vector<double> x = map.whole("mesh2d_node_x");
    const std::vector<double> y = map.whole("mesh2d_node_y");
    map.require(!x.empty() && x.size() == y.size());
    for (std::size_t i = 0; i < x.size(); ++i) box_.add({{x[i], y[i]}, {x[i], y[i]}});
    const bool degrees = map.axis_of(map.required("mesh2d_node_x", 1)) == CfFile::Axis::longitude;
    const double squeeze = degrees ? std::cos((box_.low.y + box_.high.y) * std::numbers::pi / 360) : 1;
    const double shape = squeeze * (box_.high.x - box_.low.x) / (box_.high.y - box_.low.y);
    map.require(shape > 0 && std::isfinite(shape));
    const double aspect = std::clamp(shape, 1.0 / 20, 20.0);
    columns = static_cast<std::size_t>(std::sqrt(most_pixels * aspect));
    rows = static_cast<std::size_t>(std::sqrt(most_pixels / aspect));
    shown.assign(columns * rows, std::numeric_limits<std::size_t>::max());

    const CfFile::Variable& faces = map.required("mesh2d_face_nodes", 2);
    const std::vector<double> corners = map.values(faces);
    const std::size_t width = faces.dimensions[1].size;
    std::vector<Corner> polygon;
    for (std::size_t face = 0; face < faces.dimensions[0].size; ++face) {
      polygon.clear();
      for (const double node : std::span(corners).subspan(face * width, width)) {
        if (!(node >= 0 && node < static_cast<double>(x.size()))) continue;
        const auto index = static_cast<std::size_t>(node);
        polygon.push_back({place_of({x[index], y[index]}), on_faces ? face : index});
      }
      paint(polygon);
    }
  }

  MapPoint place_of(MapPoint user) const {
    return {(user.x - box_.low.x) / (box_.high.x - box_.low.x) * static_cast<double>(columns),
            (box_.high.y - user.y) / (box_.high.y - box_.low.y) * static_cast<double>(rows)};
  }

  std::size_t columns = 0;
  std::size_t rows = 0;
  std::vector<std::size_t> shown;

 private:
  struct Corner {
    MapPoint place;
    std::size_t index;
  };

  void paint(std::span<const Corner> polygon) {
    plane::Box box;
    for (const Corner& corner : polygon) box.add({corner.place, corner.place});
    if (polygon.size() < 3 || !std::isfinite(box.low.x + box.low.y)) return;
    for (auto row = static_cast<std::size_t>(box.low.y); row < rows && static_cast<double>(row) <= box.high.y;
         ++row) {
      for (auto column = static_cast<std::size_t>(box.low.x);
           column < columns && static_cast<double>(column) <= box.high.x; ++column) {
        const MapPoint centre{static_cast<double>(column) + 0.5, static_cast<double>(row) + 0.5};
        bool inside = false;
        for (std::size_t k = 0; k < polygon.size(); ++k)
          inside = inside !=
                   plane::Segment{polygon[k].place, polygon[(k + 1) % polygon.size()].place}.passes_east_of(
                       centre);
        if (inside)
          shown[row * columns + column] = std::ranges::min(polygon, {}, [&](const Corner& corner) {
                                            return plane::distance(corner.place, centre);
                                          }).index;
      }
    }
  }

  plane::Box box_;
};

/// Pictures on one scale.
Json layer_of(std::string_view name, std::string_view unit, const std::vector<std::vector<double>>& frames) {
  double least = plane::infinity;
  double most = -plane::infinity;
  for (const std::vector<double>& frame : frames) {
    for (const double value : frame) {
      least = std::fmin(least, value);
      most = std::fmax(most, value);
    }
  }
  if (!std::isfinite(most - least)) least = most = 0;
  const double scale = most > least ? static_cast<double>(shades.size() - 2) / (most - least) : 0;
  Json pictures = Json::array();
  for (const std::vector<double>& frame : frames) {
    std::string letters;
    for (const double value : frame)
      letters +=
          shades[std::isfinite(value) ? 1 + static_cast<std::size_t>(std::lround((value - least) * scale))
                                      : 0];
    pictures.push_back(std::move(letters));
  }
  return {{"name", name}, {"unit", unit}, {"least", least}, {"most", most}, {"pictures", pictures}};
}

Json stations_on(const Pixels& pixels, const ResultFile& stations) {
  Json list = Json::array();
  if (stations.find("station_id") == nullptr) return list;
  const std::vector<std::string> ids = stations.names("station_id");
  const std::vector<double> x = stations.whole("station_x");
  const std::vector<double> y = stations.whole("station_y");
  stations.require(x.size() == ids.size() && y.size() == ids.size());
  for (std::size_t s = 0; s < std::min(ids.size(), most_marked_stations); ++s) {
    const MapPoint place = pixels.place_of({x[s], y[s]});
    list.push_back({{"id", ids[s]}, {"x", place.x}, {"y", place.y}});
  }
  return list;
}

}  // namespace

Json basin_picture(const ResultFile& map, const ResultFile& stations) {
  if (map.find("mesh2d") == nullptr) return {};
  const std::string prefix = map.find("mesh1d") != nullptr ? "basin_" : "";
  const bool on_faces = map.find("mesh2d_face_x") != nullptr;
  const Pixels pixels(map, on_faces);
  const auto whole = [&](const char* name) { return pick(map.whole(prefix + name), pixels.shown); };
  const auto where_wet = [](std::vector<double> values, std::span<const double> depths) {
    constexpr double film = 0.005;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!(depths[i] > film)) values[i] = std::nan("");
    }
    return values;
  };

  const std::vector<double> deepest = whole("max_depth");
  Json layers{layer_of("Greatest depth", "m", {where_wet(deepest, deepest)}),
              layer_of("Highest level", "m", {where_wet(whole("max_water_level"), deepest)})};
  if (on_faces) layers.push_back(layer_of("Greatest speed", "m/s", {where_wet(whole("max_speed"), deepest)}));
  const std::vector<double> times = map.whole("time");
  const std::vector<std::size_t> records = spread_over(times.size(), most_basin_times);
  std::vector<std::vector<double>> frames;
  for (const std::size_t record : records) {
    const auto now = [&](const char* name) {
      return pick(map.slice(prefix + name, 2, 0, record), pixels.shown);
    };
    frames.push_back(where_wet(now(on_faces ? "depth" : "water_level"), now("depth")));
  }
  layers.push_back(layer_of(on_faces ? "Depth" : "Level", "m", frames));
  return {{"columns", pixels.columns},
          {"rows", pixels.rows},
          {"shades", shades},
          {"time", pick(times, records)},
          {"ground", layer_of("Ground", "m", {whole("bed_level")})},
          {"layers", layers},
          {"stations", stations_on(pixels, stations)}};
}

}  // namespace thalweg::report
