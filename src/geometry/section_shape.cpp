#include "geometry/section_shape.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

namespace thalweg {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double filling_share = 0.05;
constexpr double least_rise = 1e-6;  // ground that rises less than this is flat

/// A straight piece of ground, and the level that water must pass to reach it.
struct Segment {
  WetParts::Part part;
  double width;
  double low;
  double high;
  double sill = -infinity;
};

/// What begins or ends at one depth.
struct Change {
  double depth;
  WetParts::Part part;
  WetPart by;
};

/// Gives each overbank segment on one side its sill. Both ranges run from the far side to this one.
template <typename Points, typename Segments>
void find_sills(Points points, Segments segments, std::ptrdiff_t count, WetParts::Part side) {
  std::ptrdiff_t edge = 0;
  while (edge < count && segments[edge].part != side) ++edge;
  // The crest of the bank may have been marked as channel.
  std::ptrdiff_t crest = edge;
  while (crest > 0 && points[crest - 1].channel && points[crest - 1].elevation >= points[crest].elevation)
    --crest;
  // Ground that rises all the way across the channel is no bank.
  double sill = points[crest > 0 && points[crest - 1].channel ? crest : edge].elevation;
  for (std::ptrdiff_t i = edge; i < count; ++i) {
    sill = std::max(sill, points[i].elevation);
    segments[i].sill = sill;
  }
}

std::vector<Segment> segments_of(std::span<const SurveyPoint> points, bool banks) {
  std::vector<Segment> segments;
  WetParts::Part side = WetParts::left;
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    const bool in_channel = points[i].channel && points[i + 1].channel;
    if (in_channel) side = WetParts::right;
    const auto [low, high] = std::minmax(points[i].elevation, points[i + 1].elevation);
    segments.push_back(
        {in_channel ? WetParts::channel : side, points[i + 1].offset - points[i].offset, low, high});
  }
  if (banks) {
    find_sills(points.begin(), segments.begin(), std::ssize(segments), WetParts::right);
    find_sills(points.rbegin(), segments.rbegin(), std::ssize(segments), WetParts::left);
  }
  return segments;
}

double bed_of(std::span<const Segment> segments) {
  double bed = infinity;
  for (const Segment& segment : segments) {
    if (segment.width > 0) bed = std::min(bed, std::max(segment.low, segment.sill));
  }
  return bed;
}

void add_changes(const Segment& segment, double bed, std::vector<Change>& changes) {
  const auto add = [&](double depth, const WetPart& by) { changes.push_back({depth, segment.part, by}); };
  const double low = segment.low - bed;  // hidden ground may lie below the bed
  const double high = segment.high - bed;
  const double sill = std::max(segment.sill - bed, 0.0);
  const double length = std::hypot(segment.width, high - low);
  const bool flat = high - low < least_rise;

  if (sill > low) {
    // The hidden ground holds  f (held + width r)  at a rise r over the sill, while f = r / range goes to 1.
    const double share = flat ? 1 : std::min((sill - low) / (high - low), 1.0);
    const double width = share * segment.width;
    const double held = width * (sill - 0.5 * (low + std::min(high, sill)));
    const double range = std::max(filling_share * sill, least_rise);
    const WetPart filling{
        .width = held / range, .flare = 2 * width / range, .perimeter_slope = share * length / range};
    add(sill, filling);
    add(sill + range, {.width = -filling.width - width,
                       .flare = -filling.flare,
                       .perimeter_slope = -filling.perimeter_slope});
    if (share == 1) return;
  }
  if (flat) {
    add(low, {.width = segment.width, .perimeter = length});
    return;
  }
  const WetPart sloping{.flare = segment.width / (high - low), .perimeter_slope = length / (high - low)};
  add(std::max(low, sill), sloping);
  add(high, {.flare = -sloping.flare, .perimeter_slope = -sloping.perimeter_slope});
}

double brim_of(std::span<const SurveyPoint> points, double bed) {
  const auto first_wet = std::find_if(points.begin(), points.end(),
                                      [&](const SurveyPoint& point) { return point.elevation == bed; });
  const auto lower = [](const SurveyPoint& a, const SurveyPoint& b) { return a.elevation < b.elevation; };
  return std::min(std::max_element(points.begin(), first_wet + 1, lower)->elevation,
                  std::max_element(first_wet, points.end(), lower)->elevation);
}

}  // namespace

SectionShape::SectionShape(const Section& section, bool banks) {
  const std::span<const SurveyPoint> points = section.points;
  const std::vector<Segment> segments = segments_of(points, banks);
  bed = bed_of(segments);
  brim = brim_of(points, bed);

  std::vector<Change> changes;
  for (const Segment& segment : segments) add_changes(segment, bed, changes);
  for (const auto& [wall, foot] :
       {std::pair(segments.front(), points.front()), {segments.back(), points.back()}}) {
    changes.push_back({std::max({foot.elevation, wall.sill, bed}) - bed, wall.part, {.perimeter_slope = 1}});
  }
  std::stable_sort(changes.begin(), changes.end(),
                   [](const Change& a, const Change& b) { return a.depth < b.depth; });

  breaks.emplace_back();
  for (const Change& change : changes) {
    if (change.depth > breaks.back().depth) breaks.push_back(breaks.back().at(change.depth));
    WetPart& part = breaks.back().parts.at(change.part);
    part.width += change.by.width;
    part.flare += change.by.flare;
    part.perimeter += change.by.perimeter;
    part.perimeter_slope += change.by.perimeter_slope;
  }
  for (WetPart& part : breaks.back().parts) part.flare = 0;  // only walls are left: drop the rounding
}

double surface_width(const Section& section, double depth, bool banks) {
  const std::vector<Segment> segments = segments_of(section.points, banks);
  const double level = bed_of(segments) + depth;
  double width = 0;
  for (const Segment& segment : segments) {
    if (level <= segment.sill || level < segment.low) continue;
    width += level >= segment.high ? segment.width
                                   : segment.width * (level - segment.low) / (segment.high - segment.low);
  }
  return width;
}

}  // namespace thalweg
