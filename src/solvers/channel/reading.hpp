#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "core/field.hpp"
#include "solvers/channel/channel.hpp"

namespace thalweg {

/// The water at one place in a channel.
struct Reading {
  double bed = 0;
  double level = 0;
  double area = 0;
  double discharge = 0;

  bool wet() const { return level - bed > dry_depth; }

  /// A dry place reports its bed as its level.
  double value(Quantity quantity) const {
    switch (quantity) {
      case Quantity::water_level:
        return wet() ? level : bed;
      case Quantity::depth:
        return wet() ? level - bed : 0;
      case Quantity::discharge:
        return discharge;
      case Quantity::velocity:
        return wet() && area > 0 ? discharge / area : 0;
      case Quantity::area:
        return wet() ? area : 0;
      default:
        return bed;
    }
  }
};

/// Linear between two points, except that water does not climb a dry shore.
inline Reading between(const Reading& a, const Reading& b, double share) {
  Reading mixed{std::lerp(a.bed, b.bed, share), std::lerp(a.level, b.level, share),
                std::lerp(a.area, b.area, share), std::lerp(a.discharge, b.discharge, share)};
  if (a.wet() != b.wet())
    mixed.level = std::min(mixed.level, std::max(a.wet() ? a.level : b.level, mixed.bed));
  return mixed;
}

/// The fields that every method for channels gives.
inline constexpr auto channel_fields = std::to_array<Field>({
    {Site::network, Quantity::water_level},
    {Site::network, Quantity::depth},
    {Site::network, Quantity::discharge},
    {Site::network, Quantity::velocity},
    {Site::network, Quantity::area},
    {Site::network, Quantity::bed_level},
    {Site::station, Quantity::water_level},
    {Site::station, Quantity::depth},
    {Site::station, Quantity::discharge},
    {Site::station, Quantity::velocity},
    {Site::station, Quantity::area},
    {Site::station, Quantity::bed_level},
    {Site::structure, Quantity::discharge},
    {Site::boundary, Quantity::discharge},

});

}  // namespace thalweg
