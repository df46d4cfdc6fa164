#include "case/check_reach.hpp"

#include <algorithm>
#include <cmath>

#include "case/check_basin.hpp"
#include "case/items.hpp"
#include "hydraulics/shape.hpp"

namespace thalweg {
namespace {

const Origin& source_of(const Series& series, const Reach& reach) {
  return series.origin.file ? series.origin : reach.origin;
}

void check_surveyed(const Reach& reach) {
  if (reach.length || reach.bed.given() || !reach.shape.type.empty() || reach.shape.width ||
      reach.shape.side_slope || reach.shape.height || reach.shape.widths.given() ||
      reach.shape.barrels != 1) {
    refuse(reach.origin,
           "reach '{}' is both surveyed and prismatic: it has sections, so it takes no length, bed or shape",
           reach.id);
  }
  if (reach.sections.size() < 2) {
    refuse(reach.sections.front().origin, "reach '{}' has one section, and needs at least two", reach.id);
  }
}

void check_prismatic(const Reach& reach) {
  const Shape& shape = reach.shape;
  const auto require = [&](bool given, std::string_view key) {
    if (!given)
      refuse(reach.origin, "reach '{}' has no sections, so it is prismatic and needs '{}'", reach.id, key);
  };
  require(reach.length.has_value(), "length");
  require(reach.bed.given(), "bed");
  require(!shape.type.empty(), "shape.type");
  check_shape(shape, fmt::format("reach '{}'", reach.id), reach.origin);
  check_profile(reach, reach.bed, "bed");
}

void check_zones(const Reach& reach, const Series& zones, std::string_view key) {
  if (zones.x.empty()) return;
  if (!zones.covers(reach.start(), zones.x.front())) {
    refuse(source_of(zones, reach), "reach '{}' starts at chainage {}, but its first zone of {} begins at {}",
           reach.id, reach.start(), key, zones.x.front());
  }
  if (zones.x.back() > reach.end() && !lies_on(reach, zones.x.back())) {
    refuse(source_of(zones, reach), "reach '{}' ends at chainage {}, but a zone of {} begins at {}", reach.id,
           reach.end(), key, zones.x.back());
  }
}

/// A part with no friction would have infinite conveyance, and take all the flow from the other.
void check_friction_alike(const Reach& reach) {
  const auto check_at = [&](double chainage) {
    const double channel = reach.manning.zone_at(chainage);
    const double overbank = reach.overbank_manning.zone_at(chainage);
    if ((channel == 0) == (overbank == 0)) return;
    refuse(source_of(reach.manning, reach),
           "reach '{}': from chainage {}, Manning's n is {} in the channel and {} on the "
           "overbanks; both or neither must be zero",
           reach.id, chainage, channel, overbank);
  };
  check_at(reach.start());
  for (const Series* zones : {&reach.manning, &reach.overbank_manning}) {
    for (const double chainage : zones->x) check_at(std::max(chainage, reach.start()));
  }
}

void check_friction_at_end(const Case& description, const Reach& reach, const std::string& node,
                           double chainage) {
  const auto item = find_item(description, Scope::boundary, node);
  if (!item) return;
  const Boundary& boundary = description.boundaries[*item];
  if (boundary.normal_depth && reach.manning.zone_at(chainage) == 0) {
    refuse(boundary.origin,
           "boundary '{}': normal_depth needs friction, but Manning's n is 0 there on reach '{}'", node,
           reach.id);
  }
}

}  // namespace

void check_geometry(const Reach& reach) {
  reach.surveyed() ? check_surveyed(reach) : check_prismatic(reach);
  check_zones(reach, reach.expansion_loss, "expansion_loss");
  check_zones(reach, reach.contraction_loss, "contraction_loss");
}

void check_method_takes(const Case& description, const Reach& reach) {
  const std::string& method = description.solver.method;
  if (methods_at_work(description).front() == "semi-implicit") return;
  const auto decline = [&](const Origin& origin, std::string_view what) {
    fail(Status::unsupported, "{}{} cannot take {} of reach '{}': use solver.method = \"semi-implicit\"",
         origin.prefix(), method, what, reach.id);
  };
  if (crown_of(reach.shape)) decline(reach.origin, "the closed shape");
  if (method != "beam-warming" && !reach.surveyed()) {
    if (reach.shape.type != "rectangle" && reach.shape.type != "trapezoid")
      decline(reach.origin, fmt::format("the {} shape", reach.shape.type));
    if (reach.shape.barrels > 1) decline(reach.origin, "the barrels");
  }
  for (const Section& section : reach.sections) {
    if (section.left_length || section.right_length) decline(section.origin, "the overbank lengths");
    for (const SectionFeature& feature : section.features) {
      if (feature.kind == SectionFeature::Kind::ineffective || feature.kind == SectionFeature::Kind::stagnant)
        decline(section.origin, fmt::format("the {} areas", name_of(feature.kind)));
    }
  }
}

void check_roughness(const Case& description, const Reach& reach) {
  if (!reach.manning.given()) {
    refuse(reach.origin, "reach '{}' has no roughness: give it 'manning', or rows in network.roughness",
           reach.id);
  }
  check_zones(reach, reach.manning, "manning");
  check_zones(reach, reach.overbank_manning, "overbank_manning");
  if (reach.surveyed() && reach.overbank_manning.given()) check_friction_alike(reach);
  check_friction_at_end(description, reach, reach.from, reach.start());
  check_friction_at_end(description, reach, reach.to, std::nextafter(reach.end(), reach.start()));
}

void check_profile(const Reach& reach, const Series& profile, std::string_view key) {
  if (!profile.given() || profile.covers(reach.start(), reach.end())) return;
  refuse(source_of(profile, reach),
         "{} does not cover reach '{}': it runs from chainage {} to {}, and the reach from {} to {}", key,
         reach.id, profile.x.front(), profile.x.back(), reach.start(), reach.end());
}

bool lies_on(const Reach& reach, double chainage) {
  const double rounding = 1e-12 * std::max(std::abs(reach.start()), std::abs(reach.end()));
  return chainage >= reach.start() - rounding && chainage <= reach.end() + rounding;
}

}  // namespace thalweg
