// The map of a basin: a layer in blues over the ground in greys.

function basinSection({ columns, rows, shades, time, ground, layers, stations }) {
  const blues = [[214, 236, 248], [107, 174, 214], [33, 113, 181], [8, 40, 96]];
  const greys = [[170, 164, 152], [240, 236, 226]];
  const palette = (stops) =>
    Object.fromEntries([...shades.slice(1)].map((letter, k, all) => {
      const place = Math.min((k / (all.length - 1)) * (stops.length - 1), stops.length - 1.001);
      const [below, above] = stops.slice(Math.floor(place));
      return [letter, [...below.map((part, c) => part + (above[c] - part) * (place % 1)), 255]];
    }));
  const [wet, dry] = [palette(blues), palette(greys)];

  const canvas = html("canvas", { width: columns, height: rows });
  const choice = chooser("Layer", layers.map((layer) => layer.name), draw);
  const slider = timeSlider(time, time.length - 1, () => {
    choice.selectedIndex = layers.length - 1;
    draw();
  });
  const legend = html("p", { class: "note" });

  function draw() {
    const { pictures, least, most, unit } = layers[choice.selectedIndex];
    const picture = pictures[Math.min(slider.input.value, pictures.length - 1)];
    const image = new ImageData(columns, rows);
    for (let i = 0; i < picture.length; ++i) image.data.set(wet[picture[i]] ?? dry[ground.pictures[0][i]] ?? [], 4 * i);
    canvas.getContext("2d").putImageData(image, 0, 0);
    slider.label.hidden = pictures.length === 1;
    const style = `background: linear-gradient(to right, ${blues.map((colour) => `rgb(${colour})`)})`;
    const grain = 10 ** Math.floor(Math.log10(most - least || 1) - 2); // finer than a shade
    const [low, high] = [least, most].map((end) => number(Math.round(end / grain) * grain, 9));
    legend.replaceChildren(`${low} `, html("span", { class: "scale", style }), ` ${high} ${unit}`);
  }

  draw();
  const marks = stations
    .filter(({ x, y }) => x >= 0 && x <= columns && y >= 0 && y <= rows)
    .map(({ id, x, y }, _, all) =>
      html("span", { style: `left: ${(100 * x) / columns}%; top: ${(100 * y) / rows}%`, title: id }, all.length > 20 ? "●" : `● ${id}`));
  return section(
    "Basin",
    html("div", { class: "controls" }, choice, slider.input, slider.label),
    html("div", { class: "map", style: `max-width: ${Math.round((560 * columns) / rows)}px` }, canvas, marks),
    legend,
  );
}
