// The momentum equation over a face, divided by its mean area:
//
//   dx du/dt + N = 0,    N = advection + g (z_after - z_before) + g dx n^2 Q|Q| / K^2 + k u|u| / 2
//
// Its Newton row is gathered by discharge and volume; continuity then turns each volume into two discharges.

/// The force N, and its derivatives. Arrays are centred: faces -1 to 1, points -1 to 2.
struct Row {
  Vector force;
  Vector sweep;  ///< the speed at which advection renews the face's water
  Vector by_velocity;
  Vector by_momentum;
  Vector by_mean_area;
  std::array<Vector, 3> by_discharge;
  std::array<Vector, 4> by_volume;

  /// Enters the derivatives by u and by beta u of the face at `shift`, through  u = Q / A_upwind.
  HWY_INLINE void spread(const Cells& at, int shift, Vector by_u, Vector by_w) {
    by_discharge[shift + 1] += (by_u + by_w * at(face_beta, shift)) * at(inverse_area, shift);
    const Vector upwind = by_u * at(velocity_by_volume, shift) + by_w * at(momentum_by_volume, shift);
    const Mask onward = at.flag(forward, shift);
    by_volume[shift + 1] += only(onward, upwind);
    by_volume[shift + 2] += unless(onward, upwind);
  }
};

/// Advection from the face on one side (`shift` is -1 or 1):  a (beta u - beta' u'),  while water comes from
/// there. Where it speeds up, a is the mean velocity, which conserves energy head; where it slows, a = Q / A,
/// which conserves momentum (Stelling and Duinmeijer, 2003). Signs are taken in the direction from that side.
template <int shift>
HWY_INLINE void add_advection(const Cells& at, Vector per_mean_area, Row& row) {
  constexpr int point = shift < 0 ? 0 : 1;
  const auto inward = [](Vector value) { return shift < 0 ? value : hn::Neg(value); };
  const Mask passes = at.flag(through, point);
  const Vector u = inward(at(velocity));
  const Vector entry = hn::Min(hn::Max(u, at(entry_low, point)), at(entry_high, point));
  const Vector u_beyond = pick(passes, inward(at(velocity, shift)), entry);
  const Vector gained = at(face_beta) * u - pick(passes, at(face_beta, shift), at(face_beta)) * u_beyond;
  const Vector mean_u = all(0.5) * (u + u_beyond);
  const Vector mean_q =
      inward(all(0.5) * (at(discharge) + pick(passes, at(discharge, shift), at(discharge))));

  const Mask speeding = positive(gained);
  const Vector u_share = pick(speeding, all(1) + at(contraction_loss, point),
                              only(positive(mean_u), hn::Neg(at(expansion_loss, point))));
  const Vector q_share = unless(speeding, per_mean_area);
  const Vector speed = u_share * mean_u + q_share * mean_q;
  // No momentum crosses a point that a withdrawal keeps dry.
  const Mask carried = hn::And(passes, at(depth, point) > all(dry_depth));
  const Mask acts = hn::And(positive(speed), hn::Or(carried, hn::AndNot(passes, hn::Not(entry == u))));
  const Vector a = only(acts, speed);
  const Vector half_gained = only(acts, all(0.5) * gained);

  // What is left of d(beta Q u)/dx once continuity has taken u dQ/dx:  (beta - 1) u dQ/dx
  const Vector excess = (at(face_beta) - all(1)) * u * per_mean_area;
  const Vector by_half_q = half_gained * q_share - all(0.5) * excess;

  row.force += inward(a * gained - excess * mean_q);
  row.sweep += a;
  row.by_velocity += half_gained * u_share;
  row.by_momentum += a;
  row.by_mean_area -= inward(all(2) * by_half_q * mean_q * per_mean_area);
  row.by_discharge[1] += pick(passes, by_half_q, all(2) * by_half_q);
  row.by_discharge[1 + shift] += only(passes, by_half_q);
  // Water that enters at a bounded speed has the face's own beta, which leaps as a floodplain wets.
  row.by_volume[1 + point] -=
      inward(unless(passes, only(positive(u), a * entry * at(beta_by_volume, point))));
  row.spread(at, shift, only(passes, half_gained * u_share), only(passes, hn::Neg(a)));
}

