#include <array>

#include "case/options.hpp"

// To add an option: give Case a member, and add its row here. A default of "required" is enforced.

namespace thalweg {
namespace {

template <auto... Members>
Slot model_slot(Case& description, std::size_t /*item*/) {
  return &(description.*....*Members);
}

template <auto List, auto... Members>
Slot item_slot(Case& description, std::size_t item) {
  return &((description.*List)[item].*....*Members);
}

template <auto... Members>
constexpr Option::Place model{Scope::model, model_slot<Members...>};
template <auto... Members>
constexpr Option::Place reach{Scope::reach, item_slot<&Case::reaches, Members...>};
template <auto... Members>
constexpr Option::Place structure{Scope::structure, item_slot<&Case::structures, Members...>};
template <auto... Members>
constexpr Option::Place boundary{Scope::boundary, item_slot<&Case::boundaries, Members...>};
template <auto... Members>
constexpr Option::Place lateral{Scope::lateral, item_slot<&Case::laterals, Members...>};
template <auto... Members>
constexpr Option::Place station{Scope::station, item_slot<&Case::stations, Members...>};

using Type = OptionType;
constexpr Range positive{.least = 0, .least_excluded = true};
constexpr Range not_negative{.least = 0};
constexpr Range years_1_to_9999{-62135596800.0, 253402300799.0};

// clang-format off
constexpr auto options = std::to_array<Option>({
    {.key = "title", .place = model<&Case::title>, .type = Type::text,
     .meaning = "A line that names the model in its results"},
    {.key = "crs", .place = model<&Case::crs>, .type = Type::text,
     .meaning = "The coordinate system of the paths, as EPSG:2154 or WKT"},
    {.key = "time.duration", .place = model<&Case::time, &Case::Time::duration>, .unit = "s",
     .range = positive, .fallback = "required", .live = true,
     .meaning = "When the run ends, counted from time.start"},
    {.key = "time.step", .place = model<&Case::time, &Case::Time::step>, .unit = "s", .range = positive,
     .fallback = "the solver's own", .live = true,
     .meaning = "The longest step; the solver may take shorter ones"},
    {.key = "time.start", .place = model<&Case::time, &Case::Time::start>, .type = Type::instant,
     .range = years_1_to_9999,
     .meaning = "The instant of time 0; UTC unless it has a zone"},
    {.key = "physics.gravity", .place = model<&Case::physics, &Case::Physics::gravity>, .unit = "m/s2",
     .range = positive,
     .meaning = "The acceleration of gravity"},
    {.key = "solver.method", .place = model<&Case::solver, &Case::Solver::method>, .type = Type::text,
     .choices = "semi-implicit beam-warming spline-wavelet green-naghdi rbf-serre",
     .meaning = "The numerical method"},
    {.key = "solver.spacing", .place = model<&Case::solver, &Case::Solver::spacing>, .unit = "m",
     .range = positive, .fallback = "a twentieth of the reach, at most 100",
     .meaning = "The target length of a cell"},
    {.key = "solver.theta", .place = model<&Case::solver, &Case::Solver::theta>, .range = {0.5, 1},
     .fallback = "the method's own", .methods = "semi-implicit beam-warming", .live = true,
     .meaning = "The weight of the new time level; higher damps more"},
    {.key = "solver.tolerance", .place = model<&Case::solver, &Case::Solver::tolerance>, .range = positive,
     .fallback = "the method's own", .methods = "semi-implicit rbf-serre", .live = true,
     .meaning = "The error allowed in a step, as a share of the depth"},
    {.key = "solver.linear_solver", .place = model<&Case::solver, &Case::Solver::linear_solver>,
     .type = Type::text, .choices = "direct multigrid gauss-seidel", .methods = "beam-warming",
     .meaning = "How each reach's block-tridiagonal system is solved"},
    {.key = "solver.linear_tolerance", .place = model<&Case::solver, &Case::Solver::linear_tolerance>,
     .range = {1e-14, 0.01}, .methods = "beam-warming",
     .meaning = "The share of its first residual at which an iterative solver stops"},
    {.key = "solver.cycle", .place = model<&Case::solver, &Case::Solver::cycle>, .type = Type::text,
     .choices = "v w variable-v", .methods = "beam-warming",
     .meaning = "The multigrid cycle"},
    {.key = "solver.transfer", .place = model<&Case::solver, &Case::Solver::transfer>, .type = Type::text,
     .choices = "scheme standard", .methods = "beam-warming",
     .meaning = "How multigrid passes between grids"},
    {.key = "solver.sweeps", .place = model<&Case::solver, &Case::Solver::sweeps>, .type = Type::integer,
     .range = {1, 100}, .methods = "beam-warming",
     .meaning = "Multigrid's smoothing sweeps, before and after each correction"},
    {.key = "solver.order", .place = model<&Case::solver, &Case::Solver::order>, .type = Type::integer,
     .range = {2, 4}, .methods = "spline-wavelet",
     .meaning = "The order of the splines: 2 is linear, 4 cubic"},
    {.key = "solver.level", .place = model<&Case::solver, &Case::Solver::level>, .type = Type::integer,
     .range = {4, 14}, .methods = "spline-wavelet",
     .meaning = "The reach is cut into 2^level equal intervals, whatever the spacing"},
    {.key = "solver.shock_viscosity", .place = model<&Case::solver, &Case::Solver::shock_viscosity>,
     .type = Type::flag, .methods = "spline-wavelet",
     .meaning = "Damp the ripples at fronts, which the finest wavelets find"},
    {.key = "solver.base_cells", .place = model<&Case::solver, &Case::Solver::base_cells>,
     .type = Type::integer, .range = {1, 1e6}, .fallback = "from the spacing", .methods = "green-naghdi",
     .meaning = "The cells of the coarsest grid"},
    {.key = "solver.levels", .place = model<&Case::solver, &Case::Solver::levels>,
     .type = Type::integer, .range = {0, 16}, .methods = "green-naghdi",
     .meaning = "How many times they are halved for the finest"},
    {.key = "solver.threshold", .place = model<&Case::solver, &Case::Solver::threshold>,
     .range = {0, 1}, .methods = "green-naghdi",
     .meaning = "The least detail that refines the grid; 0 keeps it all at the finest"},
    {.key = "solver.alpha", .place = model<&Case::solver, &Case::Solver::alpha>,
     .range = {1, 2}, .methods = "green-naghdi",
     .meaning = "Tunes the dispersion: 1 is Serre's, and 1.159 holds into deeper water"},
    {.key = "solver.dispersion", .place = model<&Case::solver, &Case::Solver::dispersion>,
     .type = Type::text, .choices = "classical constant-diagonal none", .methods = "green-naghdi",
     .meaning = "The dispersive operator"},
    {.key = "solver.breaking", .place = model<&Case::solver, &Case::Solver::breaking>,
     .type = Type::flag, .methods = "green-naghdi",
     .meaning = "Steep fronts break, and run on as bores"},
    {.key = "solver.kernel", .place = model<&Case::solver, &Case::Solver::kernel>,
     .type = Type::text, .choices = "gaussian multiquadric inverse-multiquadric inverse-quadratic cubic quartic "
     "quintic thin-plate wendland-2 wendland-4 wendland-6", .methods = "rbf-serre",
     .meaning = "The radial basis function"},
    {.key = "solver.shape", .place = model<&Case::solver, &Case::Solver::shape>,
     .unit = "1/m", .range = positive, .fallback = "from the spacing", .methods = "rbf-serre",
     .meaning = "The kernel's epsilon"},
    {.key = "solver.stencil", .place = model<&Case::solver, &Case::Solver::stencil>,
     .type = Type::integer, .range = {0, 101}, .methods = "rbf-serre",
     .meaning = "The points in each local derivative; 0 uses them all"},
    {.key = "solver.threads", .place = model<&Case::solver, &Case::Solver::threads>, .type = Type::integer,
     .range = {1, 1024}, .live = true,
     .meaning = "How many threads the solver may use"},
    {.key = "network.sections", .place = model<&Case::network, &Case::Network::sections>,
     .type = Type::section_table,
     .meaning = "The sections of surveyed reaches"},
    {.key = "network.roughness", .place = model<&Case::network, &Case::Network::roughness>,
     .type = Type::roughness_table,
     .meaning = "Roughness zones, of surveyed or prismatic reaches"},
    {.key = "network.conveyance", .place = model<&Case::network, &Case::Network::conveyance>,
     .type = Type::text, .choices = "divided debord",
     .meaning = "How channel and overbanks share the flow"},
    {.key = "network.roughness_average", .place = model<&Case::network, &Case::Network::roughness_average>,
     .type = Type::text, .choices = "conveyance friction",
     .meaning = "What is averaged over a cell in which the roughness changes"},
    {.key = "network.banks", .place = model<&Case::network, &Case::Network::banks>, .type = Type::flag,
     .meaning = "Land behind a bank stays dry until the bank is overtopped"},
    {.key = "network.expansion_loss", .place = model<&Case::network, &Case::Network::expansion_loss>,
     .range = {0, 1},
     .meaning = "The share of a fall in velocity head that is lost"},
    {.key = "network.contraction_loss", .place = model<&Case::network, &Case::Network::contraction_loss>,
     .range = {0, 1},
     .meaning = "The share of a rise in velocity head that is lost"},
    {.key = "input.max_gap", .place = model<&Case::input, &Case::Input::max_gap>, .unit = "s",
     .range = not_negative,
     .meaning = "The longest gap in a series that is bridged by a straight line"},
    {.key = "initial.restart", .place = model<&Case::initial, &Case::Initial::restart>, .type = Type::file,
     .meaning = "A saved state to go on from; it comes before all other initial keys"},
    {.key = "initial.steady", .place = model<&Case::initial, &Case::Initial::steady>, .type = Type::flag,
     .fallback = "true unless water is given", .replaces = "initial.level initial.depth initial.discharge",
     .meaning = "Start from the steady flow under the boundary values at time 0"},
    {.key = "initial.level", .place = model<&Case::initial, &Case::Initial::water, &InitialWater::level>,
     .type = Type::profile, .unit = "m", .quantity = Quantity::water_level,
     .replaces = "initial.depth initial.steady",
     .meaning = "The water level; land above it starts dry"},
    {.key = "initial.depth", .place = model<&Case::initial, &Case::Initial::water, &InitialWater::depth>,
     .type = Type::profile, .unit = "m", .quantity = Quantity::depth, .range = not_negative,
     .replaces = "initial.level initial.steady",
     .meaning = "The depth over the lowest point of each section"},
    {.key = "initial.discharge",
     .place = model<&Case::initial, &Case::Initial::water, &InitialWater::discharge>, .type = Type::profile,
     .unit = "m3/s", .quantity = Quantity::discharge, .fallback = "0", .replaces = "initial.steady",
     .meaning = "The discharge, with a level or a depth"},
    {.key = "initial.solitary", .place = model<&Case::initial, &Case::Initial::solitary>,
     .type = Type::solitary_waves, .methods = "green-naghdi rbf-serre",
     .meaning = "Exact solitary waves on the given water of one reach, for the depth under each crest"},
    {.key = "output.interval", .place = model<&Case::output, &Case::Output::interval>, .unit = "s",
     .range = positive, .fallback = "a round time that gives about 100 records",
     .meaning = "The time between records"},
    {.key = "output.stations", .place = model<&Case::output, &Case::Output::stations>,
     .type = Type::station_table,
     .meaning = "More stations"},
    {.key = "output.map", .place = model<&Case::output, &Case::Output::map>, .type = Type::flag,
     .meaning = "Write map.nc"},
    {.key = "output.compress", .place = model<&Case::output, &Case::Output::compress>, .type = Type::flag,
     .meaning = "Write compressed NetCDF-4, which cannot be read during the run"},

    {.key = "bmi.boundary_inflow", .place = model<&Case::bmi, &Case::Bmi::boundary_inflow>, .type = Type::flag,
     .meaning = "Discharge boundaries are an input of the [Basic Model Interface](bmi.md)"},
    {.key = "bmi.boundary_level", .place = model<&Case::bmi, &Case::Bmi::boundary_level>, .type = Type::flag,
     .meaning = "Level boundaries are one"},
    {.key = "bmi.lateral_inflow", .place = model<&Case::bmi, &Case::Bmi::lateral_inflow>, .type = Type::flag,
     .meaning = "Laterals are one"},

    {.key = "from", .place = reach<&Reach::from>, .type = Type::name, .fallback = "required",
     .meaning = "The node at its first chainage"},
    {.key = "to", .place = reach<&Reach::to>, .type = Type::name, .fallback = "required",
     .meaning = "The node at its last chainage; discharge is positive towards it"},
    {.key = "sections", .place = reach<&Reach::sections>, .type = Type::sections, .unit = "m",
     .meaning = "Surveyed: its sections, unless network.sections has them"},
    {.key = "length", .place = reach<&Reach::length>, .unit = "m", .range = positive,
     .meaning = "Prismatic: its chainage runs from 0 to this"},
    {.key = "bed", .place = reach<&Reach::bed>, .type = Type::profile, .unit = "m",
     .quantity = Quantity::bed_level,
     .meaning = "Prismatic: the level of the bed"},
    {.key = "shape.type", .place = reach<&Reach::shape, &Reach::Shape::type>, .type = Type::text,
     .choices = "rectangle trapezoid",
     .meaning = "Prismatic: the shape of its section"},
    {.key = "shape.width", .place = reach<&Reach::shape, &Reach::Shape::width>, .unit = "m",
     .range = not_negative,
     .meaning = "Prismatic: the width of the bed; 0 makes a trapezoid a triangle"},
    {.key = "shape.side_slope", .place = reach<&Reach::shape, &Reach::Shape::side_slope>,
     .range = not_negative,
     .meaning = "Trapezoid: each side's run for a unit of rise"},
    {.key = "manning", .place = reach<&Reach::manning>, .type = Type::zones, .unit = "s/m^(1/3)",
     .range = not_negative, .fallback = "required", .live = true,
     .meaning = "Manning's n in the channel; 0 for no friction"},
    {.key = "overbank_manning", .place = reach<&Reach::overbank_manning>, .type = Type::zones,
     .unit = "s/m^(1/3)", .range = not_negative, .fallback = "the channel's", .live = true,
     .meaning = "Manning's n on the overbanks"},
    {.key = "spacing", .place = reach<&Reach::spacing>, .unit = "m", .range = positive,
     .fallback = "solver.spacing",
     .meaning = "The target length of its cells"},
    {.key = "path", .place = reach<&Reach::path>, .type = Type::path,
     .meaning = "Its line on the map, drawn from its first node to its last"},
    {.key = "initial.level", .place = reach<&Reach::initial, &InitialWater::level>, .type = Type::profile,
     .unit = "m", .quantity = Quantity::water_level, .replaces = "initial.depth",
     .meaning = "Takes the place of the model's initial level or depth"},
    {.key = "initial.depth", .place = reach<&Reach::initial, &InitialWater::depth>, .type = Type::profile,
     .unit = "m", .quantity = Quantity::depth, .range = not_negative, .replaces = "initial.level",
     .meaning = "Takes the place of the model's initial level or depth"},
    {.key = "initial.discharge", .place = reach<&Reach::initial, &InitialWater::discharge>,
     .type = Type::profile, .unit = "m3/s", .quantity = Quantity::discharge,
     .meaning = "Takes the place of the model's initial discharge"},

    {.key = "type", .place = structure<&Structure::type>, .type = Type::text, .choices = "weir",
     .fallback = "required",
     .meaning = "What it is"},
    {.key = "reach", .place = structure<&Structure::reach>, .type = Type::name, .fallback = "required",
     .meaning = "The reach it stands on"},
    {.key = "chainage", .place = structure<&Structure::chainage>, .unit = "m", .fallback = "required",
     .meaning = "Its place on the reach"},
    {.key = "crest", .place = structure<&Structure::crest>, .unit = "m", .fallback = "required",
     .meaning = "The level of the crest"},
    {.key = "coefficient", .place = structure<&Structure::coefficient>, .range = positive,
     .meaning = "C in Q = C L sqrt(2g) h^1.5, reduced when drowned"},
    {.key = "width", .place = structure<&Structure::width>, .unit = "m", .range = positive,
     .fallback = "the section's at the crest",
     .meaning = "L, the width of the crest"},

    {.key = "level", .place = boundary<&Boundary::level>, .type = Type::series, .unit = "m",
     .quantity = Quantity::water_level, .fallback = "0 under a tide",
     .replaces = "discharge rating normal_depth incident_level absorbing", .live = true,
     .meaning = "The water level"},
    {.key = "discharge", .place = boundary<&Boundary::discharge>, .type = Type::series, .unit = "m3/s",
     .quantity = Quantity::discharge, .replaces = "level tide rating normal_depth incident_level absorbing", .live = true,
     .meaning = "The flow into the model; 0 is a wall"},
    {.key = "rating", .place = boundary<&Boundary::rating>, .type = Type::rating, .unit = "m3/s, m",
     .replaces = "level tide discharge normal_depth incident_level absorbing",
     .meaning = "The level for each outflow"},
    {.key = "normal_depth", .place = boundary<&Boundary::normal_depth>, .range = positive,
     .replaces = "level tide discharge rating incident_level absorbing",
     .meaning = "The friction slope of uniform outflow, at a free end"},
    {.key = "incident_level", .place = boundary<&Boundary::incident_level>, .type = Type::series, .unit = "m",
     .quantity = Quantity::water_level, .replaces = "level tide discharge rating normal_depth absorbing",
     .methods = "green-naghdi", .live = true,
     .meaning = "The level of a wave that is sent in; other waves pass out"},
    {.key = "absorbing", .place = boundary<&Boundary::absorbing>, .type = Type::flag,
     .replaces = "level tide discharge rating normal_depth incident_level", .methods = "green-naghdi",
     .meaning = "Waves pass out"},
    {.key = "tide", .place = boundary<&Boundary::tide>, .type = Type::tide,
     .meaning = "Waves added to the level"},
    {.key = "ramp", .place = boundary<&Boundary::ramp>, .unit = "s", .range = not_negative,
     .meaning = "The time over which the tide fades in"},

    {.key = "reach", .place = lateral<&Lateral::reach>, .type = Type::name, .fallback = "required",
     .meaning = "The reach it flows into"},
    {.key = "chainage", .place = lateral<&Lateral::chainage>, .unit = "m", .replaces = "start end",
     .meaning = "The place of an inflow at a point"},
    {.key = "start", .place = lateral<&Lateral::start>, .unit = "m", .fallback = "the start of the reach",
     .replaces = "chainage",
     .meaning = "Where an evenly spread inflow begins"},
    {.key = "end", .place = lateral<&Lateral::end>, .unit = "m", .fallback = "the end of the reach",
     .replaces = "chainage",
     .meaning = "Where it ends"},
    {.key = "discharge", .place = lateral<&Lateral::discharge>, .type = Type::series, .unit = "m3/s",
     .quantity = Quantity::discharge, .fallback = "0", .live = true,
     .meaning = "The total inflow; negative to withdraw"},

    {.key = "reach", .place = station<&Station::reach>, .type = Type::name, .fallback = "required",
     .meaning = "The reach it stands on"},
    {.key = "chainage", .place = station<&Station::chainage>, .unit = "m", .fallback = "required",
     .meaning = "Its place on the reach"},
});
// clang-format on

}  // namespace

std::span<const Option> all_options() { return options; }

bool is_planned_key(Scope scope, std::string_view key) {
  switch (scope) {
    case Scope::model:
      return key == "basin" || key.starts_with("basin.") ||
             has_word(
                 "physics.coriolis physics.wind physics.wind_drag physics.equations solver.zones "
                 "solver.formulation",
                 key);
    case Scope::station:
      return has_word("x y", key);
    default:
      return false;
  }
}

bool is_planned_choice(const Option& option, std::string_view choice) {
  return option.key == "solver.method" && has_word("finite-volume multiquadric rbf-fd", choice);
}

}  // namespace thalweg
