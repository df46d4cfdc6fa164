#include "solvers/finite_volume/flood.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "geometry/basin/plane.hpp"
#include "numerics/compensated_sum.hpp"
#include "numerics/flush_to_zero.hpp"
#include "solvers/basin/initial_water.hpp"
#include "solvers/step_length.hpp"

namespace thalweg::finite_volume {

Flood::Flood(const Case& description, std::shared_ptr<const BasinLayout> layout,
             std::span<const InletPlace> inlet_places, Log& log)
    : setup_(std::make_shared<const Setup>(description, std::move(layout), inlet_places, scheme_.own, log)),
      friction_(std::make_shared<const Friction>(description, *setup_)),
      rim_(setup_->rim),
      sky_(description, scheme_.own->slots()),
      gauged_(setup_->plan.gauged.size()) {
  for (Column* column :
       {&cells_.depth, &cells_.u, &cells_.v, &cells_.bed, &cells_.max_depth, &cells_.max_speed,
        &cells_.arrival, &cells_.duration, &cells_.gain, &cells_.gain_x, &cells_.gain_y})
    column->resize(scheme_.own->slots());
  for (std::size_t face = 0; face < cells(); ++face) {
    cells_.bed[setup_->slot_of[face]] = setup_->ground.levels[face];
    cells_.arrival[setup_->slot_of[face]] = never;
  }
  if (setup_->plan.team) post_.emplace(setup_->plan.team);
  read_options(description);
}

void Flood::read_options(const Case& description) {
  terms_ = {.gravity = description.physics.gravity,
            .coriolis = description.physics.coriolis,
            .flood_depth = description.output.flood_depth,
            .second_order = description.solver.order > 1,
            .threads = description.solver.threads,
            .law = friction_->given.law,
            .friction = friction_->by_slot.empty() ? nullptr : friction_->by_slot.data()};
}

void Flood::update_options(const Case& description) {
  if (!friction_->given.follows(description))
    friction_ = std::make_shared<const Friction>(description, *setup_);
  read_options(description);
}

void Flood::start(const Case& description, Log& /*log*/) {
  const Ground& ground = setup_->ground;
  const BasinWater water = initial_basin_water(description, *setup_->layout, ground.centres, ground.levels);
  for (std::size_t face = 0; face < cells(); ++face) {
    const Slot slot = setup_->slot_of[face];
    cells_.depth[slot] = std::max(water.level[face] - ground.levels[face], 0.0);
    cells_.u[slot] = water.velocity_x[face];
    cells_.v[slot] = water.velocity_y[face];
  }
  take_up_water();
  RimFlows(description, setup_->rim, terms_, rim_, cells_, {}).measure(0);
}

/// After the water has been set from outside.
void Flood::take_up_water() {
  for (const Slot slot : setup_->slot_of) {
    const double depth = cells_.depth[slot];
    if (depth <= film) cells_.u[slot] = cells_.v[slot] = 0;
    cells_.max_depth[slot] = std::max(cells_.max_depth[slot], depth);
    if (depth <= terms_.flood_depth) continue;
    cells_.max_speed[slot] =
        std::max(cells_.max_speed[slot], plane::distance({}, {cells_.u[slot], cells_.v[slot]}));
    if (cells_.arrival[slot] == never) cells_.arrival[slot] = time_;
  }
  guess_gauges();
  const FlushToZero fast_tails;
  scheme_.own->review(terms_, cells_);
}

/// Until a step gives the fluxes, the cells beside each edge stand for it.
void Flood::guess_gauges() {
  const BasinMesh& mesh = setup_->layout->mesh;
  for (std::size_t k = 0; k < gauged_.size(); ++k) {
    const FaceEdge& edge = setup_->plan.gauged[k];
    const auto across = [&](const FaceWater& water) {
      return water.depth * (water.velocity_x * edge.normal.x + water.velocity_y * edge.normal.y);
    };
    gauged_[k] = plane::distance(mesh.nodes[edge.nodes[0]], mesh.nodes[edge.nodes[1]]) *
                 (across(water_in(edge.left)) + across(water_in(edge.right))) / 2;
  }
}

Step Flood::step(const Case& description, double time, double until, std::span<double> inflow, Log& /*log*/) {
  constexpr double most_rim_steps = 64;
  const FlushToZero fast_tails;
  read_options(description);
  Scheme& scheme = *scheme_.own;
  StepRoom room = step_room(description, time, until);
  if (const Weather& rain = description.physics.rain; rain.given()) {  // so that its mean is its middle value
    const double sliver = 1e-9 * until;
    if (const double next = rain.clock.next_point(time + sliver); next < room.stop - sliver) room.stop = next;
  }
  const auto require = [&](Pace pace) {
    if (pace.step >= std::max(1e-9, 1e-10 * time)) return pace;
    gather();
    give_up(pace, time);
  };
  Pace pace = require(scheme.pace());
  const auto end_within = [&](double step) {
    return std::max(room.end_of_step(step), std::nextafter(time, until));
  };
  RimFlows rim(description, setup_->rim, terms_, rim_, cells_, inflow);
  const Pace of_rim = require(rim.pace(time, end_within(pace.step)));
  if (const double allowed = of_rim.step * (scheme.takes_local_steps() ? most_rim_steps : 1);
      allowed < pace.step)
    pace = {allowed, of_rim.slot};
  room.longest = std::min(room.longest, sky_.step_in_rain(description, *setup_, time, end_within(pace.step)));

  Step taken{end_within(pace.step)};
  if (pace.step < std::min(room.longest, room.stop - time))
    taken.limit = {StepLimit::Cause::stability,
                   std::min<std::size_t>(setup_->face_of[pace.slot], cells() - 1)};
  Terms terms = terms_;
  const double rain = sky_.at(description, *setup_, std::midpoint(time, taken.time), terms, cells_);
  std::ranges::fill(inflow, 0);
  if (description.physics.rain.given()) inflow.back() = rain * (taken.time - time);
  scheme.advance(terms, cells_, {time, taken.time, of_rim.step, &rim, gauged_});
  if (post_)
    post_->to_all(setup_->own_gauges, [&](std::uint32_t k, const auto& copy) { copy(&gauged_[k], 1); });
  scattered_ = true;
  time_ = taken.time;
  return taken;
}

void Flood::give_up(Pace pace, double time) const {
  const auto face =
      static_cast<std::uint32_t>(std::min<std::size_t>(setup_->face_of[pace.slot], cells() - 1));
  const FaceWater water = water_in(face);
  fail(Status::solver,
       "finite-volume cannot go on from {:.6g} s: the cell at {} allows a step of only {:.3g} s, with a "
       "depth of "
       "{:.6g} m and a velocity of ({:.6g}, {:.6g}) m/s. Check its size, and what flows into it",
       time, setup_->layout->name_of(setup_->ground.centres[face]), pace.step, water.depth, water.velocity_x,
       water.velocity_y);
}

FaceWater Flood::water_in(std::uint32_t face) const {
  const Slot slot = setup_->slot_of[face];
  return {setup_->ground.areas[face], setup_->ground.levels[face], cells_.depth[slot], cells_.u[slot],
          cells_.v[slot]};
}

double Flood::storage() const {
  CompensatedSum volume;
  for (std::size_t face = 0; face < cells(); ++face)
    volume.add(setup_->ground.areas[face] * cells_.depth[setup_->slot_of[face]]);
  return volume.value();
}

}  // namespace thalweg::finite_volume
