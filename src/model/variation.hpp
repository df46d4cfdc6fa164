#pragma once

#include <cstddef>
#include <optional>
#include <variant>
#include <vector>

#include "case/access.hpp"

namespace thalweg {

/// Puts into a prepared case what its parameters, and the choice of a member, make of its series, roughness
/// and weather, and keeps what was given. A basin's friction follows its parameters in the solver.
class Variation {
 public:
  Variation() = default;
  explicit Variation(const Case& description);

  bool empty() const { return targets_.empty(); }
  /// Without one, forcing that has members takes its fullest.
  void choose(std::size_t member) { member_ = member; }
  bool of_a_member() const { return member_.has_value(); }
  /// Follows an option that has just been set, which may have brought members with it.
  void heed(const Case& description, Key key);

  /// Takes what the case holds as given. Returns the reaches whose roughness is no longer what it was.
  std::vector<std::size_t> apply(Case& description);
  /// Puts back what was given, so that it can be read or changed.
  void lift(Case& description);

 private:
  struct Target {
    Key key;
    std::vector<std::size_t> parameters;
    /// What was given while the case is varied, and else what it was last varied to.
    std::variant<Series, Weather> other;
  };

  Target& target_for(const Case& description, Key key);
  template <typename Forcing>
  Forcing of_member(const Case& description, Key key, const Forcing& given) const;
  Series varied_series(const Case& description, const Target& target) const;
  Weather varied_weather(const Case& description, const Target& target) const;
  void swap(Case& description);

  std::vector<Target> targets_;  ///< by option and item
  std::optional<std::size_t> member_;
  bool applied_ = false;
};

}  // namespace thalweg
