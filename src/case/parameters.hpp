#pragma once

#include <vector>

#include "case/access.hpp"

// What the parameters of a case act on, and how: docs/ensembles.md.

namespace thalweg {

/// The options that a parameter names. With `*` for a name, each item that has the option counts.
std::vector<Key> keys_of(const Case& description, const Parameter& parameter);

void check_parameter(const Case& description, const Parameter& parameter);

/// Gives a valid parameter its default effect and value.
void complete(const Case& description, Parameter& parameter);

/// What a complete parameter, at a value, makes of a number of the case.
inline double varied(const Parameter& parameter, double value, double given) {
  return parameter.effect == "factor" ? given * value : parameter.effect == "offset" ? given + value : value;
}

inline double within_bounds(const Parameter& parameter, double value) {
  return std::clamp(value, parameter.least.value_or(std::min(value, parameter.most.value_or(value))),
                    parameter.most.value_or(std::max(value, parameter.least.value_or(value))));
}

/// Manning's n of a reach, or the friction of a basin.
bool is_roughness(const Option& option);

}  // namespace thalweg
