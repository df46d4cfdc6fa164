// Beam and Warming's step for U = (A, Q), with W the waves that reach a point of length L:
//
//   (L / (theta dt) + dW/dU) dU = -W / theta

void assemble(Block block, const Stage& given) {
  const Stage stage = given;
  for (Cells at(block); at.more(); at.next()) {
    const Vector inertia = at(length) * all(1 / (stage.theta * stage.dt));
    for (Name k = 0; k < 4; ++k) {
      const Vector by_own = at(before_by_own + k) + at(after_by_own + k, -1);
      at.set(diagonal + k, k % 3 == 0 ? by_own + inertia : by_own);
    }
    for (Name k = 0; k < 2; ++k)
      at.set(change + k, (at(to_before + k) + at(to_after + k, -1)) * all(-1 / stage.theta));
    at.set(old_volume, at(volume));
    at.set(old_level, at(level));
    at.set(old_discharge, at(discharge));
  }
}

void find_fluxes(Block block, const Stage& stage) {
  const Vector theta = all(stage.theta);
  for (Cells at(block); at.more(); at.next()) {
    const Vector growth = at(change + 1) + at(before_by_own) * at(change) +
                          at(before_by_own + 1) * at(change + 1) + at(upper) * at(change, 1) +
                          at(upper + 1) * at(change + 1, 1);
    at.set(leaving, only(at.flag(inverse_span), at(discharge) + at(to_before) + theta * growth));
  }
}

/// The volume comes from the fluxes and not from the solution, so it is exact whatever the solver's
/// tolerance.
void update(Block block, const Stage& stage) {
  const Vector dt = all(stage.dt);
  for (Cells at(block); at.more(); at.next()) {
    at.set(predicted_level, at(level) + at(level_by_volume) * at(length) * at(change));
    at.set(volume, at(volume) + dt * (at(leaving, -1) + at(side_flow, -1) - at(leaving)));
    at.set(discharge, at(discharge) + at(change + 1));
  }
}

double score_levels(Block block) {
  constexpr double share_of_depth = 1e-3;
  Vector worst = all(0);
  for (Cells at(block); at.more(); at.next()) {
    const Vector surprise =
        hn::Abs(at(level) - at(predicted_level)) * inverse(all(share_of_depth) * at(depth));
    keep_score(at, unless(at.flag(band_analytic), surprise), worst);
  }
  return largest(worst);
}

double score_step(Block block, const Stage& stage) {
  constexpr double change_share = 0.5;
  constexpr double surprise_share = 0.02;  // of the depth: a level away from its prediction has passed a bank
  const Vector slow_share =
      all(0.04 * stage.gravity);  // discharges are judged against at least 0.2 A sqrt(g h)
  Vector worst = all(0);
  for (Cells at(block); at.more(); at.next()) {
    const Vector of_volume =
        hn::Abs(at(volume) - at(old_volume)) * inverse(hn::Min(at(volume), at(old_volume)));
    const Vector usual =
        hn::Sqrt(at(old_discharge) * at(old_discharge) + slow_share * at(depth) * at(area) * at(area));
    const Vector of_discharge = hn::Abs(at(change + 1)) * inverse(usual);
    const Vector of_level = hn::Abs(at(level) - at(predicted_level)) * inverse(at(depth));
    const Vector not_finite = all(0) * (at(volume) + at(discharge));  // NaN, which a maximum would drop
    const Vector strain =
        hn::Max(hn::Max(of_volume, of_discharge) * all(1 / change_share), of_level * all(1 / surprise_share));
    keep_score(at, only(at.flag(length), pick(at(depth) < all(least_depth), all(1e300), strain + not_finite)),
               worst);
  }
  return largest(worst);
}
