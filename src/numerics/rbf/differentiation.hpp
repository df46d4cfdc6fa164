#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "numerics/dense/dense.hpp"
#include "numerics/rbf/radial_kernel.hpp"

namespace thalweg {

/// In one dimension, y is 0.
struct Centre {
  double x = 0;
  double y = 0;
};

/// How many times to differentiate along each axis: at most twice in all. With neither, it interpolates.
struct Partial {
  int x = 0;
  int y = 0;
};

struct RbfBasis {
  RadialKernel kernel;
  double shape = 1;
  int degree = -1;  ///< of the polynomials added; raised to the kernel's least
  int dimensions = 1;
};

/// The interpolant  s(x) = sum c_j phi(|x - x_j|) + p(x),  with c orthogonal to the polynomials, factorised
/// once.
class RbfInterpolant {
 public:
  /// Refuses fewer centres than polynomials.
  RbfInterpolant(std::span<const Centre> centres, const RbfBasis& basis);

  /// Of its matrix. Repeated centres make it infinite, or nearly.
  double condition() const { return factors_.condition(); }
  /// Row i turns the values at the centres into the derivative at place i. Given the centres themselves, it
  /// is the global differentiation matrix. Refuses a singular interpolant.
  DenseMatrix weights(Partial partial, std::span<const Centre> places) const;

 private:
  Centre scaled(Centre place) const {
    return {(place.x - middle_.x) / radius_, (place.y - middle_.y) / radius_};
  }
  /// Column i holds the derivative of each function of the basis at the scaled place i.
  DenseMatrix evaluate(Partial partial, std::span<const Centre> places, std::size_t columns) const;
  DenseMatrix assemble(std::span<const Centre> centres, const RbfBasis& basis);

  RadialKernel kernel_;
  Centre middle_;
  double radius_ = 0;
  double shape_ = 1;
  std::vector<Centre> centres_;  ///< within the unit circle, where the polynomials are of one size
  std::vector<Partial> monomials_;
  DenseLu factors_;  ///< last, since assembling its matrix sets the rest
};

/// The same number of centres for each centre, nearest first.
struct Stencils {
  std::size_t size = 0;
  std::vector<std::size_t> members;

  std::span<const std::size_t> of(std::size_t centre) const {
    return std::span(members).subspan(centre * size, size);
  }
};

Stencils nearest_stencils(std::span<const Centre> centres, std::size_t size);

/// RBF-FD: each centre differentiates the interpolant on its own stencil.
struct LocalDerivatives {
  LocalDerivatives(std::span<const Centre> centres, Stencils neighbours, const RbfBasis& basis,
                   std::span<const Partial> partials);

  /// `which` counts among the partials given.
  void apply(std::size_t which, std::span<const double> values, std::span<double> derivative) const;

  Stencils stencils;
  std::vector<std::vector<double>> weights;  ///< for each partial, one for each member
  double condition = 0;                      ///< the worst of any stencil
};

}  // namespace thalweg
