#pragma once

#include <string>
#include <string_view>

namespace thalweg {

/// Where the values of a field stand. A `total` is one value for the whole model, and a `reach` is a row of a
/// table of reaches.
enum class Site { network, station, structure, boundary, lateral, total, basin, storage, link, reach };

enum class Quantity {
  water_level,
  depth,
  discharge,
  velocity,
  area,
  bed_level,
  refinement_level,
  mass,
  momentum,
  energy,
  velocity_x,
  velocity_y,
  setting,
  volume,
  max_water_level,
  max_depth,
  max_speed,
  arrival_time,
  flood_duration,
  inflow
};

/// A quantity at a site, such as `station.water_level`.
struct Field {
  Site site;
  Quantity quantity;

  std::string name() const;
  bool operator==(const Field&) const = default;
};

struct QuantityInfo {
  std::string_view name;
  std::string_view unit;  ///< as UDUNITS spells it
  std::string_view long_name;
  std::string_view standard_name;  ///< of the CF conventions; empty where they have none
};

std::string_view name_of(Site site);
const QuantityInfo& describe(Quantity quantity);

}  // namespace thalweg
