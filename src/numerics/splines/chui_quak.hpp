#pragma once

#include <vector>

namespace thalweg {

/// A semi-orthogonal wavelet of Chui and Quak, with peak 1, as coefficients of the next level's B-splines
/// from its first. They are the same at every level. `index` counts from the left end: those below
/// order - 1 are boundary wavelets, and order - 1 is the inner wavelet, of which the rest are translates.
std::vector<double> chui_quak_wavelet(int order, int index);

}  // namespace thalweg
