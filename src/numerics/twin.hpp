#pragma once

namespace thalweg {

/// Two doubles in the vector that every processor has.
using Twin = double __attribute__((vector_size(2 * sizeof(double))));

}  // namespace thalweg
