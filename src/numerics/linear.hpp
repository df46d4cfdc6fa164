#pragma once

namespace thalweg {

/// A function's value at a point, and its derivative there.
struct Linear {
  double value = 0;
  double slope = 0;
};

}  // namespace thalweg
