#include "solvers/green_naghdi/scheme.hpp"

namespace thalweg::green_naghdi {
namespace {

constexpr double stable_courant = 0.38;   // of at most 0.409
constexpr double positive_courant = 0.5;  // the most that keeps the means positive
constexpr double no_depth = 1e-12;

double velocity_of(double flow, double depth) { return depth > no_depth ? flow / depth : 0; }

Trace trace_of(const Cell& cell, const Water& water, double xi) {
  const double depth = std::max(cell.depth(water).at(xi), 0.0);
  return {depth, cell.surface(water).at(xi), velocity_of(water.flow.at(xi), depth)};
}

double outward(std::size_t side) { return side == 0 ? -1 : 1; }

/// The water just inside an end, with its velocity counted outwards.
Trace inside_end(std::span<const Cell> cells, std::span<const Water> water, std::size_t side) {
  const std::size_t i = side == 0 ? 0 : cells.size() - 1;
  Trace trace = trace_of(cells[i], water[i], outward(side));
  trace.velocity *= outward(side);
  return trace;
}

/// Rusanov's flux between depths reconstructed as by Chen and Noelle, which balances still water and still
/// drives a film down a slope. A flux that upwinds along the shallow-water characteristics would make short
/// dispersive waves grow on a current. Returns the speed of the fastest wave.
double cross(const Trace& left, const Trace& right, double gravity, double filtered, Face& face) {
  const double bed_l = left.level - left.depth;
  const double bed_r = right.level - right.depth;
  const double sill = std::min(std::max(bed_l, bed_r), std::min(left.level, right.level));
  const double h_l = std::min(left.level - sill, left.depth);
  const double h_r = std::min(right.level - sill, right.depth);
  const double speed =
      std::max(std::abs(left.velocity), std::abs(right.velocity)) + std::sqrt(gravity * std::max(h_l, h_r));
  const double out_l = 0.5 * h_l * (left.velocity + speed);
  const double out_r = 0.5 * h_r * (right.velocity - speed);
  const double momentum =
      out_l * left.velocity + out_r * right.velocity + 0.25 * gravity * (h_l * h_l + h_r * h_r);
  const auto push = [&](const Trace& side, double h, double bed) {
    return momentum + 0.5 * gravity * ((side.depth + h) * (sill - bed) - side.depth * side.depth);
  };
  // The share `filtered` of the damping counts in the level, where the dispersive operator acts on it, so
  // that it takes energy from waves of every length.
  const double level = 0.5 * (left.level + right.level) +
                       (0.5 / gravity) * filtered * speed * (left.velocity - right.velocity);
  face = {out_l + out_r, push(left, h_l, bed_l), push(right, h_r, bed_r), level,
          0.5 * (left.velocity + right.velocity)};
  return speed;
}

}  // namespace

Scheme::Scheme(const Case& description, std::shared_ptr<const Terrain> terrain)
    : terrain_(std::move(terrain)),
      gravity_(description.physics.gravity),
      operator_(description.solver.dispersion == "classical" ? Operator::classical
                : description.solver.dispersion == "none"    ? Operator::none
                                                             : Operator::constant_diagonal),
      breaking_(description.solver.breaking),
      broken_until_(terrain_->tree.finest_cells()),
      dispersion_(terrain_->tree.finest_cells(), description.solver.alpha, gravity_),
      regimes_(terrain_->tree.finest_cells(), Regime::hydrostatic),
      faces_(regimes_.size() + 1),
      points_(regimes_.size()),
      first_(regimes_.size()),
      second_(regimes_.size()) {
  update_roughness(description);
}

void Scheme::update_roughness(const Case& description) {
  const Series& zones = description.reaches[0].manning;
  const bool rough = std::ranges::any_of(zones.y, [](double n) { return n > 0; });
  const DyadicTree& tree = terrain_->tree;
  manning_squared_.resize(rough ? tree.size() : 0);
  if (!rough) return;
  const std::vector<double>& x = terrain_->points.chainage;
  for (std::size_t i = 0; i < tree.finest_cells(); ++i)
    manning_squared_[tree.finest_cells() + i] = zones.zone_mean_square(x[i], x[i + 1]);
  for (std::size_t n = tree.finest_cells(); n-- > tree.roots;)
    manning_squared_[n] = 0.5 * (manning_squared_[2 * n] + manning_squared_[2 * n + 1]);
}

void Scheme::save(State& state) const {
  state.put("breaker_clock", clock_);
  state.put("broken_until", broken_until_);
}

void Scheme::restore(const State& state) {
  const std::span<const double> until = state.get("broken_until", broken_until_.size());
  clock_ = state.get("breaker_clock");
  std::ranges::copy(until, broken_until_.begin());
}

void Scheme::choose_regimes(const Mesh& mesh, double still_level) {
  if (operator_ == Operator::none) return;
  find_shores(mesh, regimes_);
  if (breaking_) find_breakers(*terrain_, mesh, gravity_, clock_, broken_until_, regimes_);
  if (operator_ == Operator::classical) return;
  constexpr double highest_ratio =
      1.6;  // of the depth to the still depth: beyond it the operator is unstable
  for (std::size_t i = 0; i < mesh.count; ++i) {
    const Line& bed = mesh.cells[i].bed;
    if (mesh.water[i].depth >= highest_ratio * (still_level - bed.mean - std::abs(bed.slope)))
      regimes_[i] = Regime::hydrostatic;
  }
}

/// This and `cross_ends` return the most cells that a wave crosses in a second.
double Scheme::cross_faces(const Stage& stage) {
  const double gravity = gravity_;
  // Coarsening leaves jumps in velocity, which die only if some of the damping acts on them directly.
  const double filtered = stage.cells.size() == terrain_->tree.finest_cells() ? 1 : 0.8;
  double rate = 0;
  for (std::size_t f = 1; f < stage.cells.size(); ++f) {
    const Cell& left = stage.cells[f - 1];
    const Cell& right = stage.cells[f];
    const double speed = cross(trace_of(left, stage.water[f - 1], 1), trace_of(right, stage.water[f], -1),
                               gravity, filtered, faces_[f]);
    if (regimes_[f - 1] != regimes_[f]) {  // the dispersive side sees an open end
      const bool from_left = regimes_[f - 1] == Regime::dispersive;
      const double own =
          (from_left ? trace_of(left, stage.water[f - 1], 1) : trace_of(right, stage.water[f], -1)).velocity;
      faces_[f].level += own * (faces_[f].velocity - own) / gravity;
      faces_[f].velocity = own;
    }
    rate = std::max(rate, speed * std::max(left.per_length, right.per_length));
  }
  return rate;
}

/// A given discharge is its mean over the step, so that the volume is the series' own.
double Scheme::cross_ends(const Stage& stage, double from, double to) {
  double rate = 0;
  for (std::size_t side = 0; side < 2; ++side) {
    const std::size_t i = side == 0 ? 0 : stage.cells.size() - 1;
    const End& end = stage.ends[side];
    const Trace inside = inside_end(stage.cells, stage.water, side);
    const Trace on =
        end.state(inside, stage.time, end.given_flow(from, to), regimes_[i] == Regime::dispersive);
    const double velocity = outward(side) * on.velocity;
    const double push =
        on.depth * velocity * velocity + 0.5 * gravity_ * (on.depth * on.depth - inside.depth * inside.depth);
    // A jump in velocity at an open end counts as a jump in head, for the dispersive operator to act on.
    const double head = on.level + inside.velocity * (on.velocity - inside.velocity) / gravity_;
    faces_[i + side] = {on.depth * velocity, push, push, head,
                        velocity == 0 ? 0 : outward(side) * inside.velocity};
    rate = std::max(rate, (std::abs(velocity) + std::sqrt(gravity_ * on.depth)) * stage.cells[i].per_length);
  }
  return rate;
}

/// Water that still runs at a closed end, as when a gate has just shut, is first stopped by a surge.
bool Scheme::is_wall(const Stage& stage, std::size_t side) const {
  constexpr double resting_froude = 0.01;
  const End& end = stage.ends[side];
  const Trace inside = inside_end(stage.cells, stage.water, side);
  return end.gives_flow() && end.given_flow(stage.time, stage.time) == 0 &&
         std::abs(inside.velocity) <= resting_froude * std::sqrt(gravity_ * inside.depth);
}

void Scheme::euler(const Stage& stage, double dt, std::span<Water> next) {
  const double gravity = gravity_;
  for (std::size_t i = 0; i < stage.cells.size(); ++i) {
    const Water water = stage.water[i];
    const Face& left = faces_[i];
    const Face& right = faces_[i + 1];
    const Line depth = stage.cells[i].depth(water);
    GaussWater at{};
    double carried = 0;
    for (std::size_t p = 0; p < 2; ++p) {
      const double xi = p == 0 ? -Line::gauss : Line::gauss;
      at.depth[p] = std::max(depth.at(xi), no_depth);
      at.velocity[p] = water.flow.at(xi) / at.depth[p];
      carried += water.flow.at(xi) * at.velocity[p];
    }
    points_[i] = at;
    const double ratio = dt * stage.cells[i].per_length;
    const double pull = 2 * gravity * water.tilt;
    next[i] = {water.depth - ratio * (right.mass - left.mass),
               water.tilt - 3 * ratio * (right.mass + left.mass - 2 * water.flow.mean),
               {water.flow.mean - ratio * (right.push_left - left.push_right + pull * depth.mean),
                water.flow.slope -
                    ratio * (3 * (right.push_left + left.push_right - carried) + pull * depth.slope)}};
  }
  if (operator_ != Operator::none) {
    dispersion_.accelerate(
        {stage.cells,
         stage.water,
         points_,
         faces_,
         regimes_,
         {is_wall(stage, 0), is_wall(stage, 1)},
         operator_ == Operator::constant_diagonal ? std::optional(stage.still_level) : std::nullopt},
        dt, next);
  }
  if (!manning_squared_.empty()) resist(stage.cells, dt, next);
}

/// Solves  q + dt g n^2 q |q| / (h R^(4/3)) = q*.
void Scheme::resist(std::span<const Cell> cells, double dt, std::span<Water> water) const {
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const double h = water[i].depth;
    if (h <= dry_depth) continue;
    const double per_radius = 1 / h + 2 / terrain_->width;
    const double drag =
        dt * gravity_ * manning_squared_[cells[i].node] * per_radius * std::cbrt(per_radius) / h;
    const double kept = 2 / (1 + std::sqrt(1 + 4 * drag * std::abs(water[i].flow.mean)));
    water[i].flow = {kept * water[i].flow.mean, kept * water[i].flow.slope};
  }
}

