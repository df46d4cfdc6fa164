#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "case/structure.hpp"
#include "core/series.hpp"
#include "core/team.hpp"
#include "geometry/basin/mesh.hpp"
#include "geometry/basin/outline.hpp"
#include "geometry/basin/scatter.hpp"
#include "geometry/reach_table.hpp"
#include "geometry/section.hpp"
#include "hydraulics/boundary.hpp"
#include "hydraulics/solitary_wave.hpp"
#include "hydraulics/weather.hpp"

// The plain description of a model, in SI units. Members are named after the case file's keys; the option
// table gives each one's meaning, unit and range.

namespace thalweg {

/// The water at the start: a level or a depth, and a discharge, as profiles over chainage.
struct InitialWater {
  Series level;
  Series depth;
  Series discharge;
};

/// A reach is surveyed when it has sections, and otherwise prismatic.
struct Reach {
  std::string id;
  std::string from;
  std::string to;
  std::vector<Section> sections;  ///< by strictly rising chainage
  std::optional<double> length;
  Series bed;
  Shape shape;
  Series manning;           ///< zones
  Series overbank_manning;  ///< zones; the channel's when not given
  std::optional<double> spacing;
  std::vector<MapPoint> path;  ///< its line on the map, from `from` to `to`
  InitialWater initial;        ///< takes the place of the case's on this reach
  Origin origin;
  double entrance_loss = 0;  ///< these three are shares of the velocity head
  double exit_loss = 0;
  double minor_loss = 0;
  Series expansion_loss;  ///< zones; the network's when not given
  Series contraction_loss;

  bool surveyed() const { return !sections.empty(); }
  double start() const { return surveyed() ? sections.front().chainage : 0; }
  double end() const { return surveyed() ? sections.back().chainage : length.value_or(0); }
};

/// Water added along a reach: at `chainage`, or else spread evenly from `start` to `end`, which default to
/// the ends of the reach. It can also enter at a `node`, or in a basin at `x` and `y`.
struct Lateral {
  std::string id;
  std::string reach;
  std::optional<double> chainage;
  std::optional<double> start;
  std::optional<double> end;
  Series discharge;  ///< the total; negative to withdraw
  Origin origin;
  std::optional<double> x;
  std::optional<double> y;
  std::string node;
};

/// On a reach, at a node, or in the basin at `x` and `y`.
struct Station {
  std::string id;
  std::string reach;
  std::optional<double> chainage;
  Origin origin;
  std::optional<double> x;
  std::optional<double> y;
  std::string node;
  std::vector<MapPoint> line;  ///< in a basin: it gives the discharge across this
  Series observed_level;
  Series observed_discharge;
  std::optional<double> high_water;
  double level_error = 0.02;
  double discharge_error = 0.05;
  bool assimilate = true;
  std::vector<double> warning_levels;
};

/// An uncertain number that acts on options of the case. Ensembles draw it, and gauges correct it.
struct Parameter {
  std::string id;
  std::vector<std::string> keys;
  std::string effect;  ///< "factor", "offset" or "value"
  Series value;
  std::optional<double> start;  ///< the chainages of a roughness zone
  std::optional<double> end;
  std::vector<MapPoint> area;  ///< likewise, in a basin
  std::optional<double> least;
  std::optional<double> most;
  double spread = 0;
  std::optional<double> memory;
  std::vector<double> members;
  bool adjust = true;
  Origin origin;
};

/// A wall in a basin that is too narrow for its cells. Water passes over it as over a weir.
struct Levee {
  std::string id;
  std::vector<MapPoint> line;
  Series crest;  ///< over the distance along the line, in m
  double coefficient = 0.385;
  Origin origin;
};

/// Joins the network to the basin along a `line`: a `node` opens into it there, or a `reach` spills over its
/// bank there.
struct Link {
  std::string id;
  std::vector<MapPoint> line;
  std::string node;
  std::string reach;
  std::optional<double> start;  ///< the chainage at the first point of the line
  std::optional<double> end;
  Series crest;  ///< over chainage
  double coefficient = 0.385;
  Origin origin;
};

/// A body of water in two dimensions: a mesh, a raster, or an outline that is filled with points.
struct Basin {
  struct Initial {
    Scatter level;
    Scatter depth;
    Scatter velocity_x;
    Scatter velocity_y;
  };

  std::shared_ptr<const BasinMesh> mesh;
  std::shared_ptr<const Outline> outline;
  std::shared_ptr<const Raster> raster;
  Scatter points;           ///< the user's own, inside the outline
  Scatter bed;              ///< takes the place of a mesh's
  std::string coordinates;  ///< "projected" or "geographic"; empty to go by the file
  Scatter manning;
  Scatter chezy;
  Scatter drag;
  Scatter linear_friction;
  Scatter zones;    ///< each point belongs to the zone of the nearest of these
  Initial initial;  ///< takes the place of the case's

