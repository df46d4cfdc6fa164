#include "hydraulics/conveyance.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace thalweg {
namespace {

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
  const double root = std::cbrt(area / perimeter);
  return area * root * root;
}

Conveyance conveyance_of(const WetParts& section, const ConveyanceLaw& law) {
  const auto& [channel, left, right] = section.parts;
  const double channel_factor = shape_factor(channel.area, channel.perimeter);
  const double area = left.area + right.area;
  const double perimeter = left.perimeter + right.perimeter;
  PartSum sum;
  if (law.kind == ConveyanceLaw::Kind::debord && area > 0 && perimeter > 0 && channel_factor > 0) {
    // K = c k_m A_m R_m^(2/3) + k_M sqrt(A_M^2 + A_m A_M (1 - c^2)) R_M^(2/3)
    const double c = debord_share(law.overbank_ratio, area * channel.perimeter / (perimeter * channel.area));
    sum.add(channel.area, c * channel_factor);
    sum.add(area, law.overbank_ratio * std::sqrt(1 + channel.area / area * (1 - c * c)) *
                      shape_factor(area, perimeter));
  } else {
    sum.add(channel.area, channel_factor);
    for (const WetPart& bank : {left, right}) {
      sum.add(bank.area, law.overbank_ratio * shape_factor(bank.area, bank.perimeter));
    }
  }
  return sum.total();
}

}  // namespace thalweg
