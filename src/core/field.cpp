#include "core/field.hpp"

#include <fmt/core.h>

#include <array>

namespace thalweg {
namespace {

constexpr auto sites = std::to_array<std::string_view>(
    {"network", "station", "structure", "boundary", "lateral", "total", "basin", "storage", "link", "reach"});

constexpr auto quantities = std::to_array<QuantityInfo>({
    {"water_level", "m", "water level", "water_surface_height_above_reference_datum"},
    {"depth", "m", "water depth", "sea_floor_depth_below_sea_surface"},
    {"discharge", "m3 s-1", "discharge", "water_volume_transport_in_river_channel"},
    {"velocity", "m s-1", "mean velocity along the reach", ""},
    {"area", "m2", "wetted area", ""},
    {"bed_level", "m", "bed level", "altitude"},
    {"refinement_level", "1", "times that the base cell has been halved", ""},
    {"mass", "m3", "mass of the water over its density", ""},
    {"momentum", "m4 s-1", "momentum along the reach over the density", ""},
    {"energy", "m5 s-2", "energy above that of still water, over the density", ""},
    {"velocity_x", "m s-1", "velocity, x-component", "sea_water_x_velocity"},
    {"velocity_y", "m s-1", "velocity, y-component", "sea_water_y_velocity"},
    {"setting", "1", "how far a structure is open, or how fast it runs", ""},
    {"volume", "m3", "volume of water", ""},
    {"max_water_level", "m", "maximum water level", ""},
    {"max_depth", "m", "maximum water depth", ""},
    {"max_speed", "m s-1", "maximum speed", ""},
    {"arrival_time", "s", "time at which it was first flooded; -1 if it has not been", ""},
    {"flood_duration", "s", "time for which it has been flooded", ""},
    {"inflow", "m3 s-1", "inflow from the host, beside any that the case gives", ""},
});

}  // namespace

std::string Field::name() const { return fmt::format("{}.{}", name_of(site), describe(quantity).name); }

std::string_view name_of(Site site) { return sites.at(static_cast<std::size_t>(site)); }

const QuantityInfo& describe(Quantity quantity) { return quantities.at(static_cast<std::size_t>(quantity)); }

}  // namespace thalweg
