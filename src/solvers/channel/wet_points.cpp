#include "solvers/channel/wet_points.hpp"

#include "solvers/channel/point_kernels.hpp"

namespace thalweg {

namespace {

std::vector<StructureSite> structure_sites(const Case& description, const Channel& channel) {
  std::vector<StructureSite> sites(description.structures.size());
  for (const auto& [face, structures] : channel.grid().barriers) {
    for (const std::size_t s : structures) sites[s] = StructureSite::across(description, channel, face);
  }
  for (const auto& [s, cells] : channel.grid().links)
    sites[s].ground = {channel.cell_bed(cells[0]), channel.cell_bed(cells[1])};
  return sites;
}

}  // namespace

WetPoints::WetPoints(const Case& description, const Topology& topology, std::size_t column_count)
    : channel_(description, topology),
      structures_(description, topology, structure_sites(description, channel_)),
      columns_(grid().points.size(), column_count),
      places_(columns_.size()),
      block_results_(std::max<std::size_t>((columns_.size() + task_points - 1) / task_points, 1)) {
  using namespace point_column;
  std::fill_n(columns_[band_top_area], columns_.padded_size(), 1);  // the padding never loads a band
  const std::vector<std::size_t>& first = grid().points.first;
  for (std::size_t r = 0; r < grid().points.reaches(); ++r) {
    forget_bands(r);
    if (first[r + 1] - first[reach_groups_.back()] >= task_points || r + 2 == first.size())
      reach_groups_.push_back(r + 1);
  }
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    columns_[bed][i] = channel_.bed(i);
    columns_[inverse_length][i] = 1 / grid().owned_length(i);
    columns_[interior][i] = 1;
  }
}

void WetPoints::forget_bands(std::size_t reach) {
  for (std::size_t i = grid().points.first[reach]; i < grid().points.first[reach + 1]; ++i) {
    places_[i] = {static_cast<std::uint32_t>(reach)};
    columns_[point_column::band_top_area][i] = 0;
  }
}

void WetPoints::reload_sections(const Case& description, std::size_t reach) {
  channel_.update_roughness(description, reach);
  forget_bands(reach);
}

void WetPoints::load_band(void* self, std::size_t point, double wet_area) {
  using namespace point_column;
  WetPoints& points = *static_cast<WetPoints*>(self);
  Place& place = points.places_[point];
  const Band band = points.channel_.section(place.reach, point).band_at_area(wet_area, place.cursor);
  const std::array values{band.depth,
                          band.area,
                          band.top_area,
                          band.width,
                          band.flare,
                          band.k[0],
                          band.k[1],
                          band.k[2],
                          band.beta,
                          band.beta_slope,
                          band.flowing,
                          band.flowing_slope,
                          band.analytic ? 1.0 : 0.0};
  static_assert(values.size() == band_analytic - band_depth + 1);
  for (std::size_t k = 0; k < values.size(); ++k) points.columns_[band_depth + k][point] = values[k];
}

void WetPoints::evaluate_sections() { on_blocks(evaluate_points, BandLoader{load_band, this}); }

void WetPoints::evaluate_section(std::size_t point) {
  const std::size_t begin = point / lanes * lanes;
  evaluate_points({columns_, begin, begin + lanes}, {load_band, this});
}

Band WetPoints::band_at(std::size_t point, double depth) const {
  CrossSection::Cursor cursor = places_[point].cursor;
  return channel_.section(places_[point].reach, point).band_at_depth(depth, cursor);
}

double WetPoints::volume_at_level(std::size_t point, double level) const {
  const double depth = std::max(level - channel_.bed(point), 0.0);
  return grid().owned_length(point) * band_at(point, depth).area_at(depth);
}

Worst WetPoints::locate(double score) const {
  if (score < 0.2) return {score};
  const std::span<const double> scores = columns_.all(point_column::score);
  const auto found = std::ranges::find(scores, score);
  return {score, found == scores.end() ? 0 : static_cast<std::size_t>(found - scores.begin())};
}

}  // namespace thalweg
