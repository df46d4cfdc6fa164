#pragma once

#include <functional>
#include <string_view>

namespace thalweg {

/// A radial function phi at one distance r.
struct Radial {
  double value = 0;
  double slope_over_r = 0;  ///< phi' / r: times an offset, it is the gradient
  double curvature = 0;     ///< phi''
};

/// One of the functions in Table 1 of Fabien (2014), of  s = shape r.
struct RadialKernel {
  std::string_view name;
  Radial (*of)(double s);
  int power = 0;  ///< of a polyharmonic kernel, r^power or r^power log r, which no shape changes; otherwise 0

  /// Refuses an unknown name.
  static const RadialKernel& named(std::string_view name);

  bool has_shape() const { return power == 0; }
  /// The degree of the polynomials that make interpolation unique; -1 if it needs none.
  int least_degree() const { return has_shape() ? -1 : power / 2; }
  Radial at(double r, double shape) const {
    const Radial unit = of(shape * r);
    return {unit.value, shape * shape * unit.slope_over_r, shape * shape * unit.curvature};
  }
};

/// The flattest shape whose `condition(shape)` is within `limit`, for points about `spacing` apart. Flatter
/// kernels are more accurate, until rounding takes over.
double flattest_shape(const std::function<double(double)>& condition, double limit, double spacing);

/// Bisects, by ratios, between a shape that `works` and one that does not. Returns the last that does.
double last_working_shape(const std::function<bool(double)>& works, double good, double bad);

}  // namespace thalweg
