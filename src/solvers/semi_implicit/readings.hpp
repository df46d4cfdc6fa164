#pragma once

#include "core/field.hpp"
#include "solvers/semi_implicit/scheme.hpp"

namespace thalweg::semi_implicit {

/// A field's values, from the scheme's staggered ones.
void read_field(const Scheme& scheme, Field field, std::span<double> values);

}  // namespace thalweg::semi_implicit
