// What is particular to the scheme for rasters: its tiles, its margins and its cells with no data.

#include <map>

#include "solvers/finite_volume/plains.hpp"

namespace thalweg::test::finite_volume_tests {
namespace {

constexpr double no_data = std::numeric_limits<double>::quiet_NaN();

/// Bumps on a slope, with a round island and a thin wall of no data.
double holed_ground(MapPoint p) {
  if (std::hypot(p.x - 120, p.y - 40) < 7 || (p.x > 131 && p.x < 132 && p.y > 55)) return no_data;
  return 0.3 * std::sin(p.x / 3) * std::cos(p.y / 5) + p.x / 200;
}

/// Its flood runs over dry land into three more tiles.
double heap(MapPoint p) { return std::hypot(p.x - 116, p.y - 52) < 9 ? 3 : -10; }

Trial flood_from(const Plain& plain, const Surface& level, double duration) {
  Case description = lay(plain, Tiling::raster);
  roughen(description, 0.02);
  Trial trial = start_at(description, level);
  trial.run_until(duration);
  EXPECT_LT(trial.volume_error(), 1e-14);
  return trial;
}

/// A field as a function of the centres of its faces.
Surface field_of(const Trial& trial, Quantity quantity) {
  std::map<std::pair<double, double>, double> by_place;
  const Values values = in_faces(trial, quantity);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const MapPoint p = trial.solver->basin_places()[i];
    by_place[{std::round(100 * p.x), std::round(100 * p.y)}] = values[i];
  }
  return [by_place](MapPoint p) { return by_place.at({std::round(100 * p.x), std::round(100 * p.y)}); };
}

Surface transposed(const Surface& surface) {
  return [=](MapPoint p) { return surface({p.y, p.x}); };
}

Surface shifted(const Surface& surface, MapPoint by) {
  return [=](MapPoint p) { return p.x < by.x || p.y < by.y ? no_data : surface({p.x - by.x, p.y - by.y}); };
}

TEST(FloodRaster, TransposingTheGroundTransposesTheFlood) {
  const Trial one = flood_from({141, 74, 141, 37, holed_ground}, heap, 5);
  const Trial other = flood_from({74, 141, 37, 141, transposed(holed_ground)}, transposed(heap), 5);
  EXPECT_GT(field_of(one, Quantity::depth)({129.5, 67}), 0.01);
  EXPECT_LT(errors_of(other, Quantity::depth, transposed(field_of(one, Quantity::depth))).worst, 1e-9);
  EXPECT_LT(errors_of(other, Quantity::velocity_y, transposed(field_of(one, Quantity::velocity_x))).worst,
            1e-8);
}

TEST(FloodRaster, WhereTheTilesFallChangesNoBit) {
  const Trial one = flood_from({141, 74, 141, 37, holed_ground}, heap, 5);
  for (const MapPoint by : {MapPoint{13, 14}, MapPoint{131, 66}}) {
    const auto columns = static_cast<NodeIndex>(141 + by.x);
    const auto rows = static_cast<NodeIndex>(37 + by.y / 2);
    const Trial other =
        flood_from({141 + by.x, 74 + by.y, columns, rows, shifted(holed_ground, by)}, shifted(heap, by), 5);
    for (const Quantity quantity : {Quantity::depth, Quantity::velocity_x, Quantity::max_speed})
      EXPECT_TRUE(in_faces(other, quantity) == in_faces(one, quantity)) << by.x;
  }
}

TEST(FloodRaster, ThreadsAndRestartsChangeNoBitAcrossTiles) {
  const Plain plain{141, 74, 141, 37, holed_ground};
  Trial one = flood_from(plain, heap, 1);
  State state;
  one.solver->save(state);
  Trial other = flood_from(plain, flat(2), 0.2);  // every tile has been wet
  other.description.solver.threads = 2;
  other.solver->restore(state);
  other.time = 1;
  for (const Quantity quantity : {Quantity::depth, Quantity::velocity_y})
    EXPECT_TRUE(in_faces(other.run_until(4), quantity) == in_faces(one.run_until(4), quantity));
}

TEST(FloodRaster, NoDataIsAMirror) {
  const Surface hump = [](MapPoint p) {
    return 1 + std::exp(-(std::pow(p.x - 20, 2) + std::pow(p.y - 15, 2)) / 20);
  };
  const Trial whole = flood_from({40, 30, 40, 30}, hump, 8);
  for (const double way : {-1, 1}) {
    const Surface quarter = [=](MapPoint p) {
      return way * (p.x - 20) > 0 && way * (p.y - 15) > 0 ? 0 : no_data;
    };
    const Trial part = flood_from({40, 30, 40, 30, quarter}, hump, 8);
    EXPECT_LT(errors_of(part, Quantity::depth, field_of(whole, Quantity::depth)).worst, 1e-12);
  }
}

TEST(FloodRaster, WaterStaysStillAmongCellsWithNoData) {
  std::mt19937 random(1);
  const Surface ground = [&](MapPoint /*place*/) {
    return random() % 5 == 0 ? no_data : std::uniform_real_distribution(-3.0, 1.0)(random);
  };
  const Trial trial = flood_from({45, 70, 45, 35, ground}, flat(0.3), 20);
  EXPECT_LT(std::ranges::max(in_faces(trial, Quantity::max_speed)), 1e-12);
}

/// The predictor feeds ripples that the flux must damp, but it takes thousands of steps to show.
TEST(FloodRaster, RipplesDoNotGrowWithoutFriction) {
  for (const double relief : {0.0, 0.5, 2.5}) {
    std::mt19937 random(2);
    const auto noise = [&] { return std::uniform_real_distribution(0.0, 1.0)(random); };
    const Surface ground = [&](MapPoint /*place*/) { return relief * noise(); };
    Trial trial = start_at(lay({16, 16, 16, 16, ground}, Tiling::raster),
                           [&](MapPoint p) { return 2 + 1e-8 * (noise() + std::cos(p.x / 5)); });
    trial.run_until(400);
    EXPECT_LT(errors_of(trial, Quantity::velocity_x, flat(0)).worst, 1e-7) << relief;
  }
}

TEST(FloodRaster, RipplesDoNotGrowOnOblongCells) {
  for (const MapPoint size : {MapPoint{16, 3}, {16, 8}, {16, 80}, {64, 2}}) {
    std::mt19937 random(2);
    Trial trial = start_at(lay({size.x, size.y, 16, 2}, Tiling::raster), [&](MapPoint /*place*/) {
      return 2 + 1e-8 * std::uniform_real_distribution(0.0, 1.0)(random);
    });
    trial.run_until(200);
    for (const Quantity velocity : {Quantity::velocity_x, Quantity::velocity_y})
      EXPECT_LT(errors_of(trial, velocity, flat(0)).worst, 1e-7) << size.x << " by " << size.y;
  }
}

TEST(FloodRaster, AnySizeCarriesAPlaneWaveAlike) {
  const Surface dam = [](MapPoint p) { return p.y < 16 ? 2 : 0.5; };
  const Surface narrow = field_of(flood_from({1, 33, 1, 33}, dam, 4), Quantity::depth);
  const Surface expected = [&](MapPoint p) { return narrow({0.5, p.y}); };
  EXPECT_GT(expected({0, 28.5}), 1);
  for (const NodeIndex across : {1, 2, 7, 8, 9, 128, 129}) {
    const Trial north = flood_from({1.0 * across, 33, across, 33}, dam, 4);
    const Trial east = flood_from({33, 1.0 * across, 33, across}, transposed(dam), 4);
    EXPECT_LT(errors_of(north, Quantity::depth, expected).worst, 1e-12) << across;
    EXPECT_LT(errors_of(east, Quantity::depth, transposed(expected)).worst, 1e-12) << across;
  }
  EXPECT_EQ(in_faces(flood_from({1, 1, 1, 1}, dam, 1), Quantity::depth), Values{2});
}

TEST(FloodRaster, LinesOnTheEdgesOfTilesMeasureWhatCrossesThem) {
  Case description = lay({141, 74, 141, 37, holed_ground}, Tiling::raster);
  add_gauged_line(description, {128, 0}, {128, 74});
  add_gauged_line(description, {141, 64}, {0, 64});
  Trial trial = start_at(description, heap);
  Values crossed(2);
  for (int step = 1; step <= 150; ++step) {
    const Values discharges = at_stations(trial.run_until(0.02 * step), Quantity::discharge);
    for (std::size_t k = 0; k < 2; ++k) crossed[k] += 0.02 * discharges[k];
  }
  Values beyond(2);
  const Values depths = in_faces(trial, Quantity::depth);
  for (std::size_t i = 0; i < depths.size(); ++i) {
    if (trial.solver->basin_places()[i].x > 128) beyond[0] += 2 * depths[i];
    if (trial.solver->basin_places()[i].y > 64) beyond[1] += 2 * depths[i];
  }
  for (std::size_t k = 0; k < 2; ++k) {
    EXPECT_GT(beyond[k], 10);
    EXPECT_NEAR(std::abs(crossed[k]), beyond[k], 1e-10);
  }
  EXPECT_GT(crossed[0] * crossed[1], 0);  // both are crossed from their left
}

TEST(FloodRaster, ApproachesTheMeshSchemeOnTheSameQuadrilaterals) {
  const Surface slope = [](MapPoint p) { return 0.004 * p.x - 0.003 * p.y; };
  const Surface hump = [](MapPoint p) {
    return 1 + 0.3 * std::exp(-(std::pow(p.x - 40, 2) + std::pow(p.y - 35, 2)) / 200);
  };
  const auto difference = [&](NodeIndex cells) {
    const Plain plain{100, 80, cells, cells, slope, 0};
    BasinMesh mesh = mesh_of(plain, Tiling::triangles);
    mesh.first = {0};
    mesh.corners.clear();
    for (NodeIndex face = 0; face < cells * cells; ++face) {
      const NodeIndex n = face + face / cells;
      mesh.add_face(std::array{n, n + 1, n + cells + 2, n + cells + 1});
    }
    Case description = lay(plain, Tiling::triangles);
    description.basin.mesh = std::make_shared<BasinMesh>(std::move(mesh));
    roughen(description, 0.02);
    Trial on_mesh = start_at(description, hump);
    const Surface depth = field_of(on_mesh.run_until(8), Quantity::depth);
    return errors_of(flood_from(plain, hump, 8), Quantity::depth, depth).mean;
  };
  const double fine = noted("fine", difference(50));
  EXPECT_LT(fine, 2e-4);
  EXPECT_LT(fine, noted("coarse", difference(25)) / 2.5);
}

}  // namespace
}  // namespace thalweg::test::finite_volume_tests
