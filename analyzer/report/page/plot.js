// An invariant over two variables, with the states of concrete runs. Values may have any size, so
// they stay BigInt until they are fractions of the window.

const frame = { left: 62, right: 468, top: 24, bottom: 290 };
const mostLatticePoints = 3600n;
const longestValue = 100;

const least = (list) => list.reduce((a, b) => (b < a ? b : a));
const greatest = (list) => list.reduce((a, b) => (b > a ? b : a));

// The rows of the projection on axes x and y. The axis after the variables counts visits, of which
// the invariant says nothing.
function piecesOf(plot, x, y) {
  const axes = [x, y].filter((axis) => axis < plot.variables.length);
  if (axes.length === 0) return [[]];
  const view = plot.views.find((v) => v.x === Math.min(...axes) && v.y === Math.max(...axes));
  return view.pieces.map((rows) =>
    rows.map((row) => {
      const [a, b, c, modulus] = row.map(BigInt);
      return view.x === x ? { a, b, c, modulus } : { a: b, b: a, c, modulus };
    }));
}

function statesOf(plot, x, y) {
  const states = new Map();
  for (const sample of plot.samples) {
    const pair = [x, y].map((axis) => sample.values[axis] ?? String(sample.visit));
    if (pair.every((value) => value !== "" && value.length < longestValue)) {
      states.set(pair.join(), pair.map(BigInt));
    }
  }
  return [...states.values()];
}

const satisfies = (rows, x, y) =>
  rows.every(({ a, b, c, modulus }) => {
    const value = a * x + b * y + c;
    return modulus ? value % modulus === 0n : value >= 0n;
  });

// Where to look when no run came here: the origin, and where two borders meet.
function landmarksOf(pieces) {
  const points = [[0n, 0n]];
  for (const rows of pieces) {
    const borders = rows.filter((row) => !row.modulus);
    const lines = [...borders, { a: 1n, b: 0n, c: 0n }, { a: 0n, b: 1n, c: 0n }];
    for (const p of borders) {
      for (const q of lines) {
        const d = p.a * q.b - p.b * q.a;
        if (d === 0n) continue;
        const [x, y] = [(p.b * q.c - p.c * q.b) / d, (p.c * q.a - p.a * q.c) / d];
        if (satisfies(borders, x, y)) points.push([x, y]);
      }
    }
  }
  return points.filter((point) => point.every((value) => String(value).length < longestValue));
}

// Each step of `zoom` halves the range, toward `focus`.
function rangeOf(values, focus, zoom) {
  const scale = (gap) => (zoom >= 0 ? gap >> BigInt(zoom) : (gap + 3n) << BigInt(-zoom));
  const low = focus - scale(focus - least(values));
  const high = focus + scale(greatest(values) - focus);
  const margin = greatest([2n, (high - low) / 10n, (8n - (high - low)) / 2n]);
  return { low: low - margin, size: high - low + 2n * margin };
}

// Where a·u + b·v + c >= 0 for each row, in a square around the window, by cutting off one
// half-plane after another. A little slack keeps lines and points.
function outline(rows, across, up) {
  let corners = [[-1, -1], [2, -1], [2, 2], [-1, 2]];
  for (const row of rows.filter(({ modulus }) => !modulus)) {
    const origin = row.a * across.low + row.b * up.low + row.c;
    const [a, b, c] = [row.a * across.size, row.b * up.size, origin].map(Number);
    const height = ([u, v]) => a * u + b * v + c + 1e-9 * (Math.abs(a) + Math.abs(b));
    corners = corners.flatMap((p, index, all) => {
      const q = all[(index + 1) % all.length];
      const t = height(p) / (height(p) - height(q));
      const crossing = [p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])];
      return [...(height(p) >= 0 ? [p] : []), ...(t > 0 && t < 1 ? [crossing] : [])];
    });
  }
  return corners;
}

function ticksOf({ low, size }) {
  const power = 10n ** BigInt(String(size / 8n).length - 1);
  const step = [1n, 2n, 5n, 10n].map((n) => n * power).find((n) => size / n <= 8n);
  const ticks = [];
  for (let tick = (low / step) * step; tick <= low + size; tick += step) {
    if (tick >= low) ticks.push(tick);
  }
  return ticks;
}

