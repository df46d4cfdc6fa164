#include "solvers/channel/initial_water.hpp"

#include <algorithm>
#include <cmath>

namespace thalweg {

ChannelWater initial_water(const Case& description, const Channel& channel) {
  const NetworkGrid& grid = channel.grid();
  ChannelWater water{std::vector<double>(grid.points.size()), std::vector<double>(grid.points.size())};
  const InitialWater& common = description.initial.water;
  for (std::size_t r = 0; r < grid.points.reaches(); ++r) {
    const InitialWater& own = description.reaches[r].initial;
    const InitialWater& surface = own.level.given() || own.depth.given() ? own : common;
    const Series& profile = surface.level.given() ? surface.level : surface.depth;
    const Series& discharge = own.discharge.given() ? own.discharge : common.discharge;

    for (std::size_t i = grid.points.first[r]; i < grid.points.first[r + 1]; ++i) {
      const double x = grid.points.chainage[i];
      const double bed = channel.bed(i);
      if (discharge.given()) water.discharge[i] = discharge.mean(x, x + grid.face_length[i]);
      water.level[i] = bed;
      if (!profile.given()) continue;

      const double base = surface.level.given() ? 0 : bed;
      const double before = std::max(base + profile.before(x), bed);
      const double after = std::max(base + profile.at(x), bed);
      const double share_after = grid.length_after(i) / grid.owned_length(i);
      if (before == after || share_after == 0 || share_after == 1) {
        water.level[i] = share_after == 0 ? before : after;
        continue;
      }
      const CrossSection& section = channel.section(r, i);
      const double area = std::lerp(section.area_at(before - bed), section.area_at(after - bed), share_after);
      CrossSection::Cursor cursor;
      water.level[i] = bed + section.band_at_area(area, cursor).depth_at(area);
    }
  }
  return water;
}

}  // namespace thalweg