/// Shu and Osher's three stages, from the faces of `opening`. The result is left in `first_`.
std::optional<Scheme::Advance> Scheme::attempt(const Stage& opening, double end) {
  struct Weights {
    double time, fresh, flux;
  };
  constexpr std::array<Weights, 3> stages{{{0, 1, 1.0 / 6}, {1, 0.25, 1.0 / 6}, {0.5, 2.0 / 3, 2.0 / 3}}};
  const double dt = end - opening.time;
  const std::size_t count = opening.cells.size();
  Advance advance{end};
  Stage stage = opening;
  for (const Weights& weights : stages) {
    const bool first = weights.time == 0;
    stage.time = std::lerp(opening.time, end, weights.time);
    if (dt * std::max(first ? 0 : cross_faces(stage), cross_ends(stage, opening.time, end)) >
        positive_courant)
      return std::nullopt;
    advance.entered[0] += weights.flux * dt * terrain_->width * faces_[0].mass;
    advance.entered[1] -= weights.flux * dt * terrain_->width * faces_[count].mass;
    euler(stage, dt, second_);
    const auto mix = [&](double old, double fresh) { return old + weights.fresh * (fresh - old); };
    for (std::size_t i = 0; i < count; ++i) {
      constexpr double rounding = 1e-18;
      const Water& a = opening.water[i];
      const Water& b = second_[i];
      const double depth = mix(a.depth, b.depth);
      if (depth < -rounding || !std::isfinite(b.depth + b.tilt + b.flow.mean + b.flow.slope))
        return std::nullopt;
      first_[i] = {std::max(depth, 0.0),
                   mix(a.tilt, b.tilt),
                   {mix(a.flow.mean, b.flow.mean), mix(a.flow.slope, b.flow.slope)}};
    }
    limit_slopes(opening.cells, regimes_, terrain_->tree.levels, gravity_, first_);
    stage.water = first_;
  }
  return advance;
}

