// The scheme's state, and what drives it.

#include "solvers/meshless/scheme.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace thalweg::meshless {

Scheme::Scheme(const Case& description, std::shared_ptr<const Setup> setup)
    : setup_(std::move(setup)),
      now_(setup_->cloud.size()),
      discharges_(description.boundaries.size()),
      next_(now_),
      sum_(now_),
      raised_(setup_->shore.slots()),
      bed_friction_(setup_, &setup_->friction),
      friction_(bed_friction_->coefficient),
      scratch_(setup_->derivative->scratch_size),
      reviews_(setup_->blocks().size()) {
  read_options(description);
  given_.levels = raised_;
  const std::size_t points = setup_->cloud.size();
  for (auto* values : {&allowed_speed_, &given_.inflows, &source_, &stress_x_, &stress_y_, &air_head_})
    values->resize(points);
  for (std::vector<Carried>& values : carried_) values.resize(points);
  packed_.resize(points);
  ripples_.resize(points);
}

void Scheme::start(const Case& description, Water water) {
  const Cloud& cloud = setup_->cloud;
  now_ = std::move(water);
  // The still level is the datum, unless the bed reaches that, as an inland lake's does.
  if (std::ranges::max(cloud.bed) >= -least_depth) {
    still_level_ = std::inner_product(cloud.area.begin(), cloud.area.end(), now_.level.begin(), 0.0) /
                   std::reduce(cloud.area.begin(), cloud.area.end());
    const auto top = static_cast<std::size_t>(std::ranges::max_element(cloud.bed) - cloud.bed.begin());
    if (!setup_->nonlinear && still_level_ - cloud.bed[top] <= least_depth) {
      fail(Status::unsupported,
           "the linear equations have no depth at {}, where the bed is above the mean level of {:.6g} m: use "
           "physics.equations = \"nonlinear\"",
           setup_->name_of(top), still_level_);
    }
  }
  set_levels(description, 0);
  share_discharges(description, 0, 0);
  next_ = now_;
  setup_->shore.impose(terms(), {0, cloud.size()}, given_, head_loss(), next_);
  if (!inspect(next_).sound) report_failure(0);
  replace(Water(next_));
  measure_discharges(description, 0);
}

void Scheme::replace(const Water& water) {
  now_ = water;
  set_friction();
  take_up(inspect(now_));
}

void Scheme::update_friction(const Case& description) {
  if (bed_friction_->follows(description)) return;
  bed_friction_ = std::make_shared<const BedFriction>(description, *setup_->layout, setup_->cloud.places);
  friction_ = bed_friction_->coefficient;
  replace(now_);
}

Terms Scheme::terms() const {
  return {.gravity = gravity_,
          .coriolis = coriolis_,
          .nonlinear = setup_->nonlinear ? 1.0 : 0.0,
          .still_level = still_level_,
          .linear_friction = setup_->friction.law == BedFriction::Law::linear,
          .bed = setup_->cloud.bed.data(),
          .inverse_area = setup_->inverse_area.data(),
          .closure_x = setup_->closure_x.data(),
          .closure_y = setup_->closure_y.data(),
          .source = source_.data(),
          .friction = friction_.data(),
          .stress_x = stress_x_.data(),
          .stress_y = stress_y_.data(),
          .air_head = air_head_.data()};
}

void Scheme::read_options(const Case& description) {
  threads_ = description.solver.threads;
  gravity_ = description.physics.gravity;
  coriolis_ = description.physics.coriolis;
}

/// Manning's law is the quadratic one with  k / H^(1/3),  which is held through a step.
void Scheme::set_friction() {
  if (setup_->friction.law != BedFriction::Law::manning) return;
  const Terms now = terms();
  for_blocks([&](std::size_t /*index*/, Block block) {
    for (std::size_t i = block.begin; i < block.end; ++i)
      friction_[i] = bed_friction_->coefficient[i] / std::cbrt(flow_depth(now, now_, i));
  });
}

/// Spreads each boundary's mean discharge so that it has one speed all across. Depths are from the mean level
/// across it: if a crest drew more of the water, it would grow.
void Scheme::share_discharges(const Case& description, double time, double end) {
  const std::vector<Shore::Opening>& openings = setup_->shore.openings();
  const Terms now = terms();
  for (const Shore::Opening& opening : openings) {
    for (const Index point : opening.points) given_.inflows[point] = 0;
  }
  for (std::size_t b = 0; b < openings.size(); ++b) {
    const Shore::Opening& opening = openings[b];
    if (opening.levels) continue;
    const Series& series = description.boundaries[b].discharge;
    double width = 0;
    double lift = 0;
    for (std::size_t k = 0; k < opening.points.size(); ++k) {
      width += opening.widths[k];
      lift += opening.widths[k] * now.nonlinear * (now_.level[opening.points[k]] - still_level_);
    }
    const auto section = [&](std::size_t k) {
      return opening.widths[k] *
             std::max(still_level_ + lift / width - now.bed[opening.points[k]], least_depth);
    };
    double whole = 0;
    for (std::size_t k = 0; k < opening.points.size(); ++k) whole += section(k);
    const double speed = (end > time ? series.mean(time, end) : series.before(end)) / whole;
    for (std::size_t k = 0; k < opening.points.size(); ++k)
      given_.inflows[opening.points[k]] += speed * section(k);
  }
}

