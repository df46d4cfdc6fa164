// The long profile: bed, banks and water along a chain of reaches.

function profileSection({ time, routes }) {
  const holder = html("div");
  const names = routes.map(({ reaches: [{ id }], last }) => (id === last ? id : `${id} to ${last}`));
  const choice = chooser("Route", names, drawRoute);
  const stored = routes[0].levels.map((levels) => levels.reduce((sum, level) => sum + level, 0));
  const slider = timeSlider(time, stored.indexOf(Math.max(...stored)), () => drawWater());
  let drawWater;

  function drawRoute() {
    const route = routes[choice.selectedIndex];
    const { distance, bed_level: bed, left_bank_level: left = [], right_bank_level: right = [] } = route;
    const ticks = (low, high, count) =>
      high < 3000 ? plainTicks(low, high, count / 1.5, 1, " m") : plainTicks(low, high, count / 1.5, 1000, " km");
    const chart = new Chart(1140, 300, extent([distance]), extent([bed, left, right, route.max_water_level], 0.08), ticks);
    const [water, surface] = [chart.draw("", "fan"), chart.draw("", "model")];
    chart.draw(chart.between(distance, bed.map(() => chart.yRange[0]), bed), "ground");
    chart.draw(chart.outline(distance, left), "left");
    chart.draw(chart.outline(distance, right), "right");
    chart.draw(chart.outline(distance, route.max_water_level), "highest");
    if (route.reaches.length <= 12) {
      for (const { id, start } of route.reaches) chart.upright(start, "mark", id);
    }
    drawWater = () => {
      const levels = route.levels[slider.input.value];
      water.setAttribute("d", chart.between(distance, bed, levels));
      surface.setAttribute("d", chart.outline(distance, levels));
    };
    drawWater();
    holder.replaceChildren(chart.node);
  }

  drawRoute();
  const banked = routes.some((route) => route.left_bank_level?.some((level) => level !== null));
  return section(
    "Long profile (m)",
    html("div", { class: "controls" }, choice, slider.input, slider.label),
    holder,
    html("p", {}, key("model", "Water"), key("highest", "Highest"), key("ground", "Bed"),
      banked && [key("left", "Left bank"), key("right", "Right bank")]),
  );
}
