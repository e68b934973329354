// The graph on the screen: gliding from frame to frame, panning and zooming.
const stage = (() => {
  const surface = byId("graph");
  // Text is unreadable below this scale, so a larger graph is shown around its redex.
  const LEAST_SCALE = 0.5;
  let graph = null;
  // By id: each node's element and glyph, and where it is now. Places are measured from the root.
  let nodes = new Map();
  let edgeKeys = new Set();
  let view = { x: 0, y: 0, scale: 1 };
  let following = true;
  let animation = 0;

  const mix = (from, to, t) => from + (to - from) * t;
  const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
  const originOf = (graph) => graph.nodes[0][2];

  function setView(next) {
    view = next;
    byId("view").setAttribute("transform", `translate(${view.x},${view.y}) scale(${view.scale})`);
  }

  // One scale suits the frames nearby, and the root stays put while it can, so the picture is calm.
  function fitted() {
    const { width, height } = surface.getBoundingClientRect();
    const scaleFor = (each) => Math.min((width - 16) / each.width, (height - 16) / each.height);
    const at = data.frames.findIndex((frame) => frame.graph === graph);
    const nearby = data.frames.slice(Math.max(0, at - 5), at + 6).filter((frame) => frame.graph);
    const usual = Math.min(...nearby.map((frame) => scaleFor(frame.graph)));
    const largest = parseFloat(getComputedStyle(document.body).fontSize) / 10;
    const scale = Math.max(LEAST_SCALE, Math.min(scaleFor(graph), Math.max(usual, scaleFor(graph) * 0.7), largest));
    const redex = graph.nodes.find((node) => data.glyphs[node[1]][5].includes("redex")) ?? graph.nodes[0];
    const place = (room, extent, wish, slack, focus) => {
      const spare = room - extent * scale;
      return spare >= 0 ? clamp(clamp(wish, 0, spare), spare / 2 - slack, spare / 2 + slack) : clamp(room / 2 - focus * scale, spare, 0);
    };
    const left = place(width, graph.width, width / 2 - originOf(graph) * scale, width / 8, redex[2]);
    return { x: left + originOf(graph) * scale, y: place(height, graph.height, 8, height, redex[3] + 60), scale };
  }

  // A constant is drawn afresh at each use, so a new use starts from one that has just gone.
  function takeTwin(gone, glyph, x, y) {
    const name = (index) => data.glyphs[index].slice(0, 2).join();
    const distance = (node) => Math.hypot(node.x - x, node.y - y);
    const isConstant = ["combinator", "primitive", "name"].includes(data.glyphs[glyph][0]);
    const twins = [...gone].filter(([, node]) => isConstant && name(node.glyph) === name(glyph));
    const [id, twin] = twins.sort((a, b) => distance(a[1]) - distance(b[1]))[0] ?? [];
    gone.delete(id);
    return twin;
  }

  function show(next, duration) {
    cancelAnimationFrame(animation);
    graph = next;
    if (!graph) return;
    const origin = originOf(graph);
    const ids = new Set(graph.nodes.map((node) => node[0]));
    const gone = new Map([...nodes].filter(([id]) => !ids.has(id)));
    const parents = new Map(graph.edges.map(([source, target]) => [target, source]).reverse());
    const moving = [];
    graph.nodes.forEach(([id, glyph, across, y], index) => {
      const to = { x: across - origin, y };
      const old = nodes.get(id) ?? takeTwin(gone, glyph, to.x, to.y);
      // A new node grows out of its parent.
      const { x: x0, y: y0 } = old ?? moving[parents.get(index)]?.from ?? to;
      const element = old?.glyph === glyph ? old.element : drawNode(data.glyphs[glyph]);
      element.dataset.id = id;
      moving.push({ id, glyph, element, isNew: !old, from: { x: x0, y: y0 }, to });
    });
    nodes = new Map(moving.map((node) => [node.id, node]));

    const edges = graph.edges.map((edge) => {
      const [source, target, line] = [moving[edge[0]], moving[edge[1]], data.lines[edge[2]]];
      const key = `${source.id} ${line[0]} ${target.id}`;
      return { ...drawEdge(line), source, target, key, isNew: !edgeKeys.has(key), points: edgePoints(graph, edge) };
    });
    edgeKeys = new Set(edges.map((edge) => edge.key));
    const leaving = [...gone.values()].map((node) => node.element);
    byId("edges").replaceChildren(...edges.map((edge) => edge.element));
    byId("nodes").replaceChildren(...leaving, ...moving.map((node) => node.element));

    const [start, end, began] = [view, fitted(), performance.now()];
    function draw(now) {
      const elapsed = duration ? clamp((now - began) / duration, 0, 1) : 1;
      const t = elapsed * elapsed * (3 - 2 * elapsed);
      for (const node of moving) {
        [node.x, node.y] = [mix(node.from.x, node.to.x, t), mix(node.from.y, node.to.y, t)];
        node.element.setAttribute("transform", `translate(${node.x},${node.y})`);
        node.element.setAttribute("opacity", node.isNew ? t : 1);
      }
      for (const { element, move, source, target, isNew, points } of edges) {
        // A curve is stretched between its two moving ends.
        move(points.map(([x, y], at) => {
          const along = at ? (at - 1) / (points.length - 2) : 0.5;
          const lag = (axis) => mix(source[axis] - source.to[axis], target[axis] - target.to[axis], along);
          return [x - origin + lag("x"), y + lag("y")];
        }));
        element.setAttribute("opacity", isNew ? t : 1);
      }
      for (const element of leaving) element.setAttribute("opacity", Math.max(0, 1 - 2 * t));
      if (following) setView({ x: mix(start.x, end.x, t), y: mix(start.y, end.y, t), scale: mix(start.scale, end.scale, t) });
      if (elapsed < 1) animation = requestAnimationFrame(draw);
      else leaving.forEach((element) => element.remove());
    }
    draw(began);
  }

  function zoom(factor, clientX, clientY) {
    const box = surface.getBoundingClientRect();
    const [x, y] = clientX === undefined ? [box.width / 2, box.height / 2] : [clientX - box.x, clientY - box.y];
    const scale = clamp(view.scale * factor, 0.05, 8);
    following = false;
    setView({ x: x - ((x - view.x) * scale) / view.scale, y: y - ((y - view.y) * scale) / view.scale, scale });
  }

  function fit() {
    following = true;
    if (graph) setView(fitted());
  }

  const pointers = new Map();
  surface.addEventListener("pointerdown", (event) => {
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  });
  surface.addEventListener("pointermove", (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    pointers.set(event.pointerId, event);
    const [dx, dy] = [event.clientX - before.clientX, event.clientY - before.clientY];
    const other = [...pointers.values()].find((each) => each !== event);
    const apart = (one) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY) || 1;
    if (other) zoom(apart(event) / apart(before), event.clientX, event.clientY);
    if (dx || dy) following = false;
    setView({ ...view, x: view.x + dx / pointers.size, y: view.y + dy / pointers.size });
  });
  for (const type of ["pointerup", "pointercancel"]) {
    surface.addEventListener(type, (event) => pointers.delete(event.pointerId));
  }
  surface.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : 1), -120, 120) / 500), event.clientX, event.clientY);
  }, { passive: false });
  surface.addEventListener("dblclick", fit);
  // A frame in a notebook may get its size after this script has run, and with no `resize` event.
  new ResizeObserver(() => following && fit()).observe(byId("stage"));

  return { show, zoom, fit };
})();