  bool given() const { return mesh || outline || raster; }
};

/// What an option belongs to: the model as a whole, or an item of one kind.
enum class Scope : std::uint8_t {
  model,
  reach,
  structure,
  boundary,
  lateral,
  station,
  storage,
  levee,
  link,
  parameter
};
inline constexpr std::array item_scopes{Scope::reach,   Scope::structure, Scope::boundary,
                                        Scope::lateral, Scope::station,   Scope::storage,
                                        Scope::levee,   Scope::link,      Scope::parameter};

/// Finds items of one kind by name. It is only a shortcut: items put straight into a Case are found too.
struct NameIndex {
  std::unordered_map<std::string, std::size_t> places;
  std::size_t covered = 0;  ///< how many items have been entered
};

struct Case {
  struct Time {
    std::optional<double> duration;
    std::optional<double> step;
    double start = 0;  ///< seconds since 1970 (UTC)
  };
  struct Physics {
    double gravity = 9.81;
    double coriolis = 0;
    Weather wind;
    std::optional<double> wind_drag;
    Weather air_pressure;
    Weather rain;
    double air_density = 1.225;
    double water_density = 1025;
    std::string equations = "nonlinear";
  };
  /// A key that several methods share stays empty until given: each has its own default.
  struct Solver {
    std::string method = "semi-implicit";
    std::optional<double> spacing;
    std::optional<double> theta;
    std::optional<double> tolerance;
    std::int64_t threads = 1;
    std::string linear_solver = "direct";
    std::string cycle = "v";
    std::string transfer = "scheme";
    std::int64_t sweeps = 2;
    double linear_tolerance = 1e-10;
    std::int64_t order = 3;
    std::int64_t level = 6;
    bool shock_viscosity = true;
    std::optional<double> base_cells;
    std::int64_t levels = 6;
    double threshold = 0;
    double alpha = 1;
    std::string dispersion = "classical";
    bool breaking = true;
    std::string kernel = "gaussian";
    std::optional<double> shape;
    std::int64_t stencil = 0;
    std::optional<double> shore_spacing;
    std::optional<double> zones;
    std::string formulation = "stable";
    bool local_steps = true;
  };
  struct Network {
    std::string sections;                     ///< the table that was read into the reaches, if any
    std::string roughness;                    ///< likewise
    std::shared_ptr<const ReachTable> table;  ///< in the place of all reaches
    std::string conveyance = "divided";
    std::string roughness_average = "conveyance";
    bool banks = true;  ///< land behind a bank stays dry until the bank is overtopped
    double expansion_loss = 0;
    double contraction_loss = 0;
  };
  struct Input {
    double max_gap = 6 * 3600.0;
  };
  /// A restart comes before all else; then `steady`; then the water given. With none, the start is steady.
  struct Initial {
    std::string restart;
    std::optional<bool> steady;
    InitialWater water;
    std::vector<SolitaryWave> solitary;  ///< on the water given; the depth is that under each crest
  };
  struct Output {
    std::optional<double> interval;
    std::string stations;  ///< the table that was read into the stations, if any
    bool map = true;
    bool compress = false;
    std::vector<std::string> harmonics;  ///< the names of tidal constituents
    double harmonics_from = 0;
    double flood_depth = 0.01;  ///< a cell is flooded while it is deeper
    std::optional<double> state_interval;
    std::vector<double> state_times;
    bool report = false;
  };
  struct Ensemble {
    std::optional<double> members;
    std::int64_t seed = 1;
    std::string table;
    std::vector<double> quantiles{0.05, 0.25, 0.5, 0.75, 0.95};
  };
  struct Assimilation {
    std::optional<double> interval;
    std::optional<double> radius;
    double inflation = 0.7;
    double outliers = 4;
  };
  struct Calibration {
    double from = 0;
    std::int64_t iterations = 30;
    double tolerance = 1e-4;
  };
  struct Forecast {
    std::optional<double> time;  ///< seconds since 1970 (UTC)
    std::optional<double> lead;
    std::string states;
  };
  /// What a model framework gives, through the Basic Model Interface.
  struct Bmi {
    bool boundary_inflow = true;
    bool boundary_level = false;
    bool lateral_inflow = true;
  };

  std::string title;
  std::string crs;
  Time time;
  Physics physics;
  Solver solver;
  Network network;
  Basin basin;
  Input input;
  Initial initial;
  Output output;
  Ensemble ensemble;
  Assimilation assimilation;
  Calibration calibration;
  Forecast forecast;
  Bmi bmi;
  std::vector<Reach> reaches;
  std::vector<Structure> structures;
  std::vector<Boundary> boundaries;
  std::vector<Lateral> laterals;
  std::vector<Station> stations;
  std::vector<Storage> storages;
  std::vector<Levee> levees;
  std::vector<Link> links;
  std::vector<Parameter> parameters;
  Origin origin;       ///< the case file, if there is one
  std::string folder;  ///< the absolute path of the case file's folder
  std::array<NameIndex, item_scopes.size()> indices;
  std::shared_ptr<const Team> team;  ///< the processes that share the work; null for one

  /// When the past ends and the forecast begins, on the run's own clock.
  std::optional<double> forecast_time() const {
    return forecast.time ? std::optional(*forecast.time - time.start) : std::nullopt;
  }

  bool starts_steady() const {
    const auto given = [](const InitialWater& water) {
      return water.level.given() || water.depth.given() || water.discharge.given();
    };
    return initial.steady.value_or(!given(initial.water) &&
                                   std::ranges::none_of(reaches, given, &Reach::initial));
  }

  /// The target length of a reach's cells.
  double spacing_of(const Reach& reach) const {
    return reach.spacing.value_or(
        solver.spacing.value_or(std::min((reach.end() - reach.start()) / 20, 100.0)));
  }
};

}  // namespace thalweg
