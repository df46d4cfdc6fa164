// V = V_old + supply - taken + sum of  dt (theta Q + (1 - theta) Q_old)  over the two faces.

double begin_step(Block block, const Stage& stage) {
  const Vector old_duration = all((1 - stage.theta) * stage.dt);
  Vector overdraft = all(0);
  for (Cells at(block); at.more(); at.next()) {
    const Vector base = at(volume) + at(supply) + old_duration * (at(discharge, -1) - at(discharge));
    overdraft = hn::Max(overdraft, hn::Neg(base) * at(interior));
    at.set(base_volume, base);
    at.set(transfer, old_duration * at(discharge));
    at.set(taken, all(0));
    at.set(new_duration, all(stage.theta * stage.dt));
    at.set(old_volume, at(volume));
    at.set(old_level, at(level));
    at.set(old_velocity, at(velocity));
    at.set(old_mean_area, all(0.5) * (at(area) + at(area, 1)));
  }
  return largest(overdraft);
}

/// What a withdrawal gets, and its derivative by volume: see `availability`.
struct Withdrawal {
  Vector value;
  Vector by_volume;
};

HWY_INLINE Withdrawal withdrawal(const Cells& at) {
  const Vector per_depth = at(demand) * all(1 / withdrawal_depth);
  const Mask short_of_water = at(depth) < all(withdrawal_depth);
  return {pick(short_of_water, per_depth * at(depth), at(demand)),
          only(short_of_water, per_depth * at(level_by_volume))};
}

/// dV = gain (imbalance + T dQ_before - T dQ_after),  with T = theta dt
void linearise_continuity(Block block) {
  for (Cells at(block); at.more(); at.next()) {
    const Withdrawal wanted = withdrawal(at);
    const Vector inflow = at(new_duration, -1) * at(discharge, -1) - at(new_duration) * at(discharge);
    at.set(imbalance, at(base_volume) - at(volume) + inflow - wanted.value);
    const bool linear = hn::AllFalse(Tag(), positive(wanted.by_volume));
    at.set(gain, linear ? at(interior) : at(interior) / (all(1) + wanted.by_volume));
  }
}

void update_transfers(Block block) {
  for (Cells at(block); at.more(); at.next())
    at.set(transfer, at(new_duration) * (at(discharge) + at(correction)));
}

double update_volumes(Block block) {
  Vector overdraft = all(0);
  for (Cells at(block); at.more(); at.next()) {
    const Withdrawal wanted = withdrawal(at);
    const Vector before_withdrawal = at(base_volume) + (at(transfer, -1) - at(transfer));
    const Vector change = at(gain) * (before_withdrawal - wanted.value - at(volume));
    const Vector got = hn::Min(at_least(wanted.value + wanted.by_volume * change, 0), at(demand));
    const Mask inside = at.flag(interior);
    const Vector next = pick(inside, before_withdrawal - got, at(volume));
    overdraft = hn::Max(overdraft, hn::Neg(next));
    at.set(taken, got);
    at.set(next_volume, next);
    at.set(volume_change, pick(inside, change, at(volume_change)));
    at.set(predicted_level,
           at(level) + at(level_by_volume) * pick(inside, next - at(volume), at(volume_change)));
  }
  return largest(overdraft);
}

void advance_volumes(Block block, double kept) {
  for (Cells at(block); at.more(); at.next())
    at.set(volume, hn::Max(at(next_volume), all(kept) * at(volume)));
}

double end_step(Block block, const Stage& stage) {
  Vector deepest = all(0);
  for (Cells at(block); at.more(); at.next()) {
    at.set(level_rate, (at(level) - at(old_level)) * all(1 / stage.dt));
    deepest = hn::Max(deepest, at(depth));
  }
  return largest(deepest);
}
