#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "case/case.hpp"
#include "core/log.hpp"
#include "core/state.hpp"

namespace thalweg {

/// Gives the parameters the columns of `ensemble.table` that are named after them.
void read_member_table(Case& description, Log& log);

/// How many members the case asks for; 0 if it is no ensemble. Refuses sources that disagree.
std::size_t count_members(const Case& description, Log& log);

/// Each member's value of each parameter: a centre, and a departure d from it that is seeded, and that gauges
/// correct. A factor is  centre exp(d),  and any other  centre + d.  With a memory T, d wanders as
///   d' = r d + spread sqrt(1 - r^2) N(0, 1),    r = exp(-dt / T).
/// The first member is the control: nothing is drawn for it. Each call takes the prepared case, with the
/// centres.
class Draws {
 public:
  Draws() = default;
  Draws(const Case& description, std::size_t members, double now);

  /// From `now` to `until`, and some way on.
  Series values(const Case& description, std::size_t parameter, std::size_t member, double now,
                double until) const;

  /// The value, or the logarithm of a factor, on which a linear correction works.
  double estimate(const Case& description, std::size_t parameter, std::size_t member, double now) const;
  void correct(const Case& description, std::size_t parameter, std::size_t member, double now,
               double estimate);

  void save(const Case& description, State& state) const;
  /// Member m takes the draws of the saved member sources[m]. A parameter that is new, or has another spread,
  /// keeps its own.
  void resume(const Case& description, const State& state, std::span<const std::size_t> sources);

 private:
  /// The departure when it was last drawn or corrected, from which its whole path follows.
  struct Anchor {
    double instant = 0;  ///< seconds since 1970
    double departure = 0;
  };

  Series departures(const Case& description, std::size_t parameter, std::size_t member, double from,
                    double to) const;

  std::vector<std::vector<Anchor>> anchors_;  ///< by parameter and member
};

}  // namespace thalweg
