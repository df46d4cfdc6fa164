#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace thalweg::elliptic {

/// A function on a regular grid that spans its domain, x running fastest. It is linear between samples, and
/// constant along an axis that has only one.
struct Samples {
  std::vector<double> values;
  std::size_t columns = 1;
  std::size_t rows = 1;
};

/// The condition on a stretch of one side.
struct Stretch {
  enum class Kind { value, flux };  ///< u; or a du/dn, which is the flow into the domain

  int normal;  ///< the axis across the side: 0 for west and east, 1 for south and north
  bool far;    ///< east or north
  Kind kind;
  double from;
  double to;
  std::vector<double> values;  ///< evenly spaced from `from` to `to`

  std::string_view side() const;
};

enum class Method { galerkin, petrov_galerkin };
enum class LinearSolver { conjugate_gradients, block_ldl };

struct Options {
  int order = 3;
  int level = 6;  ///< of the longer side
  Method method = Method::galerkin;
  std::optional<LinearSolver> linear_solver;  ///< unset: the method's own
  double tolerance = 1e-10;
};

///   -div(a grad u) + c u = f   on [0, width] x [0, height], or on [0, width] if the height is 0.
/// Nothing flows through the boundary outside the stretches. A setter that refuses changes nothing.
class Problem {
 public:
  Problem(double width, double height);

  void set_option(std::string_view key, std::string_view value);
  /// Refuses a grid that is too large, so that its size can be taken safely.
  void check_grid(std::string_view name, std::int64_t columns, std::int64_t rows) const;
  void set_coefficient(std::string_view name, std::span<const double> values, std::size_t columns);
  /// Replaces a stretch with the same ends, and refuses any other overlap.
  void set_boundary(std::string_view side, std::string_view kind, double from, double to,
                    std::span<const double> values);

  int dimensions() const { return size_[1] > 0 ? 2 : 1; }
  double size(int axis) const { return size_.at(axis); }
  const Options& options() const { return options_; }
  const Samples& a() const { return coefficients_[0]; }
  const Samples& c() const { return coefficients_[1]; }
  const Samples& f() const { return coefficients_[2]; }
  const std::vector<Stretch>& stretches() const { return stretches_; }

 private:
  std::array<double, 2> size_;
  Options options_;
  std::array<Samples, 3> coefficients_{{{{1.0}}, {{0.0}}, {{0.0}}}};
  std::vector<Stretch> stretches_;
};

/// The share of a length by which a place may pass its end, for rounding.
constexpr double slack = 1e-12;

/// The place of `word` among the `known` ones. Refuses any other, calling it a `what`.
std::size_t choose(std::string_view what, std::string_view word, std::span<const std::string_view> known);

}  // namespace thalweg::elliptic
