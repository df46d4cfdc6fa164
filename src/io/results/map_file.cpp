#include "io/results/map_file.hpp"

#include "core/error.hpp"

namespace thalweg {
namespace {

constexpr double not_yet_written = 9.969209968386869e36;  // NetCDF's usual fill value
constexpr std::string_view mesh_name = "mesh1d";          // QGIS skips a mesh named "network"
constexpr std::string_view node_coordinates = "mesh1d_node_x mesh1d_node_y";

int place_on_nodes(NetcdfFile& file, int variable) {
  file.set_attribute(variable, "mesh", mesh_name);
  file.set_attribute(variable, "location", "node");
  file.set_attribute(variable, "coordinates", node_coordinates);
  return variable;
}

int add_integers(NetcdfFile& file, const std::string& name, std::string_view long_name,
                 std::initializer_list<int> dimensions) {
  const int variable = file.add_variable(name, NetcdfFile::Type::integer, dimensions);
  file.set_attribute(variable, "long_name", long_name);
  return variable;
}

/// Defines the topology variable and its edges, and gives the latter.
int add_topology(NetcdfFile& file, std::size_t edges) {
  const int mesh = add_integers(file, std::string(mesh_name), "topology of the channel network", {});
  file.set_attribute(mesh, "cf_role", "mesh_topology");
  file.set_attribute(mesh, "topology_dimension", 1);
  file.set_attribute(mesh, "node_coordinates", node_coordinates);
  file.set_attribute(mesh, "edge_node_connectivity", "mesh1d_edge_nodes");
  const int ends = add_integers(file, "mesh1d_edge_nodes", "the two nodes of each edge",
                                {file.add_dimension("mesh1d_edge", edges), file.add_dimension("two", 2)});
  file.set_attribute(ends, "cf_role", "edge_node_connectivity");
  file.set_attribute(ends, "start_index", 0);
  return ends;
}

}  // namespace

MapFile::MapFile(const std::filesystem::path& path, const ResultHeader& header, const NetworkMap& map,
                 std::span<const double> bed, std::span<const Quantity> quantities)
    : RecordFile(path, header, "CF-1.11 UGRID-1.0") {
  const NetworkPoints& points = map.points;
  std::vector<int> edge_nodes;
  std::vector<int> node_reach;
  for (std::size_t r = 0; r < points.reaches(); ++r) {
    node_reach.resize(points.first[r + 1], static_cast<int>(r));
    for (std::size_t i = points.first[r] + 1; i < points.first[r + 1]; ++i) {
      edge_nodes.insert(edge_nodes.end(), {static_cast<int>(i - 1), static_cast<int>(i)});
    }
  }

  const int node = file_.add_dimension("mesh1d_node", points.size());
  const int edges = add_topology(file_, edge_nodes.size() / 2);
  const auto [x, y] = add_coordinates("mesh1d_node", node, map.layout);
  const int reach = file_.add_dimension("reach", points.reaches());
  const int id = add_texts("reach_id", reach, map.reach_ids);
  file_.set_attribute(id, "long_name", "reach");
  const int schematic =
      add_integers(file_, "reach_schematic", "1 if the reach's place on the map is made up", {reach});
  const int index =
      place_on_nodes(file_, add_integers(file_, "reach_index", "index of the reach, from 0", {node}));
  const int chainage = place_on_nodes(file_, add_chainage("chainage", node));
  const int bed_level = place_on_nodes(file_, add_quantity("bed_level", Quantity::bed_level, {node}));
  for (const Quantity quantity : quantities)
    place_on_nodes(file_, add_recorded(quantity, node, points.size()));
  for (const Quantity quantity : quantities) {
    const QuantityInfo& info = describe(quantity);
    // With no standard name, which QGIS would merge with the quantity itself.
    const int maximum = file_.add_variable(fmt::format("max_{}", info.name), NetcdfFile::Type::real, {node});
    file_.set_attribute(maximum, "long_name", fmt::format("maximum {}", info.long_name));
    file_.set_attribute(maximum, "units", info.unit);
    file_.set_attribute(maximum, "_FillValue", not_yet_written);
    maxima_.push_back(place_on_nodes(file_, maximum));
  }
  file_.end_definitions();

  file_.write(edges, edge_nodes);
  file_.write(x, map.layout.x);
  file_.write(y, map.layout.y);
  file_.write_texts(id, map.reach_ids);
  file_.write(schematic, std::vector<int>(map.layout.schematic.begin(), map.layout.schematic.end()));
  file_.write(index, node_reach);
  file_.write(chainage, points.chainage);
  file_.write(bed_level, bed);
  file_.sync();
}

void MapFile::write_maxima(FieldValues maxima) {
  if (maxima.size() != maxima_.size()) fail(Status::internal, "the maxima do not fit the map file");
  for (std::size_t i = 0; i < maxima_.size(); ++i) file_.write(maxima_[i], maxima[i]);
  file_.sync();
}

}  // namespace thalweg
