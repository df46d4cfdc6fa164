#include "model/geometry_fingerprint.hpp"

#include <array>

#include "model/stored_hash.hpp"

namespace thalweg {
namespace {

double hash_of_links(const Topology& topology) {
  Checksum sum;
  for (const auto& [from, to] : topology.reach_nodes) {
    sum.add_word(from);
    sum.add_word(to);
  }
  for (const std::size_t node : topology.storage_node) sum.add_word(node);
  return stored_hash(sum);
}

/// Adds nothing for an open trapezoid, so that its stored states stay valid.
void add_if_given(Checksum& sum, const Shape& shape) {
  if (shape.type != "rectangle" && shape.type != "trapezoid") {
    for (const char letter : shape.type) sum.add_word(static_cast<unsigned char>(letter));
  }
  if (shape.height) sum.add(*shape.height);
  if (shape.barrels != 1) sum.add_word(static_cast<std::uint64_t>(shape.barrels));
  if (!shape.widths.given()) return;
  sum.add(shape.widths.x);
  sum.add(shape.widths.y);
}

/// Adds nothing for a plain section. Roughness is no part of the geometry.
void add_if_given(Checksum& sum, const Section& section) {
  for (const SectionFeature& feature : section.features) {
    sum.add_word(static_cast<std::uint64_t>(feature.kind));
    for (const double number : {feature.from, feature.to, feature.level}) sum.add(number);
  }
  if (!section.left_length && !section.right_length) return;
  sum.add(section.left_length.value_or(0));
  sum.add(section.right_length.value_or(0));
}

double hash_of_ground(const Case& description) {
  Checksum sum;
  sum.add_word(description.network.banks ? 1 : 0);
  for (const Reach& reach : description.reaches) {
    sum.add(reach.end());
    sum.add(reach.bed.x);
    sum.add(reach.bed.y);
    sum.add(reach.shape.width.value_or(0));
    sum.add(reach.shape.side_slope.value_or(0));
    add_if_given(sum, reach.shape);
    sum.add_word(reach.sections.size());
    for (const Section& section : reach.sections) {
      sum.add(section.chainage);
      add_if_given(sum, section);
      sum.add_word(section.points.size());
      for (const SurveyPoint& point : section.points) {
        sum.add(point.offset);
        sum.add(point.elevation);
        sum.add_word(point.channel ? 1 : 0);
      }
    }
  }
  for (const ReachColumn& column : reach_columns) {
    if (description.network.table && column.name != "manning")
      sum.add(*description.network.table.*column.values);
  }
  for (const Storage& storage : description.storages) {
    for (const Series* curve : {&storage.area, &storage.volume}) {
      sum.add(curve->x);
      sum.add(curve->y);
    }
  }
  return stored_hash(sum);
}

double hash_of_structures(const Case& description, const Topology& topology) {
  Checksum sum;
  for (std::size_t i = 0; i < description.structures.size(); ++i) {
    sum.add_word(topology.structure_reach[i]);
    sum.add(description.structures[i].chainage.value_or(0));
    for (const std::size_t node : topology.structure_nodes[i]) {
      if (node != Topology::none) sum.add_word(node);
    }
  }
  return stored_hash(sum);
}

double hash_of_points(const NetworkPoints& points) {
  Checksum sum;
  for (std::size_t reach = 0; reach < points.reaches(); ++reach) sum.add(points.along(reach));
  return stored_hash(sum);
}

double hash_of_mesh(const BasinLayout& basin) {
  Checksum sum;
  for (const MapPoint node : basin.mesh.nodes) {
    sum.add(node.x);
    sum.add(node.y);
  }
  for (const NodeIndex corner : basin.mesh.corners) sum.add_word(corner);
  return stored_hash(sum);
}

double hash_of_bed(const BasinLayout& basin) {
  Checksum sum;
  sum.add(basin.face_bed.empty() ? basin.mesh.bed : basin.face_bed);
  return stored_hash(sum);
}

}  // namespace

GeometryFingerprint::GeometryFingerprint(const Case& description, const Topology& topology,
                                         const NetworkPoints& points)
    : parts{hash_of_links(topology), hash_of_ground(description), hash_of_structures(description, topology),
            hash_of_points(points)} {
  if (topology.basin)
    parts.insert(parts.end(), {hash_of_mesh(*topology.basin), hash_of_bed(*topology.basin)});
}

std::uint64_t GeometryFingerprint::whole() const {
  Checksum sum;
  sum.add(parts);
  return sum.value();
}

std::string_view GeometryFingerprint::difference(std::span<const double> other_parts) const {
  constexpr auto words = std::to_array<std::string_view>({
      "its reaches or storages differ in number, in order or in how they join",
      "its storages, sections, shapes, lengths, beds or banks differ",
      "its structures stand elsewhere",
      "its grid differs, as with another spacing",
      "its basin has other points, as with another mesh, outline or spacing",
      "its basin has another bed",
  });
  for (std::size_t i = 0; i < parts.size() && i < other_parts.size(); ++i) {
    if (parts[i] != other_parts[i]) return words.at(i);
  }
  return "its fingerprint differs";
}

}  // namespace thalweg