Scheme::Advance Scheme::step(Mesh& mesh, const Ends& ends, double still_level, const StepRoom& room) {
  const std::span<const Cell> cells(mesh.cells.data(), mesh.count);
  choose_regimes(mesh, still_level);
  const Stage opening{cells, mesh.water, ends, room.start, still_level};
  for (double longest = room.longest;;) {
    const double rate = std::max(cross_faces(opening), cross_ends(opening, room.start, room.start));
    longest = std::min(longest, stable_courant / std::max(rate, 1e-100));
    if (!(longest > 1e-12 * room.stop)) break;
    const double end = room.end_of_step(longest);
    if (const std::optional<Advance> advance = attempt(opening, end)) {
      mesh.water.swap(first_);
      clock_ += end - room.start;
      return *advance;
    }
    longest = 0.5 * (end - room.start);
  }
  const auto speed = [](const Face& face) { return std::abs(face.velocity); };
  const auto faces = std::span(faces_).first(mesh.count);
  const auto fault = static_cast<std::size_t>(std::ranges::max_element(faces, {}, speed) - faces.begin());
  fail(Status::solver,
       "at {:.9g} s green-naghdi finds no stable step near chainage {:.7g}; steep waves need solver.breaking "
       "= "
       "true and solver.dispersion = \"classical\"",
       room.start, terrain_->points.chainage[terrain_->start(cells[fault])]);
}

std::array<double, 2> Scheme::inflows(const Mesh& mesh, const Ends& ends, double time) const {
  const auto inflow = [&](std::size_t side) {
    const Trace inside = inside_end(std::span(mesh.cells).first(mesh.count), mesh.water, side);
    const Trace on =
        ends[side].state(inside, time, ends[side].given_flow(time, time), operator_ != Operator::none);
    return 0 - terrain_->width * on.depth * on.velocity;
  };
  return {inflow(0), inflow(1)};
}

}  // namespace thalweg::green_naghdi
