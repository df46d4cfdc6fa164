#include "solvers/beam_warming/end_rows.hpp"

#include <algorithm>
#include <cmath>

namespace thalweg::beam_warming {
namespace {

using namespace column;

/// The assembled mass (0) or momentum (1) equation, as a form that is zero.
EndForm assembled_row(const Columns& at, const ReachEnd& end, Name equation) {
  const std::size_t i = end.point;
  const Name own = diagonal + 2 * equation;
  const Name next = (end.last ? lower : upper) + 2 * equation;
  return {-at[change + equation][i], {at[own][i], at[own + 1][i], at[next][i], at[next + 1][i]}};
}

void store_row(Columns& at, const ReachEnd& end, Name equation, const EndForm& row) {
  const std::size_t i = end.point;
  const Name own = diagonal + 2 * equation;
  const Name next = (end.last ? lower : upper) + 2 * equation;
  at[change + equation][i] = -row.constant;
  at[own][i] = row.by[0];
  at[own + 1][i] = row.by[1];
  at[next][i] = row.by[2];
  at[next + 1][i] = row.by[3];
}

/// sqrt(g A / B), where the width B of a filling floodplain counts for no more than a triangle's.
double critical_speed(double gravity, double wet_area, double width, double wet_depth) {
  return std::sqrt(gravity * std::max(wet_area / width, 0.5 * wet_depth));
}

double width_at(const Columns& at, std::size_t i) { return at[inverse_length][i] / at[level_by_volume][i]; }

/// direction Q = A c,  which grows about as A^1.5
EndForm critical_row(const Channel& channel, const Columns& at, std::size_t i, double direction) {
  const double c = critical_speed(channel.gravity(), at[area][i], width_at(at, i), at[depth][i]);
  return {direction * at[discharge][i] - at[area][i] * c, {-1.5 * c, direction, 0, 0}};
}

/// Supercritical inflow enters uniform where the bed is steep enough to keep it so, and otherwise critical.
EndForm shooting_row(const Channel& channel, const Columns& at, const ReachEnd& end) {
  const std::size_t i = end.point;
  const double fall = std::max(at[bed][i] - at[bed][end.neighbour()], 0.0);
  const double resistance = at[drag][end.face()];
  const double per_factor = resistance > 0 ? std::sqrt(channel.gravity() * fall / resistance) : 0;
  const double normal = per_factor * at[conveyance][i];
  if (normal <= at[area][i] * critical_speed(channel.gravity(), at[area][i], width_at(at, i), at[depth][i])) {
    return critical_row(channel, at, i, -end.inward());
  }
  return {-end.inward() * at[discharge][i] - normal,
          {-per_factor * at[conveyance_by_volume][i] * at[length][i], -end.inward(), 0, 0}};
}

}  // namespace

EndForm EndForm::operator+(const EndForm& other) const {
  return {constant + other.constant,
          {by[0] + other.by[0], by[1] + other.by[1], by[2] + other.by[2], by[3] + other.by[3]}};
}

EndForm EndForm::operator*(double factor) const {
  return {constant * factor, {by[0] * factor, by[1] * factor, by[2] * factor, by[3] * factor}};
}

double EndForm::varying(const Columns& at, const ReachEnd& end, Name name) const {
  return by[0] * at[name][end.point] + by[1] * at[name + 1][end.point] + by[2] * at[name][end.neighbour()] +
         by[3] * at[name + 1][end.neighbour()];
}

End::Mode mode_of(const Channel& channel, const Columns& at, const ReachEnd& end, double joint_level) {
  const std::size_t i = end.point;
  const double slow = end.inward() * at[speed + (end.last ? 0 : 1)][end.face()];
  const double fast = end.inward() * at[speed + (end.last ? 1 : 0)][end.face()];
  const double flow = end.inward() * at[discharge][i];
  if (flow <= 0) {
    // Critical inflow stays so until a wave arrives that deepens it.
    const bool critical =
        -flow >
        0.999 * at[area][i] * critical_speed(channel.gravity(), at[area][i], width_at(at, i), at[depth][i]);
    const bool deepening = at[strength + (end.last ? 1 : 0)][end.face()] < 0;
    return fast < 0 || (critical && !deepening) ? End::Mode::shooting : End::Mode::tied;
  }

  const double held_depth = joint_level - at[bed][i];
  if (held_depth < least_depth) return slow > 0 ? End::Mode::free : End::Mode::brink;
  const Band band = channel.section(end.reach, i).band_at_depth(held_depth);
  const double held_area = band.area_at(held_depth);
  const bool too_low =
      flow > held_area * critical_speed(channel.gravity(), held_area, band.width_at(held_depth), held_depth);
  if (slow <= 0) return too_low ? End::Mode::brink : End::Mode::tied;
  // A jump runs into the reach when the joint's thrust exceeds the arriving momentum.
  const double excess = flow * flow * (1 / held_area - 1 / at[area][i]) +
                        0.5 * channel.gravity() * (held_area + at[area][i]) * (held_depth - at[depth][i]);
  return too_low || excess < 0 ? End::Mode::free : End::Mode::tied;
}

EndForm implied_outflow(const Columns& at, const End& end, double theta) {
  // The assembled row lets out the end's own discharge; what it leaves over passes too.
  const double inward = end.place.inward();
  const EndForm own{inward * at[discharge][end.place.point], {0, inward * theta, 0, 0}};
  return own + assembled_row(at, end.place, 0) * -theta;
}

void close_end(const Channel& channel, Columns& at, const End& end, const EndForm& tie, double tie_by_level) {
  const ReachEnd& place = end.place;
  if (end.mode == End::Mode::free) return;
  // The joint sends in a wave (1, lambda) of unknown strength. This combination of the two rows is blind to
  // it.
  const double entering = at[speed + (place.last ? 0 : 1)][place.face()];
  const EndForm outgoing = assembled_row(at, place, 0) * entering + assembled_row(at, place, 1) * -1;
  store_row(at, place, 1, end.mode == End::Mode::shooting ? shooting_row(channel, at, place) : outgoing);
  store_row(at, place, 0, end.has_level() ? tie : critical_row(channel, at, place.point, place.inward()));
  if (end.has_level()) at[place.last ? change_by_to : change_by_from][place.point] = -tie_by_level;
}

}  // namespace thalweg::beam_warming