void Scheme::set_sources(const Case& description, double time, double end, std::span<double> inflow) {
  share_discharges(description, time, end);
  source_ = given_.inflows;
  const std::size_t boundaries = description.boundaries.size();
  for (std::size_t b = 0; b < boundaries; ++b) {
    const bool given = !setup_->shore.openings()[b].levels;
    inflow[b] = given ? (end - time) * description.boundaries[b].discharge.mean(time, end) : 0;
  }
  for (std::size_t l = 0; l < description.laterals.size(); ++l) {
    const double discharge = description.laterals[l].discharge.mean(time, end);
    const Blend& blend = setup_->laterals[l].linear;
    for (std::size_t k = 0; k < blend.points.size(); ++k)
      source_[blend.points[k]] += blend.weights[k] * discharge;
    inflow[boundaries + l] = (end - time) * discharge;
  }
  const double middle = std::midpoint(time, end);
  setup_->atmosphere.stress(description, middle, stress_x_, stress_y_);
  setup_->atmosphere.head(description, middle, air_head_);
}

void Scheme::set_levels(const Case& description, double time) {
  for (std::size_t b = 0; b < description.boundaries.size(); ++b) {
    const Shore::Opening& opening = setup_->shore.openings()[b];
    if (!opening.levels) continue;
    opening.levels->at(description.boundaries[b], time,
                       std::span(given_.levels).subspan(opening.first_slot, opening.points.size()));
  }
}

/// Water that enters from a sea at rest has the sea's energy, and no more: else a jet could feed itself.
double Scheme::head_loss() const { return setup_->nonlinear && !setup_->published ? 0.5 / gravity_ : 0; }

void Scheme::measure_discharges(const Case& description, double time) {
  const Terms now = terms();
  for (std::size_t b = 0; b < discharges_.size(); ++b) {
    const Shore::Opening& opening = setup_->shore.openings()[b];
    discharges_[b] = opening.levels ? 0 : description.boundaries[b].discharge.before(time);
    if (!opening.levels) continue;
    for (const Index i : opening.points)
      discharges_[b] -= flow_depth(now, now_, i) * setup_->cloud.normal[i].dot({now_.u[i], now_.v[i]});
  }
}

void Scheme::save(State& state) const {
  const Indices& node_of = setup_->cloud.node_of;
  const auto put = [&](std::string_view name, const std::vector<double>& values) {
    const std::span<double> by_node = state.make(name, values.size());
    for (std::size_t i = 0; i < values.size(); ++i) by_node[node_of[i]] = values[i];
  };
  put("basin_level", now_.level);
  put("basin_velocity_x", now_.u);
  put("basin_velocity_y", now_.v);
  put("allowed_speed", allowed_speed_);
  if (!discharges_.empty()) state.put("basin_inflow", discharges_);
  state.put("still_level", still_level_);
  state.put("frequency", frequency_);
  state.put("damping", damping_);
  state.put("limiting_point", node_of[limiting_point_]);
}

void Scheme::restore(const State& state) {
  const std::size_t points = setup_->cloud.size();
  const auto level = state.get("basin_level", points);
  const auto u = state.get("basin_velocity_x", points);
  const auto v = state.get("basin_velocity_y", points);
  const auto allowed = state.get("allowed_speed", points);
  const auto flows =
      discharges_.empty() ? std::span<const double>() : state.get("basin_inflow", discharges_.size());
  const double still = state.get("still_level");
  const double frequency = state.get("frequency");
  const double damping = state.get("damping");
  const double limiting = state.get("limiting_point");
  if (frequency <= 0 || damping < 0 || limiting < 0 || limiting >= static_cast<double>(points))
    fail(Status::input, "the state's limit on the step is damaged");
  for (std::size_t i = 0; i < points; ++i) {
    const Index node = setup_->cloud.node_of[i];
    now_.level[i] = level[node];
    now_.u[i] = u[node];
    now_.v[i] = v[node];
    allowed_speed_[i] = allowed[node];
  }
  std::ranges::copy(flows, discharges_.begin());
  still_level_ = still;
  frequency_ = frequency;
  damping_ = damping;
  limiting_point_ = setup_->cloud.point_of[static_cast<std::size_t>(limiting)];
}

}  // namespace thalweg::meshless
