#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "numerics/compensated_sum.hpp"
#include "solvers/diffusive_wave/forest.hpp"

namespace thalweg::diffusive_wave {

/// The water in a forest of reaches, and one implicit step of it.
///
///   dV/dt = inflow + sum of Q above - Q,      Q = K(h) sign(S) sqrt|S|
///
/// S is the slope of the surface to the next reach, and h the depth of the higher water over the higher bed.
/// An outlet lets out uniform flow. Each Newton iteration is one sweep down the trees and one back. The new
/// volumes are the old ones plus what has passed, so no water is lost wherever the iteration stops.
class Routing {
 public:
  struct Attempt {
    std::int64_t iterations = 0;
    std::optional<std::size_t> failure;  ///< the cell at which it did not converge; nothing has then changed
    double outflow = 0;                  ///< through the outlets, in m3/s
  };

  explicit Routing(std::shared_ptr<const Forest> forest);

  const Forest& forest() const { return *forest_; }

  // By cell
  std::vector<double> volume;
  std::vector<double> discharge;
  std::vector<double> inflow;  ///< for the next step, in m3/s

  /// The flow that the inflows would keep up for ever.
  void settle(std::int64_t threads);
  /// The discharges that go with the volumes.
  void find_discharges();
  Attempt advance(std::int64_t threads, double dt);

 private:
  /// A cell's part in an iteration. Its discharge is  flow + flow_by_next dh_next.
  struct Row {
    double depth = 0;
    double diagonal = 0;  ///< these two first gather what comes from above
    double change = 0;
    double flow = 0;
    double flow_by_next = 0;
    double change_by_next = 0;
  };
  struct Verdict {
    double score = 0;  ///< 1 just passes
    std::size_t cell = 0;
    CompensatedSum outflow;
  };

  void eliminate(std::size_t begin, std::size_t end, double dt);
  Verdict substitute(std::size_t begin, std::size_t end);
  Verdict pass_water(std::size_t begin, std::size_t end, double dt);
  const Verdict& worst() const;

  std::shared_ptr<const Forest> forest_;
  std::vector<Row> rows_;
  std::vector<Verdict> verdicts_;  ///< by part
};

}  // namespace thalweg::diffusive_wave
