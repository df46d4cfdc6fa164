// The values that describe a basin: a file's name, or the same written out.

#include <cmath>
#include <utility>

#include "case/build_basin.hpp"
#include "geometry/basin/coverage.hpp"
#include "io/basin/basin_files.hpp"
#include "io/case_file/node_reader.hpp"

namespace thalweg {
namespace {

class BasinValueReader : NodeReader {
 public:
  using NodeReader::NodeReader;

  Value read(const toml::node& node) const {
    switch (type()) {
      case OptionType::mesh:
        return std::make_shared<const BasinMesh>(node.is_table() ? mesh(node) : read_mesh(file(node), log_));
      case OptionType::outline:
        return std::make_shared<const Outline>(node.is_array() ? outline(node)
                                                               : read_outline(file(node), log_));
      case OptionType::raster:
        return std::make_shared<const Raster>(node.is_table() ? raster(node, "")
                                                              : read_raster(file(node), "bed", log_));
      case OptionType::rain:
      case OptionType::wind:
      case OptionType::pressure:
        return weather(node);
      default:
        if (node.is_number()) return number(node);
        if (node.is_table()) return areas(node);
        return node.is_array() ? scatter(node) : read_scatter(file(node), column(), log_);
    }
  }

 private:
  /// The heading of a scatter's values in a file: the last word of its key.
  std::string_view column() const {
    const std::string_view key = subject_.option().key;
    if (type() == OptionType::points) return "";
    return key == "basin.zones" ? "zone" : key.substr(key.rfind('.') + 1);
  }

  /// [x, y], and perhaps one thing more.
  MapPoint place(const toml::node& node) const {
    const toml::array& parts = array(node);
    if (parts.size() != 2 && parts.size() != 3) refuse_type(node);
    return {number(parts[0]), number(parts[1])};
  }

  Scatter::Data points(const toml::node& node) const {
    Scatter::Data data{.origin = origin(node)};
    for (const toml::node& entry : array(node)) {
      data.places.push_back(place(entry));
      if (array(entry).size() == 3) data.values.push_back(number(array(entry)[2]));
    }
    return data;
  }

  Scatter scatter(const toml::node& node) const { return Scatter::of(points(node)); }

  Outline outline(const toml::node& node) const {
    const auto vertex = [&](const toml::node& entry) {
      return Outline::Vertex{place(entry), array(entry).size() == 3 ? text(array(entry)[2]) : "",
                             origin(entry).line};
    };
    return {.rings = each(node, [&](const toml::node& ring) { return each(ring, vertex); }),
            .origin = origin(node)};
  }

  BasinMesh mesh(const toml::node& node) const {
    const toml::table& fields = table(node, "nodes faces", "");
    Scatter::Data nodes = points(fields.at("nodes"));
    BasinMesh result{
        .nodes = std::move(nodes.places), .bed = std::move(nodes.values), .origin = origin(node)};
    const auto corner = [&](const toml::node& entry) {
      const double index = number(entry);
      if (!(index >= 0 && index < most_mesh_nodes) || index != std::floor(index))
        refuse_at(entry, fmt::format("counts its nodes from 0, and has no node {}", index));
      return static_cast<NodeIndex>(index);
    };
    for (const toml::node& face : array(fields.at("faces"))) result.add_face(each(face, corner));
    return result;
  }

  Raster raster(const toml::node& node, std::string_view other_keys) const {
    const toml::table& fields = table(node, "corner cell_size columns values", other_keys);
    const toml::node& size = fields.at("cell_size");
    const MapPoint cell = size.is_array() ? place(size) : MapPoint{number(size), number(size)};
    std::vector<double> values = numbers(fields.at("values"));
    const double columns = number(fields.at("columns"));
    if (!(columns >= 1 && columns <= most_raster_cells) || columns != std::floor(columns))
      refuse_at(fields.at("columns"), fmt::format("cannot have {} columns", columns));
    const auto width = static_cast<std::size_t>(columns);
    const std::size_t rows = (values.size() + width - 1) / width;
    return {.grid = {place(fields.at("corner")), cell.x, cell.y, width, rows},
            .values = std::move(values),
            .origin = origin(node)};
  }

  /// A file or a raster, perhaps with a value for where it has none.
  Scatter areas(const toml::node& node) const {
    const toml::table& fields = *node.as_table();
    Scatter::Data data =
        fields.contains("file")
            ? *read_scatter(file(table(node, "file", "default").at("file")), column(), log_).data
            : data_of(std::make_shared<const Raster>(raster(node, "default")));
    if (const toml::node* elsewhere = fields.get("default")) {
      if (!data.places.empty())
        refuse_at(*elsewhere, "takes a default with a raster or polygons, but not with points");
      data.values.push_back(number(*elsewhere));
    }
    return Scatter::of(std::move(data));
  }

  Weather weather(const toml::node& node) const {
    if (node.is_string() || (node.is_table() && node.as_table()->contains("file"))) {
      const SeriesFile source = series_file(node);
      if (type() == OptionType::rain) return read_rain(source, log_);
      return type() == OptionType::wind ? read_wind(source, log_) : read_air_pressure(source, log_);
    }
    Series clock;
    std::vector<double> x;
    std::vector<double> y;
    std::vector<double> values;
    const std::size_t components = type() == OptionType::wind ? 2 : 1;
    if (node.is_table()) {
      const toml::table& fields = table(node, "x y values", "times");
      x = numbers(fields.at("x"));
      y = numbers(fields.at("y"));
      values = numbers(fields.at("values"));
      if (fields.contains("times")) {
        for (const toml::node& time : array(fields.at("times"))) add_x(clock, time);
      }
    } else if (node.is_array() && array(node).is_homogeneous(toml::node_type::array)) {
      for (const toml::node& entry : array(node)) {
        const toml::array& row = array(entry);
        if (row.size() != 1 + components) refuse_type(entry);
        add_x(clock, row[0]);
        for (std::size_t i = 1; i < row.size(); ++i) values.push_back(number(row[i]));
      }
    } else {
      values = node.is_array() ? numbers(node) : std::vector{number(node)};
      if (values.size() != components) refuse_type(node);
    }
    Weather result = weather_of(clock.x, x, y, values, components);
    result.clock.epoch = clock.epoch;
    result.clock.origin = origin(node);
    return result;
  }
};

}  // namespace

Value basin_value_from(const toml::node& node, const Subject& subject, Search search, Log& log) {
  return BasinValueReader(subject, search, log).read(node);
}

}  // namespace thalweg
