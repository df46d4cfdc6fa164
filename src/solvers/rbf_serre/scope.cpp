#include "solvers/rbf_serre/scope.hpp"

#include <algorithm>

namespace thalweg::rbf_serre {
namespace {

[[noreturn]] void decline(const Origin& origin, const std::string& what, std::string_view method) {
  fail(Status::unsupported, "{}rbf-serre cannot take {}: use solver.method = \"{}\"", origin.prefix(), what,
       method);
}

bool always(const Series& series, double value) {
  return std::ranges::all_of(series.y, [=](double y) { return y == value; });
}

}  // namespace

void check_scope(const Case& description) {
  constexpr std::string_view general = "semi-implicit";
  if (description.reaches.size() > 1) {
    const Reach& second = description.reaches[1];
    decline(second.origin, fmt::format("a second reach, '{}'", second.id), general);
  }
  const Reach& reach = description.reaches[0];
  if (reach.surveyed())
    decline(reach.origin, fmt::format("the surveyed sections of reach '{}'", reach.id), general);
  if (reach.from == reach.to)
    decline(reach.origin, fmt::format("the loop that reach '{}' makes", reach.id), general);
  if (reach.shape.side_slope.value_or(0) != 0)
    decline(reach.origin, fmt::format("the sloping sides of reach '{}'", reach.id), general);
  for (const Structure& structure : description.structures)
    decline(structure.origin, fmt::format("the structure '{}'", structure.id), general);
  for (const Lateral& lateral : description.laterals)
    decline(lateral.origin, fmt::format("the lateral '{}'", lateral.id), general);
  if (description.network.expansion_loss > 0 || description.network.contraction_loss > 0)
    decline(description.origin, "network.expansion_loss or network.contraction_loss", general);
  if (!always(reach.bed, reach.bed.at(0)))
    decline(reach.origin, fmt::format("the bed of reach '{}', which is not flat", reach.id), "green-naghdi");
  check_no_friction(reach);
  check_walls(description);
}

void check_walls(const Case& description) {
  for (const Boundary& boundary : description.boundaries) {
    const Boundary::Kind kind = boundary.kind();
    if (kind == Boundary::Kind::discharge && always(boundary.discharge, 0)) continue;
    const bool rated = kind == Boundary::Kind::rating || kind == Boundary::Kind::normal_depth;
    decline(boundary.origin, fmt::format("the open end at '{}', only walls (discharge = 0)", boundary.at),
            rated ? "semi-implicit" : "green-naghdi");
  }
}

void check_no_friction(const Reach& reach) {
  if (!always(reach.manning, 0))
    decline(reach.origin, fmt::format("the friction of reach '{}', only manning = 0", reach.id),
            "green-naghdi");
}

}  // namespace thalweg::rbf_serre
