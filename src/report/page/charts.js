// Elements, numbers and charts. Strings become text nodes, never markup.

const data = JSON.parse(document.getElementById("data").textContent);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat(Infinity).filter(Boolean));
  return node;
}
const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function number(value, digits = 4) {
  if (value === null || value === undefined) return "–";
  const size = Math.abs(value);
  if (size >= 1e12 || (size > 0 && size < 1e-4)) return value.toExponential(1);
  return Number(value.toPrecision(digits)).toLocaleString("en", { maximumFractionDigits: 10 });
}

/** A run with no date, or one too short for a clock, counts from its start. */
function moment(time) {
  if (time === null) return "–";
  const length = data.summary ? data.summary.time.duration : Infinity;
  if (data.start === 0 || length < 7200) return length < 7200 ? `${number(time)} s` : `${number(time / 3600)} h`;
  return new Date((data.start + time) * 1000).toISOString().slice(0, 16).replace("T", " ");
}

function multiples(low, high, step) {
  const found = [];
  for (let k = Math.ceil(low / step); k * step <= high && found.length < 50; ++k) found.push(k * step);
  return found;
}

function plainTicks(low, high, count, unit = 1, suffix = "") {
  const rough = (high - low) / unit / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((one) => one >= rough);
  return multiples(low, high, step * unit).map((value) => [value, number(value / unit + 0, 9) + suffix]);
}

function timeTicks(low, high, count) {
  if (high - low < 7200) return plainTicks(low, high, count, 1, " s");
  if (data.start === 0) return plainTicks(low, high, count, 3600, " h");
  const hours = (high - low) / 3600 / count;
  const step = 3600 * ([1, 2, 3, 6, 12].find((one) => one >= hours) ?? 24 * Math.ceil(hours / 24));
  return multiples(data.start + low, data.start + high, step).map((instant) => {
    const date = new Date(instant * 1000);
    const day = date.toLocaleDateString("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });
    return [instant - data.start, instant % 86400 === 0 ? day : date.toISOString().slice(11, 16)];
  });
}

function extent(lists, margin = 0) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of lists.flat()) {
    if (typeof value === "number") [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return [0, 1];
  const pad = Math.max(margin * (high - low), high - low < 1e-6 ? 0.01 : 0);
  return [low - pad, high + pad];
}

class Chart {
  constructor(width, height, xRange, yRange, xTicks) {
    const [left, right, top, bottom] = [48, width - 14, 8, height - 22];
    Object.assign(this, { xRange, yRange, top });
    this.x = (value) => (left + ((right - left) * (value - xRange[0])) / (xRange[1] - xRange[0])).toFixed(1);
    this.y = (value) => (bottom + ((top - bottom) * (value - yRange[0])) / (yRange[1] - yRange[0])).toFixed(1);
    this.node = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img" });
    for (const [value, label] of plainTicks(...yRange, height / 40)) {
      this.level(value, "rule");
      this.node.append(svg("text", { x: left - 5, y: this.y(value), dy: 4, "text-anchor": "end" }, label));
    }
    for (const [value, label] of xTicks(...xRange, width / 65)) {
      this.upright(value, "rule");
      this.node.append(svg("text", { x: this.x(value), y: height - 6, "text-anchor": "middle" }, label));
    }
  }

  /** A gap in the values is a gap in the line. */
  outline(xs, ys) {
    const step = (y, k) => `${k === 0 || ys[k - 1] === null ? "M" : "L"}${this.x(xs[k])},${this.y(y)}`;
    return ys.map((y, k) => (y === null ? "" : step(y, k))).join("");
  }
  between(xs, lows, highs) {
    return this.outline([...xs, ...[...xs].reverse()], [...highs, ...[...lows].reverse()]) + "Z";
  }
  draw(path, kind) {
    return this.node.appendChild(svg("path", { d: path, class: kind }));
  }
  level(value, kind) {
    this.draw(this.outline(this.xRange, [value, value]), kind);
  }
  upright(value, kind, label) {
    this.draw(this.outline([value, value], this.yRange), kind);
    if (label) this.node.append(svg("text", { x: this.x(value), y: this.top + 10, dx: 4 }, label));
  }
  dots(xs, ys) {
    this.draw(ys.map((y, k) => `M${this.x(xs[k])},${this.y(y)}h0`).join(""), "reading");
  }
}

function key(kind, label) {
  const shapes = { fan: "M0,0H22V10H0Z", ground: "M0,0H22V10H0Z", reading: "M4,5h0M11,5h0M18,5h0" };
  const sample = svg("svg", { viewBox: "0 0 22 10" }, svg("path", { d: shapes[kind] ?? "M0,5H22", class: kind }));
  return html("span", { class: "key" }, sample, label);
}

const section = (title, ...content) => html("section", {}, html("h2", {}, title), content);
const note = (text) => html("p", { class: "note" }, text);

function table(headings, rows) {
  const most = 200;
  const row = (tag, cells) => html("tr", {}, cells.map((cell) => html(tag, {}, cell)));
  return [
    html("table", {}, row("th", headings), rows.slice(0, most).map((cells) => row("td", cells))),
    rows.length > most && note(`The first ${most} of ${rows.length}; summary.json has them all.`),
  ];
}

function chooser(label, names, redraw) {
  const node = html("select", { "aria-label": label }, names.map((name) => html("option", {}, name)));
  node.addEventListener("change", redraw);
  return node;
}

function timeSlider(times, first, redraw) {
  const input = html("input", { type: "range", min: 0, max: times.length - 1, value: first, "aria-label": "Time" });
  const label = html("output", {}, moment(times[first]));
  input.addEventListener("input", () => {
    label.textContent = moment(times[input.value]);
    redraw();
  });
  return { input, label };
}