/// Friction is  f u|u|.
struct Friction {
  Vector f;
  std::array<Vector, 2> by_volume;  ///< of the force, at the face's points
};

/// The face's conveyance is the mean of its points' where the surface falls little against the depth, and
/// the upwind one's where it falls much: there a mean would let a cell choke its own inflow.
HWY_INLINE Friction friction_at(const Cells& at) {
  const Mask onward = at.flag(forward);
  const auto upwind = [&](Name name) { return pick(onward, at(name), at(name, 1)); };
  const auto downwind = [&](Name name) { return pick(onward, at(name, 1), at(name)); };

  // K = K_up + w (K_down - K_up) s.  The weight is  w = 1 / 2 / (1 + Pe^2),  with the cell's Peclet number
  // Pe = 2 |dz| / h,  and  s = min(1, K_up / K_down)  keeps a pool from hiding a sill. One division serves
  // all.
  const Vector fall = all(2) * (at(level) - at(level, 1));
  const Vector depth_squared = upwind(depth) * upwind(depth);
  const Vector under_weight = all(2) * at_least(depth_squared + fall * fall, tiny);
  const Vector own = at_least(upwind(conveyance), tiny);
  const Vector larger = hn::Max(own, downwind(conveyance));
  const Vector under_both = under_weight * larger;
  const Vector over_factor = own * (under_both + depth_squared * (downwind(conveyance) - own));
  const Vector per_all = all(1) / (under_both * over_factor);
  const Vector weight = depth_squared * larger * (over_factor * per_all);
  const Vector share = own * under_weight * (over_factor * per_all);
  const Vector per_factor = under_both * under_both * per_all;
  const Vector by_downwind = weight * share * share;
  const Vector by_upwind = all(1) + weight * (all(1) - all(2) * share);

  const Vector area_per_factor = upwind(area) * per_factor;
  const Vector f = at(drag) * area_per_factor * area_per_factor;
  const Vector force = f * at(velocity) * hn::Abs(at(velocity));
  const Vector by_factor = all(-2) * force * per_factor;
  const Vector up = by_factor * by_upwind * upwind(conveyance_by_volume) +
                    all(2) * force * at(inverse_area) * upwind(area_by_volume);
  const Vector down = by_factor * by_downwind * downwind(conveyance_by_volume);
  return {f, {pick(onward, up, down), pick(onward, down, up)}};
}

/// Substitutes continuity into the row, and stores it. The ends of a reach follow their nodes instead.
HWY_INLINE void store_row(const Cells& at, const Row& row, Vector residual) {
  const Mask open = at.flag(inverse_area);
  std::array<Vector, 4> g{};
  for (int k = 0; k < 4; ++k) {
    g[k] = row.by_volume[k] * at(gain, k - 1);
    residual += g[k] * at(imbalance, k - 1);
  }
  at.set(far_lower, only(open, g[0] * at(new_duration, -2)));
  at.set(lower, only(open, row.by_discharge[0] + (g[1] - g[0]) * at(new_duration, -1)));
  at.set(diagonal, pick(open, row.by_discharge[1] + (g[2] - g[1]) * at(new_duration), all(1)));
  at.set(upper, only(open, row.by_discharge[2] + (g[3] - g[2]) * at(new_duration, 1)));
  at.set(far_upper, only(open, hn::Neg(g[3]) * at(new_duration, 2)));
  at.set(correction, only(open, hn::Neg(residual)));
  const auto on_end = [&](int k) { return row.by_volume[k] * at(end_surface, k - 1); };
  at.set(correction_by_from, only(open, hn::Neg(on_end(0) + on_end(1))));
  at.set(correction_by_to, only(open, hn::Neg(on_end(2) + on_end(3))));
}

/// A vector of faces on its way to a row.
struct Work {
  Vector per_mean_area;
  Friction friction;
  Row row;
  Vector residual;
};

HWY_INLINE void begin_work(const Cells& at, const Stage& /*stage*/, Work& work) {
  work.per_mean_area = inverse(all(0.5) * (at(area) + at(area, 1)));
  work.friction = friction_at(at);
  work.friction.f += at(local_loss);
}

