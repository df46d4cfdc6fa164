// The page, section by section. One that has nothing to show is left out.

const summary = data.summary;
const quantities = { water_level: "level (m)", discharge: "discharge (m³/s)" };

function heading() {
  const cells = summary && `${(summary.methods ?? [summary.method]).join(" and ")}, ${number(summary.cells, 9)} cells`;
  const facts = summary && [
    `${moment(summary.time.from)} to ${moment(summary.time.reached)}${data.start === 0 ? "" : " UTC"}`,
    "forecast" in summary.time && `forecast of ${moment(summary.time.forecast)}`,
    summary.ensemble && `${summary.ensemble.members - summary.ensemble.failed.length} of ${summary.ensemble.members} members`,
    cells,
  ];
  return html("header", {}, html("h1", {}, data.title), facts && note(facts.filter(Boolean).join(" · ")),
    summary?.status !== "finished" && html("p", { class: "alarm" }, "The run did not reach its end."));
}

function warningLevels() {
  const alarming = (text, is) => (is ? html("span", { class: "alarm" }, text) : text);
  const odds = summary?.ensemble?.warning_levels.map((one) => [
    one.station, number(one.level, 7), alarming(`${Math.round(100 * one.probability)}%`, one.probability >= 0.5),
    moment(one.earliest_time), moment(one.median_time),
  ]);
  if (odds?.length) return section("Warning levels", table(["Station", "Level (m)", "Passed by", "Earliest", "Median"], odds));
  const times = summary?.warning_levels?.map((one) => [one.station, number(one.level, 7), alarming(moment(one.time), one.time !== null)]);
  return times && section("Warning levels", table(["Station", "Level (m)", "First passed"], times));
}

function hydrograph(station, name) {
  const { time, values, quantiles = [], observed = { time: [], values: [] } } = station[name];
  if (name === "discharge" && observed.time.length === 0 && values.every((value) => value === 0)) return null;
  const warnings = name === "water_level" ? station.warning_levels.filter((level) => level !== null) : [];
  const marks = name === "water_level" && typeof station.high_water === "number" ? [station.high_water] : [];
  const range = extent([values, observed.values, warnings, marks, ...quantiles.map((one) => one.values)], 0.06);
  const chart = new Chart(360, 190, extent([time, observed.time]), range, timeTicks);
  for (let k = 0; 2 * k + 1 < quantiles.length; ++k)
    chart.draw(chart.between(time, quantiles[k].values, quantiles.at(-1 - k).values), "fan");
  for (const level of warnings) chart.level(level, "warning");
  for (const level of marks) chart.level(level, "mark");
  if (summary?.time.forecast > time[0]) chart.upright(summary.time.forecast, "mark", "forecast");
  chart.draw(chart.outline(time, values), "model");
  chart.dots(observed.time, observed.values);
  return html("figure", {}, html("figcaption", {}, station.id, html("span", { class: "note" }, ` ${quantities[name]}`)), chart.node);
}

function hydrographs({ count, stations }) {
  if (count === 0) return null;
  const shares = (stations[0].water_level.quantiles ?? []).map((one) => number(100 * one.share));
  const bands = shares.slice(0, shares.length / 2).map((share, k) => `${share}–${shares.at(-1 - k)}%`);
  const any = (holds) => stations.some(holds);
  return section(
    "Stations",
    html("p", {}, key("model", shares.length ? "Mean of the members" : "Model"), bands.length && key("fan", bands.join(", ")),
      any((one) => one.water_level.observed) && key("reading", "Gauge"),
      any((one) => one.warning_levels.length) && key("warning", "Warning level"),
      any((one) => typeof one.high_water === "number") && key("mark", "High-water mark")),
    html("div", { class: "grid" }, Object.keys(quantities).map((name) => stations.map((one) => one[name] && hydrograph(one, name)))),
    count > stations.length && note(`${stations.length} of ${count} stations; the result files have them all.`),
  );
}

function fit() {
  const rows = summary?.fit?.flatMap((entry) =>
    Object.entries({ ...quantities, high_water: "high water (m)" })
      .filter(([name]) => entry[name])
      .map(([name, label]) => [`${entry.station} ${label}`, number(entry[name].readings ?? 1, 9),
        ...["rmse", "bias", "nse", "peak_error"].map((score) => number(entry[name][score], 3))]));
  return rows && section(summary.ensemble ? `Fit of member ${summary.ensemble.lead} to the gauges` : "Fit to the gauges",
    table(["Station", "Readings", "RMSE", "Bias", "NSE", "Peak error"], rows));
}

function parameters() {
  const fitted = summary?.calibration?.parameters.map((one) => [
    one.id, number(one.start), number(one.value) + (one.at_bound ? " (at its bound)" : ""), number(one.standard_error, 2)]);
  const drawn = summary?.ensemble?.parameters.map((one) => [one.id, number(one.mean), number(one.spread, 2)]);
  const gauges = summary?.assimilation?.gauges.map((one) => [`${one.station} ${quantities[one.quantity]}`,
    number(one.used, 9), number(one.rejected, 9), number(one.rmse_before, 2), number(one.rmse_after, 2)]);
  return [
    fitted && section("Calibration", table(["Parameter", "Start", "Fitted", "Standard error"], fitted)),
    gauges?.length && section("Assimilation", table(["Gauge", "Used", "Rejected", "RMSE before", "RMSE after"], gauges)),
    drawn?.length && section("Parameters at the end", table(["Parameter", "Mean", "Spread"], drawn)),
  ];
}

function balance(volume) {
  const flows = (label, { inflow, outflow }) => [label, number(inflow, 6), number(outflow, 6), number(inflow - outflow, 6)];
  const others = [["Rain", { inflow: volume.rain ?? 0, outflow: 0 }], ["Assimilation", volume.assimilation],
    ["Runoff", { inflow: volume.runoff ?? 0, outflow: 0 }], ["Outlets", { inflow: 0, outflow: -volume.outlets }],
    ["Set by the host", volume.set_fields], ["Items since removed", volume.removed_items]];
  const rows = [
    flows("All", volume),
    ...others.filter(([, one]) => one?.inflow || one?.outflow).map((pair) => flows(...pair)),
    ...volume.boundaries.map((one) => flows(`Boundary ${one.id}`, one)),
    ...volume.laterals.map((one) => flows(`Lateral ${one.id}`, one)),
  ];
  return section(summary.ensemble ? `Volume balance of member ${summary.ensemble.lead} (m³)` : "Volume balance (m³)",
    table(["", "In", "Out", "Net"], rows),
    html("p", {}, `Stored: ${number(volume.initial, 6)} at first, ${number(volume.final, 6)} at the end. ` +
      `Relative error: ${number(volume.relative_error, 2)}.`));
}

function warnings(list) {
  return section("Warnings", list.length ? html("ul", {}, list.map((text) => html("li", {}, text))) : note("None."));
}

document.title = data.title;
fill(document.querySelector("main"), {}, [
  heading(),
  warningLevels(),
  hydrographs(data.hydrographs),
  data.profile && profileSection(data.profile),
  data.basin && basinSection(data.basin),
  fit(),
  parameters(),
  summary && [balance(summary.volume), warnings(summary.warnings)],
]);
