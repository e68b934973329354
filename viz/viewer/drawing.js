// Nodes and edges as SVG, in the looks that Graphviz gives them.
const data = JSON.parse(document.getElementById("data").textContent);
const look = data.style;
const byId = (id) => document.getElementById(id);

// Corners, in halves of a node's width and height.
const POLYGONS = {
  hexagon: [[-1, 0], [-0.5, -1], [0.5, -1], [1, 0], [0.5, 1], [-0.5, 1]],
  trapezium: [[-0.58, -1], [0.58, -1], [1, 1], [-1, 1]],
  house: [[0, -1], [1, -0.3], [1, 0.8], [-1, 0.8], [-1, -0.3]],
  invhouse: [[0, 1], [1, 0.3], [1, -0.8], [-1, -0.8], [-1, 0.3]],
  octagon: [[-1, -0.41], [-0.41, -1], [0.41, -1], [1, -0.41], [1, 0.41], [0.41, 1], [-0.41, 1], [-1, 0.41]],
};

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function outline(shape, width, height, attributes) {
  const [x, y] = [width / 2, height / 2];
  if (shape === "ellipse") return svg("ellipse", { rx: x, ry: y, ...attributes });
  if (shape in POLYGONS) {
    const points = POLYGONS[shape].map(([across, down]) => `${across * x},${down * y}`).join(" ");
    return svg("polygon", { points, ...attributes });
  }
  return svg("rect", { x: -x, y: -y, width, height, rx: shape === "rounded" ? 9 : 0, ...attributes });
}

function lettering(text, attributes) {
  const common = { "text-anchor": "middle", "font-family": look.font, fill: look.ink, dy: "0.35em" };
  return svg("text", { ...common, ...attributes }, text);
}

function drawNode([kind, lines, named, width, height, marks]) {
  const { shape, fill, dashed } = look.kinds[kind];
  const stroke = look.marks[marks.find((mark) => mark in look.marks)] ?? look.plain;
  const group = svg("g", { class: ["node", kind, ...marks].join(" ") });
  if (marks.includes("built")) {
    const { gap, fill, line } = look.halo;
    group.append(outline(shape, width + 2 * gap, height + 2 * gap, { fill, stroke: line }));
  }
  group.append(outline(shape, width, height, {
    class: "body",
    fill,
    stroke: stroke.colour,
    "stroke-width": shape === "plaintext" ? 0 : stroke.width,
    "stroke-dasharray": dashed ? "5 2" : "none",
  }));
  lines.forEach((line, index) => group.append(lettering(line, {
    y: (index - (lines.length - 1) / 2) * look.lineHeight,
    "font-size": look.fontSize,
    "font-weight": named && index === 0 ? 700 : 400,
    "stroke-width": 0,
  })));
  return group;
}

// Gives the edge's element, and a function that moves it to a label's place and a list of points.
function drawEdge([, mark, crosses, closesCycle, arrow, label]) {
  const stroke = look.marks[mark] ?? (crosses ? look.crossing : look.plain);
  const path = svg("path", {
    fill: "none",
    stroke: "currentColor",
    "stroke-width": stroke.width,
    "stroke-dasharray": closesCycle ? "5 3" : "none",
  });
  const head = arrow && svg("path", { fill: "currentColor" });
  const text = label && lettering(label, { ...look.label, stroke: look.paper, "stroke-width": 3, "paint-order": "stroke" });
  const classes = ["edge", crosses && "crossing", mark].filter(Boolean).join(" ");
  const element = svg("g", { class: classes, color: stroke.colour }, ...[path, head, text].filter(Boolean));

  function move([labelAt, ...points]) {
    if (head) {
      const [[x0, y0], [x, y]] = points.slice(-2);
      const size = (look.arrow + stroke.width) / (Math.hypot(x - x0, y - y0) || 1);
      const [dx, dy] = [(x - x0) * size, (y - y0) * size];
      points.splice(-2, 2, [x0 - dx / 2, y0 - dy / 2], [x - dx, y - dy]);
      head.setAttribute("d", `M${x},${y}l${-dx - dy * 0.4},${dx * 0.4 - dy}l${dy * 0.8},${-dx * 0.8}z`);
    }
    path.setAttribute("d", `M${points[0]}${points.length > 2 ? "C" : "L"}${points.slice(1).join(" ")}`);
    if (text) text.setAttribute("transform", `translate(${labelAt})`);
  }
  return { element, move };
}

// An edge's label place and points. A straight edge has none stored.
function edgePoints(graph, [source, target, , ...flat]) {
  const [from, to] = [graph.nodes[source].slice(2), graph.nodes[target].slice(2)];
  return flat.length ? flat.flatMap((x, at) => (at % 2 ? [] : [[x, flat[at + 1]]])) : [from, from, to];
}

// A frame as a file of its own, in the light colours whatever the theme.
function frameAsFile({ graph, title }) {
  const [width, height] = [Math.max(graph.width, title.length * 8 + 20), graph.height + 36];
  const drawing = svg("g", { transform: `translate(${(width - graph.width) / 2})` });
  for (const edge of graph.edges) {
    const { element, move } = drawEdge(data.lines[edge[2]]);
    move(edgePoints(graph, edge));
    drawing.append(element);
  }
  for (const [, glyph, x, y] of graph.nodes) {
    drawing.appendChild(drawNode(data.glyphs[glyph])).setAttribute("transform", `translate(${x},${y})`);
  }
  const caption = lettering(title, { x: width / 2, y: height - 18, "font-size": 13, fill: look.plain.colour });
  const size = { width: `${width}pt`, height: `${height}pt`, viewBox: `0 0 ${width} ${height}` };
  const whole = svg("svg", size, svg("rect", { width, height, fill: look.paper }), drawing, caption);
  return new Blob([new XMLSerializer().serializeToString(whole)], { type: "image/svg+xml" });
}