HWY_INLINE void gather_forces(const Cells& at, const Stage& stage, Work& work) {
  const Vector u = at(velocity);
  const Vector per_mean_area = work.per_mean_area;
  Row row{};
  add_advection<-1>(at, per_mean_area, row);
  add_advection<1>(at, per_mean_area, row);
  row.force += work.friction.f * u * hn::Abs(u) + all(stage.gravity) * (at(level, 1) - at(level));
  row.by_volume[1] += work.friction.by_volume[0] - all(stage.gravity) * at(level_by_volume);
  row.by_volume[2] += work.friction.by_volume[1] + all(stage.gravity) * at(level_by_volume, 1);

  // Lateral inflow brings no momentum along the reach:  u q / A
  const auto supplied = [&](int point) {
    return at(supply, point) * (all(1) - all(0.5) * at(through, point));
  };
  const Vector dilution = (supplied(0) + supplied(1)) * all(1 / stage.dt) * per_mean_area;
  row.force += dilution * u;
  row.sweep += dilution;
  row.by_velocity += dilution;
  row.by_mean_area -= dilution * u * per_mean_area;
  work.row = row;
}

/// Where friction or advection renews the flow within a step, the old force would only make it ring.
HWY_INLINE void weigh_old_force(const Cells& at, const Stage& stage, const Work& work) {
  const Vector f = work.friction.f;
  const Vector relaxation =
      work.row.sweep + all(2) * f * hn::Abs(at(velocity)) + hn::Sqrt(f * hn::Abs(work.row.force));
  const Vector weight =
      hn::Min(all((1 - stage.theta) / stage.theta), at(span) * all(1 / stage.dt) * inverse(relaxation));
  at.set(old_weight, only(at.flag(inverse_area), weight));
  at.set(old_force, at(old_weight) * work.row.force);
}

HWY_INLINE void add_inertia(const Cells& at, const Stage& stage, Work& work) {
  const Vector u = at(velocity);
  const Vector f = work.friction.f;
  // Weighting each time level by its area makes this the conservation of A u.
  const Vector shrink = hn::Min(at_least(at(old_mean_area) * work.per_mean_area, 0.05), all(4));
  const Vector inertia = at(span) * all(1 / stage.dt) * (shrink + at(old_weight));
  work.residual = inertia * (u - at(old_velocity)) + work.row.force + shrink * at(old_force);

  // For friction's slope, the secant to where the face alone would balance: it tends to Newton's 2 f |u|,
  // but does not vanish at rest.
  const Vector linear = all(0.5) * (inertia + work.row.sweep);
  const Vector drive = (all(2) * linear + f * hn::Abs(u)) * u - work.residual;
  work.row.by_velocity += inertia + f * hn::Abs(u) + hn::Sqrt(linear * linear + f * hn::Abs(drive)) - linear;
}

HWY_INLINE void finish_row(const Cells& at, const Stage& stage, const Work& work) {
  Row row = work.row;
  row.by_volume[1] += all(0.5) * row.by_mean_area * at(area_by_volume);
  row.by_volume[2] += all(0.5) * row.by_mean_area * at(area_by_volume, 1);
  row.spread(at, 0, row.by_velocity, row.by_momentum);
  row.by_volume[1] += row.by_volume[2] * at(end_by_neighbour, 1);
  row.by_volume[2] += row.by_volume[1] * at(end_by_neighbour);
  store_row(at, row, work.residual);
  if (stage.tapped) {
    for (int k = 0; k < 4; ++k) at.set(row_by_volume + k, only(at.flag(inverse_area), row.by_volume[k]));
  }
}

template <auto part>
HWY_INLINE void take_through(const Block& run, const Stage& stage, Work* work) {
  for (Cells at(run); at.more(); at.next()) part(at, stage, *work++);
}

// Each part waits for a division or a root of the part before. Taking a few vectors through one part at a
// time lets the processor overlap those waits.
void linearise_momentum(Block block, const Stage& given) {
  const Stage stage = given;  // a copy, which the stores cannot alias
  std::array<Work, 8> works;
  for (std::size_t begin = block.begin; begin < block.end; begin += works.size() * width) {
    const Block run{block.columns, begin, std::min(begin + works.size() * width, block.end)};
    take_through<begin_work>(run, stage, works.data());
    take_through<gather_forces>(run, stage, works.data());
    if (stage.first_iteration) take_through<weigh_old_force>(run, stage, works.data());
    take_through<add_inertia>(run, stage, works.data());
    take_through<finish_row>(run, stage, works.data());
  }
}
