#include "io/results/map_file.hpp"

#include <algorithm>

#include "core/error.hpp"

namespace thalweg {
namespace {

constexpr int no_corner = -1;

std::string coordinates_of(const std::string& mesh, std::string_view kind) {
  return fmt::format("{0}_{1}_x {0}_{1}_y", mesh, kind);
}

/// The x and the y, as the user gives them, of places in metres.
std::array<std::vector<double>, 2> user_coordinates(const BasinLayout& basin,
                                                    std::span<const MapPoint> places) {
  std::array<std::vector<double>, 2> axes;
  for (std::vector<double>& axis : axes) axis.reserve(places.size());
  for (const MapPoint metres : places) {
    const MapPoint place = basin.projection.to_user(metres);
    axes[0].push_back(place.x);
    axes[1].push_back(place.y);
  }
  return axes;
}

}  // namespace

MapFile::MapFile(const std::filesystem::path& path, const ResultHeader& header,
                 std::span<const MapPart> parts)
    : RecordFile(path, header, "CF-1.11 UGRID-1.0") {
  std::vector<Filling> fillings;
  for (const MapPart& part : parts)
    fillings.push_back(part.network != nullptr ? add_network(part)
                                               : add_basin(part, parts.size() > 1 ? "basin_" : ""));
  file_.end_definitions();
  for (const Filling& fill : fillings) fill();
  begin_records();
}

int MapFile::add_integers(const std::string& name, std::string_view long_name,
                          std::initializer_list<int> dimensions) {
  const int variable = file_.add_variable(name, NetcdfFile::Type::integer, dimensions);
  file_.set_attribute(variable, "long_name", long_name);
  return variable;
}

int MapFile::add_topology(const std::string& mesh, std::string_view long_name, int dimensions) {
  const int variable = add_integers(mesh, long_name, {});
  file_.set_attribute(variable, "cf_role", "mesh_topology");
  file_.set_attribute(variable, "topology_dimension", dimensions);
  file_.set_attribute(variable, "node_coordinates", coordinates_of(mesh, "node"));
  return variable;
}

int MapFile::place_on(const Location& location, int variable) {
  file_.set_attribute(variable, "mesh", location.mesh);
  file_.set_attribute(variable, "location", location.kind);
  file_.set_attribute(variable, "coordinates", coordinates_of(location.mesh, location.kind));
  return variable;
}

int MapFile::add_values(const MapPart& part, const Location& location) {
  const int bed = place_on(
      location, add_quantity(location.prefix + "bed_level", Quantity::bed_level, {location.dimension}));
  for (const Quantity quantity : part.quantities)
    place_on(location, add_recorded(quantity, location.dimension, location.prefix));
  const bool own = !part.extremes.empty();
  for (const Quantity quantity : own ? part.extremes : part.quantities) {
    const QuantityInfo& info = describe(quantity);
    // With no standard name, which QGIS would merge with the quantity itself. The maxima of two components
    // come at different times, so it must not pair them as a vector either.
    const bool component = info.long_name.ends_with("-component");
    const int maximum =
        add_numbers(fmt::format("{}{}{}", location.prefix, own ? "" : "max_", info.name),
                    fmt::format("{}{}", own ? "" : "maximum ", component ? info.name : info.long_name),
                    info.unit, {location.dimension});
    maxima_.push_back(place_on(location, maximum));
  }
  return bed;
}

MapFile::Filling MapFile::add_network(const MapPart& part) {
  const NetworkMap& map = *part.network;
  const NetworkPoints& points = map.points;
  std::vector<int> edge_nodes;
  std::vector<int> node_reach;
  for (std::size_t r = 0; r < points.reaches(); ++r) {
    node_reach.resize(points.first[r + 1], static_cast<int>(r));
    for (std::size_t i = points.first[r] + 1; i < points.first[r + 1]; ++i) {
      edge_nodes.insert(edge_nodes.end(), {static_cast<int>(i - 1), static_cast<int>(i)});
    }
  }

  // QGIS skips a mesh named "network".
  const Location nodes{"mesh1d", "node", file_.add_dimension("mesh1d_node", points.size())};
  file_.set_attribute(add_topology(nodes.mesh, "topology of the channel network", 1),
                      "edge_node_connectivity", "mesh1d_edge_nodes");
  const int edges = add_integers(
      "mesh1d_edge_nodes", "the two nodes of each edge",
      {file_.add_dimension("mesh1d_edge", edge_nodes.size() / 2), file_.add_dimension("two", 2)});
  file_.set_attribute(edges, "cf_role", "edge_node_connectivity");
  file_.set_attribute(edges, "start_index", 0);
  const std::array<int, 2> place = add_coordinates("mesh1d_node", nodes.dimension, map.layout.schematic);
  const int reach = file_.add_dimension("reach", points.reaches());
  const int id = add_texts("reach_id", reach, map.reach_ids);
  file_.set_attribute(id, "long_name", "reach");
  const int schematic =
      add_integers("reach_schematic", "1 if the reach's place on the map is made up", {reach});
  const int index =
      place_on(nodes, add_integers("reach_index", "index of the reach, from 0", {nodes.dimension}));
  const int chainage = place_on(nodes, add_chainage("chainage", nodes.dimension));
  const int bed = add_values(part, nodes);
  const std::array banks{
      place_on(nodes, add_numbers("left_bank_level", "level of the left bank", "m", {nodes.dimension})),
      place_on(nodes, add_numbers("right_bank_level", "level of the right bank", "m", {nodes.dimension}))};

  return [=, this, &map, &part] {
    file_.write(edges, edge_nodes);
    file_.write(place[0], map.layout.x);
    file_.write(place[1], map.layout.y);
    file_.write_texts(id, map.reach_ids);
    file_.write(schematic, std::vector<int>(map.layout.schematic.begin(), map.layout.schematic.end()));
    file_.write(index, node_reach);
    file_.write(chainage, map.points.chainage);
    for (std::size_t side = 0; side < banks.size(); ++side) {
      if (!part.banks[side].empty()) file_.write(banks[side], part.banks[side]);
    }
    file_.write(bed, part.bed);
  };
}

MapFile::Filling MapFile::add_basin(const MapPart& part, const std::string& prefix) {
  const BasinMesh& mesh = part.basin->mesh;
  std::size_t width = 0;
  for (std::size_t f = 0; f < mesh.faces(); ++f) width = std::max(width, mesh.face(f).size());

  const Location nodes{"mesh2d", "node", file_.add_dimension("mesh2d_node", mesh.nodes.size()), prefix};
  const Location cells{"mesh2d", "face", file_.add_dimension("mesh2d_face", mesh.faces()), prefix};
  const int topology = add_topology(nodes.mesh, "topology of the basin", 2);
  file_.set_attribute(topology, "face_node_connectivity", "mesh2d_face_nodes");
  file_.set_attribute(topology, "face_dimension", "mesh2d_face");
  const int faces = add_integers("mesh2d_face_nodes", "the nodes of each face, anticlockwise",
                                 {cells.dimension, file_.add_dimension("mesh2d_corner", width)});
  file_.set_attribute(faces, "cf_role", "face_node_connectivity");
  file_.set_attribute(faces, "start_index", 0);
  file_.set_attribute(faces, "_FillValue", no_corner);
  const std::array<int, 2> place = add_coordinates("mesh2d_node", nodes.dimension, {false});
  std::array<int, 2> centre{};
  int node_bed = 0;
  if (!part.faces.empty()) {
    file_.set_attribute(topology, "face_coordinates", coordinates_of(cells.mesh, cells.kind));
    centre = add_coordinates("mesh2d_face", cells.dimension, {false});
    node_bed = place_on(nodes, add_quantity("mesh2d_node_z", Quantity::bed_level, {nodes.dimension}));
  }
  const int bed = add_values(part, part.faces.empty() ? nodes : cells);

  return [=, this, &mesh, &part] {
    std::vector<int> corners(mesh.faces() * width, no_corner);
    for (std::size_t f = 0; f < mesh.faces(); ++f) std::ranges::copy(mesh.face(f), &corners[f * width]);
    file_.write(faces, corners);
    const auto write_places = [&](std::array<int, 2> variables, std::span<const MapPoint> places) {
      const auto [x, y] = user_coordinates(*part.basin, places);
      file_.write(variables[0], x);
      file_.write(variables[1], y);
    };
    write_places(place, mesh.nodes);
    if (!part.faces.empty()) {
      write_places(centre, part.faces);
      file_.write(node_bed, mesh.bed);
    }
    file_.write(bed, part.bed);
  };
}

void MapFile::write_maxima(const FieldValues& maxima) {
  rewrite_fixed(maxima_, maxima);
  sync();
}

}  // namespace thalweg
