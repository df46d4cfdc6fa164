#include "solvers/rbf_serre/choose_derivative.hpp"

#include <algorithm>

#include "numerics/rbf/mirrored_derivative.hpp"

namespace thalweg::rbf_serre {
namespace {

/// The condition numbers to aim for, and to allow. Rounding spoils the shortest waves first, which a stencil
/// does not follow in any case.
struct Conditions {
  double chosen;
  double most;
};
constexpr Conditions global_conditions{1e8, 1e14};
constexpr Conditions local_conditions{1e14, 1e16};
constexpr double most_long_wave_error = 0.01;

struct Family {
  const RadialKernel& kernel;
  std::size_t cells;
  std::size_t stencil;
  double spacing;

  Conditions conditions() const { return stencil > 0 ? local_conditions : global_conditions; }
  MirroredDerivative with(double shape) const { return {kernel, shape * spacing, cells, stencil}; }
  double flattest(double limit) const {
    return flattest_shape([&](double shape) { return with(shape).condition; }, limit, spacing);
  }
};

/// A short stencil errs whatever the shape, so the error counts only beyond that of the
/// `best`.
void check_shape(const Family& family, double shape, double best, const Origin& origin) {
  const double allowed = most_long_wave_error + family.with(best).long_wave_error();
  const auto wide_enough = [&](double tried) { return family.with(tried).long_wave_error() <= allowed; };
  const double condition = family.with(shape).condition;
  const bool too_flat = shape < best && !(condition <= family.conditions().most);
  if (!too_flat && wide_enough(shape)) return;
  // The margins keep the ends of the range inside it when they are rounded.
  refuse(origin,
         "solver.shape = {} is too {}. At a spacing of {:.4g} m the {} kernel works from {:.3g} to {:.3g}; "
         "leave "
         "solver.shape out to get {:.3g}",
         shape,
         too_flat ? fmt::format("small: the condition number is {:.0e}, so rounding swamps the derivatives",
                                condition)
                  : "large: the kernels overlap too little, so waves would run at the wrong speed",
         family.spacing, family.kernel.name, 1.01 * family.flattest(family.conditions().most / 3),
         0.99 * last_working_shape(wide_enough, best, 100 / family.spacing), best);
}

}  // namespace

std::vector<double> choose_derivative(const Case& description, std::size_t cells, Log& log) {
  const Case::Solver& given = description.solver;
  if (given.stencil == 1)
    refuse(description.origin, "solver.stencil cannot be 1: give 3 or more points, or 0 for them all");
  const auto stencil = static_cast<std::size_t>(given.stencil > 0 ? given.stencil | 1 : 0);
  if (given.stencil > 0 && given.stencil % 2 == 0)
    log.warn("solver.stencil = {} has no middle point, so rbf-serre takes {}", given.stencil, stencil);
  const Family family{RadialKernel::named(given.kernel), cells, stencil,
                      description.reaches[0].end() / static_cast<double>(cells)};
  double shape = 1;
  if (family.kernel.has_shape()) {
    const double best = family.flattest(family.conditions().chosen);
    if (given.shape) check_shape(family, *given.shape, best, description.origin);
    shape = given.shape.value_or(best);
  } else if (given.shape) {
    log.warn("the {} kernel has no shape, so solver.shape is not used", given.kernel);
  }
  MirroredDerivative derivative = family.with(shape);
  if (family.kernel.has_shape())
    log.info("rbf-serre: {} points, shape {:.4g} /m, condition number {:.1e}", cells + 1, shape,
             derivative.condition);
  for (double& wavenumber : derivative.wavenumbers) wavenumber /= family.spacing;
  return std::move(derivative.wavenumbers);
}

}  // namespace thalweg::rbf_serre
