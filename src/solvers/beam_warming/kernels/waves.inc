// Over a face, the fluxes and sources leave the imbalance
//
//   D = ( dQ - q dx,   d(beta Q^2 / A) + g A (dz + S_f dx) ),
//
// which is zero in still water and in steady flow. It is split along the eigenvectors (1, lambda) of Roe's
// matrix, and each wave goes to the point that it runs towards: the paper's M+ and M-, with the sources
// upwinded too.

struct Pair {
  Vector first;
  Vector second;
};

/// The two eigenvalues at a face.
struct Speeds {
  Vector slow;
  Vector fast;
  Vector per_gap;

  /// The strengths a with  a1 (1, slow) + a2 (1, fast) = (mass, momentum).
  HWY_INLINE Pair split(Vector mass, Vector momentum) const {
    return {(fast * mass - momentum) * per_gap, (momentum - slow * mass) * per_gap};
  }
  HWY_INLINE Pair join(Pair strengths) const {
    return {strengths.first + strengths.second, strengths.first * slow + strengths.second * fast};
  }
};

/// One side of a face.
struct Side {
  Vector u;
  Vector momentum;
  Vector momentum_by_area;
  Vector level_by_area;
};

HWY_INLINE Side side_at(const Cells& at, int point) {
  const Vector u = at(discharge, point) * inverse(at(area, point));
  const Vector carried = u * at(discharge, point);
  return {u, at(beta, point) * carried,
          carried * at(beta_by_volume, point) * at(length, point) - at(beta, point) * u * u,
          at(level_by_volume, point) * at(length, point)};
}

/// Harten and Hyman's viscosity, for a wave that fans out through a standstill.
HWY_INLINE Vector sonic_viscosity(Vector before, Vector after) {
  return only(hn::And(before<all(0), after> all(0)), hn::Neg(before) * after * inverse(after - before));
}

double split_waves(Block block, const Stage& given) {
  const Stage stage = given;  // a copy, which the stores cannot alias
  const Vector g = all(stage.gravity);
  Vector fastest = all(0);
  for (Cells at(block); at.more(); at.next()) {
    const Mask open = at.flag(inverse_span);
    const Side a = side_at(at, 0);
    const Side b = side_at(at, 1);

    // The mean area over depth, so that  g A dz  is the exact jump in thrust on a trapezoid.
    const Vector rise = at(level, 1) - at(level);
    const Vector per_widths = inverse(a.level_by_area * b.level_by_area);
    const Vector mean_width = all(0.5) * (a.level_by_area + b.level_by_area) * per_widths;
    const Vector bulge = (a.level_by_area - b.level_by_area) * per_widths * rise * all(1.0 / 12);
    const Vector middle_area = all(0.5) * (at(area) + at(area, 1));
    const Vector mean_area =
        middle_area - only(hn::And(at.flag(band_analytic), at(bed) == at(bed, 1)), bulge);

    // lambda^2 - 2 beta u lambda = c^2 - beta u^2 + u^2 A dbeta/dA. The last term keeps a river subcritical
    // as its floodplain fills.
    const Vector root = hn::Sqrt(at(area) * at(area, 1));
    const Vector u =
        (a.u * (at(area) + root) + b.u * (at(area, 1) + root)) * inverse(all(2) * (middle_area + root));
    const Vector mean_beta = all(0.5) * (at(beta) + at(beta, 1));
    const Vector drift = mean_beta * u;
    const Vector c_squared = g * mean_area * inverse(mean_width);
    const Vector spreading =
        all(0.5) * (at(beta_by_volume) * at(volume) + at(beta_by_volume, 1) * at(volume, 1));
    const Vector c =
        hn::Sqrt(hn::Max(c_squared + drift * (drift - u) + spreading * u * u, all(0.25) * c_squared));
    const Vector per_c = inverse(c);
    const Speeds speeds{drift - c, drift + c, all(0.5) * per_c};
    const auto backward_share = [&](Vector lambda) {
      return hn::Min(at_least(all(0.5) - all(20) * lambda * per_c, 0), all(1));
    };
    const Pair shares{backward_share(speeds.slow), backward_share(speeds.fast)};

    // As the fall nears the depth, the conveyance is taken from the end that the profile is marched towards:
    // upstream in subcritical flow, downstream in supercritical.
    const Vector flow = all(0.5) * (at(discharge) + at(discharge, 1));
    const Vector steepness = all(16) * rise * rise;
    const Vector depths = at(depth) + at(depth, 1);
    const Vector lean =
        steepness * inverse(steepness + depths * depths) * (all(2) * (shares.first - shares.second) - all(1));
    const Vector weight = all(0.5) + all(0.5) * pick(positive(flow), lean, hn::Neg(lean));
    const Vector per_factor = inverse(weight * at(conveyance) + (all(1) - weight) * at(conveyance, 1));
    const Vector resistance = at(drag) * hn::Abs(flow) * per_factor * per_factor;

    const Vector head_change = all(0.5) * (b.u * b.u - a.u * a.u);
    const Vector local_loss = head_change * pick(positive(head_change * flow), all(stage.contraction_loss),
                                                 all(-stage.expansion_loss));
    const Vector head = g * rise + resistance * flow + local_loss;
    const Pair strengths = speeds.split(at(discharge, 1) - at(discharge) - at(side_flow),
                                        b.momentum - a.momentum + mean_area * head);

    const Vector by_factor = all(-2) * mean_area * resistance * flow * per_factor;
    at.set(force_by, all(0.5) * head - a.momentum_by_area - g * mean_area * a.level_by_area +
                         by_factor * weight * at(conveyance_by_volume) * at(length));
    at.set(force_by + 1, mean_area * resistance - all(2) * at(beta) * a.u);
    at.set(force_by + 2, all(0.5) * head + b.momentum_by_area + g * mean_area * b.level_by_area +
                             by_factor * (all(1) - weight) * at(conveyance_by_volume, 1) * at(length, 1));
    at.set(force_by + 3, mean_area * resistance + all(2) * at(beta, 1) * b.u);

    Pair sonic{all(0), all(0)};
    if (!hn::AllFalse(Tag(), hn::And(open, hn::Max(hn::Abs(a.u), hn::Abs(b.u)) > all(0.5) * c))) {
      const auto own_speeds = [&](const Side& side, int point) {
        const Vector own_drift = at(beta, point) * side.u;
        const Vector own_c = hn::Sqrt(at_least(
            g * at(area, point) * side.level_by_area + side.momentum_by_area + own_drift * own_drift, 0));
        return Pair{own_drift - own_c, own_drift + own_c};
      };
      const Pair before = own_speeds(a, 0);
      const Pair after = own_speeds(b, 1);
      sonic = {sonic_viscosity(before.first, after.first), sonic_viscosity(before.second, after.second)};
    }
    for (const auto& [name, pair] : {std::pair(strength, strengths),
                                     {speed, {speeds.slow, speeds.fast}},
                                     {backward, shares},
                                     {viscosity, sonic}}) {
      at.set(name, only(open, pair.first));
      at.set(name + 1, only(open, pair.second));
    }
    fastest = hn::Max(fastest, only(open, (hn::Abs(drift) + c) * at(inverse_span)));
  }
  return largest(fastest);
}