const brief = (value) => (String(value).length > 7 ? Number(value).toExponential(1) : `${value}`);
const fraction = (value, range) => Number(value - range.low) / Number(range.size);
const screenX = (u) => frame.left + u * (frame.right - frame.left);
const screenY = (v) => frame.bottom - v * (frame.bottom - frame.top);

const box = {
  x: frame.left, y: frame.top, width: frame.right - frame.left, height: frame.bottom - frame.top,
};
const pathOf = (corners) =>
  shape("path", {
    class: "piece", d: `M${corners.map(([u, v]) => `${screenX(u)} ${screenY(v)}`).join("L")}Z`,
  });

function axesOf(names, across, up) {
  const label = (x, y, anchor, text, style = "") =>
    shape("text", { x, y, "text-anchor": anchor, class: style }, text);
  const rule = (x1, y1, x2, y2) => shape("line", { class: "grid", x1, y1, x2, y2 });
  return [
    ...ticksOf(across).flatMap((tick) => {
      const x = screenX(fraction(tick, across));
      return [rule(x, frame.top, x, frame.bottom), label(x, frame.bottom + 15, "middle", brief(tick))];
    }),
    ...ticksOf(up).flatMap((tick) => {
      const y = screenY(fraction(tick, up));
      return [rule(frame.left, y, frame.right, y), label(frame.left - 6, y + 4, "end", brief(tick))];
    }),
    label(frame.right, frame.bottom + 34, "end", `${names[0]} →`, "axis-name"),
    label(frame.left - 14, frame.top - 10, "start", `↑ ${names[1]}`, "axis-name"),
  ];
}

function latticeOf(pieces, across, up) {
  const points = [];
  for (let x = across.low; x <= across.low + across.size; ++x) {
    for (let y = up.low; y <= up.low + up.size; ++y) {
      if (pieces.some((rows) => satisfies(rows, x, y))) points.push([x, y]);
    }
  }
  return points;
}

function captionOf(pieces, stateCount, showsLattice) {
  if (pieces.length === 0) return "No run comes here.";
  const parts = ["Shaded: the invariant, whatever the other variables are."];
  if (showsLattice) {
    parts.push("Small dots: its integer points.");
  } else if (pieces.some((rows) => rows.some((row) => row.modulus))) {
    parts.push("Zoom in to see which points its congruences allow.");
  }
  if (stateCount > 0) parts.push(`Large dots: states from concrete runs (${stateCount}).`);
  return parts.join(" ");
}

function drawPlot(plot, names, x, y, zoom) {
  const pieces = piecesOf(plot, x, y).map((rows) =>
    x === y ? [...rows, { a: 1n, b: -1n, c: 0n }, { a: -1n, b: 1n, c: 0n }] : rows);
  const states = statesOf(plot, x, y);
  const points = states.length > 0 ? states : landmarksOf(pieces);
  const focus = points.reduce((p, q) => (q[0] + q[1] < p[0] + p[1] ? q : p));
  const [across, up] = [0, 1].map((i) => rangeOf(points.map((p) => p[i]), focus[i], zoom));
  const dot = (style, r, [px, py], ...title) =>
    shape("circle", {
      class: style, r, cx: screenX(fraction(px, across)), cy: screenY(fraction(py, up)),
    }, ...title);
  const isInside = (value, range) => value >= range.low && value <= range.low + range.size;
  const visible = states.filter(([px, py]) => isInside(px, across) && isInside(py, up));
  const showsLattice = across.size * up.size <= mostLatticePoints;
  const outlines = pieces.map((rows) => outline(rows, across, up)).filter((o) => o.length > 0);
  setChildren("plot", [
    ...axesOf([names[x], names[y]], across, up),
    shape("svg", { ...box, viewBox: Object.values(box).join(" ") }, ...outlines.map(pathOf)),
    ...(showsLattice ? latticeOf(pieces, across, up) : []).map((p) => dot("allowed", 1.3, p)),
    ...visible.map((p) =>
      dot("state", 3.4, p, shape("title", {}, `${names[x]} = ${p[0]}, ${names[y]} = ${p[1]}`))),
  ]);
  byId("plot-caption").textContent = captionOf(pieces, visible.length, showsLattice);
}
