#pragma once

#include <vector>

#include "core/error.hpp"

namespace thalweg {

struct SurveyPoint {
  double offset = 0;  ///< across the river; non-decreasing along a section
  double elevation = 0;
  bool channel = true;  ///< false on an overbank. A segment is channel when both its ends are
};

/// A surveyed cross-section. It has some width, at least one channel segment, and its channel points are
/// consecutive.
struct Section {
  double chainage = 0;
  std::vector<SurveyPoint> points;
  Origin origin;
};

}  // namespace thalweg