/// The share of one wave that the point before gets: the upwind share, moved towards a half as far as van
/// Leer's limiter allows. At the end of a reach, the face on the other side stands in for a missing upwind
/// one.
HWY_INLINE Vector sent_backward(const Cells& at, Name wave, const Stage& stage) {
  const Vector own = at(strength + wave);
  const Mask from_before = hn::Or(hn::And(at(backward + wave) < all(0.5), at.flag(inverse_span, -1)),
                                  hn::Not(at.flag(inverse_span, 1)));
  const Vector upwind = pick(from_before, at(strength + wave, -1), at(strength + wave, 1));
  const Vector limited = only(positive(own * upwind), all(2) * own * upwind / (own + upwind));
  return at(backward + wave) * own + all(stage.second_order) * (all(0.5) - at(backward + wave)) * limited;
}

void send_waves(Block block, const Stage& given) {
  const Stage stage = given;
  for (Cells at(block); at.more(); at.next()) {
    const Mask open = at.flag(inverse_span);
    const Speeds speeds{at(speed), at(speed + 1), only(open, inverse(at(speed + 1) - at(speed)))};
    // What goes back, less the viscosity on the jump (dA, dQ).
    const auto damped = [&](Pair back, Vector area_jump, Vector discharge_jump) {
      const Pair jump = speeds.split(area_jump, discharge_jump);
      return speeds.join(
          {back.first - at(viscosity) * jump.first, back.second - at(viscosity + 1) * jump.second});
    };

    const Pair whole = speeds.join({at(strength), at(strength + 1)});
    const Pair back = damped({sent_backward(at, 0, stage), sent_backward(at, 1, stage)},
                             at(area, 1) - at(area), at(discharge, 1) - at(discharge));
    at.set(to_before, back.first);
    at.set(to_before + 1, back.second);
    at.set(to_after, whole.first - back.first);
    at.set(to_after + 1, whole.second - back.second);

    // Only the first-order waves are differentiated, which keeps the system block-tridiagonal.
    const auto differentiate = [&](Name unknown, double by_area, double by_discharge, Name of_before,
                                   Name of_after, int shift) {
      const Pair imbalance{only(open, all(by_discharge)), only(open, at(force_by + unknown))};
      const Pair waves = speeds.split(imbalance.first, imbalance.second);
      const Pair part = damped({at(backward) * waves.first, at(backward + 1) * waves.second}, all(by_area),
                               all(by_discharge));
      at.set(of_before, part.first);
      at.set(of_before + 2, part.second);
      at.set(of_after, imbalance.first - part.first, shift);
      at.set(of_after + 2, imbalance.second - part.second, shift);
    };
    differentiate(0, -1, 0, before_by_own, lower, 1);
    differentiate(1, 0, -1, before_by_own + 1, lower + 1, 1);
    differentiate(2, 1, 0, upper, after_by_own, 0);
    differentiate(3, 0, 1, upper + 1, after_by_own + 1, 0);
  }
}
