#pragma once

#include <cstddef>
#include <vector>

#include "case/case.hpp"
#include "core/log.hpp"

namespace thalweg::rbf_serre {

/// The wavenumbers, in 1/m, of the derivative that the case's kernel, shape and stencil give. Chooses a shape
/// if there is none, and refuses one that does not work.
std::vector<double> choose_derivative(const Case& description, std::size_t cells, Log& log);

}  // namespace thalweg::rbf_serre
