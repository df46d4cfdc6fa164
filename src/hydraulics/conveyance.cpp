#include "hydraulics/conveyance.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "numerics/cube_root.hpp"

namespace thalweg {
namespace {

/// Water that is held back keeps this share of its flow, so that a section never closes altogether.
constexpr double trickle = 1e-4;

/// The flowing water of strips that have one conveyance. With Horton and Einstein's composite n,
///   K = A^(5/3) / (sum of P n^1.5)^(2/3)
struct Panel {
  double area = 0;
  double perimeter = 0;
  double rough_perimeter = 0;

  void add(const Strip& strip, const WetPart& wet, double depth, double sinuosity) {
    const double moving = strip.moving_share(depth);
    const double share = moving + trickle * (1 - moving);
    const double roughness = strip.manning_factor * std::sqrt(sinuosity);
    area += share * wet.area - (1 - trickle) * moving * strip.stagnant_area;
    perimeter += share * wet.perimeter;
    rough_perimeter += share * wet.perimeter * roughness * std::sqrt(roughness);
  }
  double factor() const { return shape_factor(area, rough_perimeter); }
};

/// Sums K and K^2 / A over the parts;  beta = A sum(K^2 / A) / K^2.
class PartSum {
 public:
  void add(double area, double factor) {
    if (area <= 0) return;
    area_ += area;
    factor_ += factor;
    momentum_ += factor * factor / area;
  }
  Conveyance total() const { return {factor_, factor_ > 0 ? area_ * momentum_ / (factor_ * factor_) : 1}; }

 private:
  double area_ = 0;
  double factor_ = 0;
  double momentum_ = 0;
};

/// Debord's share c of the channel's conveyance that is left by the shear against the overbanks:
///   c0 = 0.9 (k_M / k_m)^(1/6),  r = R_M / R_m,  c = c0 from r = 0.3 on, and half a cosine from 1 before.
double debord_share(double overbank_ratio, double radius_ratio) {
  const double c0 = std::min(0.9 * std::cbrt(std::sqrt(overbank_ratio)), 1.0);
  if (radius_ratio >= 0.3) return c0;
  return 0.5 * ((1 - c0) * std::cos(std::numbers::pi * radius_ratio / 0.3) + 1 + c0);
}

}  // namespace

double shape_factor(double area, double perimeter) {
  if (area <= 0 || perimeter <= 0) return 0;
  return area * two_thirds_power(area / perimeter);
}

Conveyance conveyance_of(const SectionShape& shape, const WetParts& below, double depth,
                         const ConveyanceLaw& law) {
  PartSum sum;
  Panel panel;
  Panel channel;
  Panel banks;
  double stored = 0;
  double flowing = 0;
  for (std::size_t s = 0; s < shape.strips.size(); ++s) {
    const Strip& strip = shape.strips[s];
    const WetPart wet = below.part_at(s, depth);
    const double sinuosity = law.sinuosity.at(strip.side);
    stored += sinuosity * wet.area;
    panel.add(strip, wet, depth, sinuosity);
    if (law.kind == ConveyanceLaw::Kind::debord)
      (strip.side == Strip::channel ? channel : banks).add(strip, wet, depth, sinuosity);
    if (s + 1 < shape.strips.size() && shape.strips[s + 1].joins_last) continue;
    sum.add(panel.area, (strip.side == Strip::channel ? 1 : law.overbank_ratio) * panel.factor());
    flowing += panel.area;
    panel = {};
  }
  if (banks.area > 0 && banks.perimeter > 0 && channel.factor() > 0) {
    // K = c k_m A_m R_m^(2/3) + k_M sqrt(A_M^2 + A_m A_M (1 - c^2)) R_M^(2/3)
    const double c =
        debord_share(law.overbank_ratio, banks.area * channel.perimeter / (banks.perimeter * channel.area));
    sum = {};
    sum.add(channel.area, c * channel.factor());
    sum.add(banks.area,
            law.overbank_ratio * std::sqrt(1 + channel.area / banks.area * (1 - c * c)) * banks.factor());
  }
  Conveyance result = sum.total();
  if (stored > 0 && flowing > 0) result.flowing = flowing / stored;
  return result;
}

}  // namespace thalweg
