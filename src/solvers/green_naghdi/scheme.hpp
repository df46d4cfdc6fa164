#pragma once

#include <memory>

#include "core/state.hpp"
#include "solvers/green_naghdi/dispersion.hpp"
#include "solvers/green_naghdi/ends.hpp"
#include "solvers/step_length.hpp"

namespace thalweg::green_naghdi {

/// Linear discontinuous Galerkin cells, stepped by a third-order Runge-Kutta method on whatever mesh is
/// given.
class Scheme {
 public:
  using Ends = std::array<End, 2>;
  struct Advance {
    double time = 0;
    std::array<double, 2> entered{};  ///< the volume through each end
  };

  Scheme(const Case& description, std::shared_ptr<const Terrain> terrain);

  /// Takes the longest stable step that there is room for. A failure leaves the mesh as it was.
  Advance step(Mesh& mesh, const Ends& ends, double still_level, const StepRoom& room);
  /// The discharge into the reach at each end.
  std::array<double, 2> inflows(const Mesh& mesh, const Ends& ends, double time) const;
  void update_roughness(const Case& description);
  /// Breakers are remembered on a clock of their own, since a restart may count from another start.
  void save(State& state) const;
  void restore(const State& state);

 private:
  enum class Operator { classical, constant_diagonal, none };
  /// One Euler stage.
  struct Stage {
    std::span<const Cell> cells;
    std::span<const Water> water;
    const Ends& ends;
    double time;
    double still_level;
  };

  void choose_regimes(const Mesh& mesh, double still_level);
  double cross_faces(const Stage& stage);
  double cross_ends(const Stage& stage, double from, double to);
  bool is_wall(const Stage& stage, std::size_t side) const;
  void euler(const Stage& stage, double dt, std::span<Water> next);
  void resist(std::span<const Cell> cells, double dt, std::span<Water> water) const;
  std::optional<Advance> attempt(const Stage& opening, double end);

  std::shared_ptr<const Terrain> terrain_;
  double gravity_;
  Operator operator_;
  bool breaking_;
  std::vector<double> manning_squared_;  ///< for each node; empty on a smooth reach
  double clock_ = 0;
  std::vector<double> broken_until_;
  Dispersion dispersion_;
  std::vector<Regime> regimes_;
  std::vector<Face> faces_;
  std::vector<GaussWater> points_;
  std::vector<Water> first_;
  std::vector<Water> second_;
};

}  // namespace thalweg::green_naghdi
