#include "solvers/basin/bed_friction.hpp"

#include <algorithm>

#include "case/parameters.hpp"
#include "geometry/basin/plane.hpp"

namespace thalweg {
namespace {

bool acts_on_basin(const Parameter& parameter) {
  return std::ranges::any_of(parameter.keys,
                             [](const std::string& key) { return key.starts_with("basin."); });
}

bool lies_in(std::span<const MapPoint> polygon, MapPoint place) {
  bool inside = false;
  for (std::size_t k = 0; k < polygon.size(); ++k)
    inside = inside != plane::Segment{polygon[k], polygon[(k + 1) % polygon.size()]}.passes_east_of(place);
  return inside;
}

std::vector<double> sample_varied(const Case& description, const BasinLayout& layout, const Scatter& given,
                                  std::span<const MapPoint> places) {
  std::vector<double> values = layout.sample(given, places);
  for (const Parameter& parameter : description.parameters) {
    if (!acts_on_basin(parameter)) continue;
    bool used = false;
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (!parameter.area.empty() && !lies_in(parameter.area, layout.projection.to_user(places[i]))) continue;
      values[i] = std::max(varied(parameter, parameter.value.at(0), values[i]), 0.0);
      used = true;
    }
    if (!used) refuse(parameter.origin, "the area of parameter '{}' holds none of the basin", parameter.id);
  }
  return values;
}

}  // namespace

BedFriction::BedFriction(const Case& description, const BasinLayout& layout, std::span<const MapPoint> places)
    : made_with_(parameter_values(description)) {
  constexpr double least_chezy = 1e-3;
  const Basin& basin = description.basin;
  const double gravity = description.physics.gravity;
  const auto sample = [&](const Scatter& given) { return sample_varied(description, layout, given, places); };
  if (basin.manning.given()) {
    law = Law::manning;
    coefficient = sample(basin.manning);
    for (double& n : coefficient) n *= gravity * n;
  } else if (basin.chezy.given()) {
    law = Law::quadratic;
    coefficient = sample(basin.chezy);
    for (double& c : coefficient) c = gravity / std::max(c * c, least_chezy * least_chezy);
  } else if (basin.drag.given()) {
    law = Law::quadratic;
    coefficient = sample(basin.drag);
  } else if (basin.linear_friction.given()) {
    coefficient = sample(basin.linear_friction);
  } else {
    coefficient.resize(places.size());
  }
}

std::vector<double> BedFriction::parameter_values(const Case& description) {
  std::vector<double> values;
  for (const Parameter& parameter : description.parameters) {
    if (acts_on_basin(parameter)) values.push_back(parameter.value.at(0));
  }
  return values;
}

}  // namespace thalweg
