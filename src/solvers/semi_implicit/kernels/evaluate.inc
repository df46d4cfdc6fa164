// What follows from the volumes and velocities.

HWY_INLINE void load_bands(const Cells& at, Vector wet_area, const BandLoader& loader) {
  const Mask outside = hn::Or(wet_area < at(band_area), wet_area >= at(band_top_area));
  if (hn::AllFalse(Tag(), outside)) return;
  std::array<double, width> areas{};
  hn::StoreU(pick(outside, wet_area, all(-1)), Tag(), areas.data());
  for (std::size_t lane = 0; lane < width; ++lane) {
    if (areas[lane] >= 0) loader.load(loader.context, at.index() + lane, areas[lane]);
  }
}

void evaluate_points(Block block, BandLoader loader) {
  for (Cells at(block); at.more(); at.next()) {
    const Vector wet_area = at(volume) * at(inverse_length);
    load_bands(at, wet_area, loader);

    // A = A0 + B0 r + F r^2 / 2,  so  B^2 = B0^2 + 2 F (A - A0)  and  r = 2 (A - A0) / (B0 + B)
    const Vector twice_gain = all(2) * (wet_area - at(band_area));
    const Vector surface =
        hn::Sqrt(at_least(at(band_width) * at(band_width) + at(band_flare) * twice_gain, 0));
    const Vector rise = twice_gain / at_least(at(band_width) + surface, tiny);
    const Vector wet_depth = at(band_depth) + rise;
    const Vector depth_by_volume =
        at(inverse_length) / at_least(hn::Max(surface, at(band_flare) * all(dry_depth)), tiny);

    const Vector line = at(band_k0) + at(band_k1) * rise;
    Vector factor = line + at(band_k2) * rise * rise;
    Vector factor_by_volume = (at(band_k1) + all(2) * at(band_k2) * rise) * depth_by_volume;
    if (const Mask analytic = at.flag(band_analytic); !hn::AllFalse(Tag(), analytic)) {
      // K = A R^(2/3),  dK = R^(2/3) (5 dA - 2 R dP) / 3
      const Vector radius = at_least(wet_area / at_least(line, tiny), tiny);
      const Vector power = radius * inverse_cube_root(radius);
      const Vector growth =
          all(5.0 / 3) * at(inverse_length) - all(2.0 / 3) * radius * at(band_k1) * depth_by_volume;
      factor = pick(analytic, wet_area * power, factor);
      factor_by_volume = pick(analytic, power * growth, factor_by_volume);
    }

    at.set(depth, wet_depth);
    at.set(level, pick(at.flag(interior), at(bed) + wet_depth, at(level)));
    at.set(area, wet_area);
    at.set(level_by_volume, depth_by_volume);
    at.set(conveyance, factor);
    at.set(conveyance_by_volume, factor_by_volume);
    at.set(beta, at(band_beta) + at(band_beta_slope) * rise);
    at.set(beta_by_volume, at(band_beta_slope) * depth_by_volume);
  }
}

/// Water at rest is about to run downhill. Where only rounding could say which way that is, the smaller
/// section counts as upwind, so that neither the datum nor the direction of the reach decides.
HWY_INLINE Mask flows_forward(const Cells& at, Vector u) {
  const Vector rounding = all(1e-10);
  const Vector fall = at(level) - at(level, 1);
  return positive(
      pick(hn::Abs(u) > rounding, u, pick(hn::Abs(fall) > rounding, fall, at(area, 1) - at(area))));
}

/// Q = A u  with the upwind area, so that a point that runs dry stops giving water.
void evaluate_faces(Block block, bool settle) {
  for (Cells at(block); at.more(); at.next()) {
    // Water stops where its source is dry. Within a step, not if it ran that way before: its inertia would
    // start it again in every iteration.
    const Mask fed = pick(positive(at(velocity)), at(depth), at(depth, 1)) > all(dry_depth);
    const Vector u =
        only(settle ? fed : hn::Or(fed, positive(at(velocity) * at(old_velocity))), at(velocity));
    at.set(velocity, u);
    const Mask onward = flows_forward(at, u);
    const auto upwind = [&](Name name) { return pick(onward, at(name), at(name, 1)); };
    const Mask open = hn::And(upwind(depth) > all(dry_depth), at.flag(span));
    const Vector per_area = only(open, inverse(upwind(area)));
    const Vector u_by_volume = hn::Neg(u) * per_area * upwind(inverse_length);

    at.set(forward, only(onward, all(1)));
    at.set(discharge, only(open, u * upwind(area)));
    at.set(inverse_area, per_area);
    at.set(velocity_by_volume, u_by_volume);
    at.set(face_beta, upwind(beta));
    at.set(momentum_by_volume, upwind(beta) * u_by_volume + only(open, u * upwind(beta_by_volume)));
  }
}
