// One machine's graph on the screen. A step's arguments travel and rest, and only then is the next redex marked.
// The share of a step's time that goes in travelling.
const TRAVEL = 0.72;
const OPENING_TIME = 350;
const isStill = () => matchMedia("(prefers-reduced-motion: reduce)").matches || document.body.classList.contains("still");
const motionTime = (time) => (isStill() ? 0 : time);

function makeStage(surface) {
  const [edgeLayer, nodeLayer] = surface.firstElementChild.children;
  const viewport = makeViewport(surface, (element) => toggle(element.closest(".opens")?.dataset.id));
  const opened = new Set();
  let [frame, graph] = [null, null];
  // Ends the motion that is under way.
  let finish = () => {};

  function focus(id) {
    const nodes = [...graph.nodes.values()];
    const chosen = graph.nodes.get(id);
    const redex = nodes.filter((node) => has(node, "redex"));
    const choices = [chosen ? chosen.opened ?? [chosen] : [], redex, nodes.filter((node) => has(node, "built")), nodes.slice(0, 1)];
    return choices.find((each) => each.length);
  }

  function elementOf(node) {
    const element = drawNode(node.glyph);
    element.dataset.id = node.id;
    if (node.opened || node.inside !== undefined) {
      element.classList.add("opens");
      for (const [name, value] of [["tabindex", 0], ["role", "button"], ["aria-expanded", Boolean(node.opened)]]) {
        element.setAttribute(name, value);
      }
      element.append(svg("title", {}, node.opened ? "Click to fold" : "Click to open"));
    }
    return element;
  }

  // `onMarked` is called when the frame's own redex is marked.
  function show(next, time, onMarked = () => {}, focusId = null) {
    finish();
    const [isStep, isAnother] = [isStepAfter(next, frame), next !== frame];
    // Steps that were sent later have ids of their own, so they start from their own copy of the step before.
    const copy = isStep && next.trace !== frame.trace && next.side.frames[next.index - 1];
    const before = copy && isStepAfter(next, copy) ? graphOf(copy) : graph;
    [frame, graph] = [next, openedGraph(next, opened)];
    if (!graph) {
      for (const layer of [edgeLayer, nodeLayer]) layer.replaceChildren();
      return onMarked();
    }
    const moves = Boolean(time && before);
    const { nodes, edges } = motionBetween(moves ? before : graph, graph, moves && isStep);
    for (const each of nodes) each.element = elementOf(each.node);
    for (const each of edges) Object.assign(each, drawEdge(each.edge));
    for (const each of [...nodes, ...edges]) each.element.classList.toggle("leaving", Boolean(each.leaves));
    // Without a letter to follow there is nothing to wait for.
    const carries = edges.some((each) => each.edge.mark === "carried");
    const [whole, travel] = carries ? [time, time * TRAVEL] : [time * 0.55, time * 0.55];
    // The environment machine's control is the redex at every step, and would only blink.
    const isControlled = nodes.some(({ node }) => node.glyph.kind === "control");
    surface.classList.toggle("unmarked", moves && isAnother && !isControlled);
    edgeLayer.replaceChildren(...edges.map((each) => each.element));
    // The letters pass over the nodes.
    const letters = svg("g", { class: "edge carried" }, ...edges.filter((each) => each.lingers).map((each) => each.element.lastChild));
    nodeLayer.replaceChildren(...nodes.map((each) => each.element), letters);
    const moveView = viewport.follow(graph, focus(focusId), Boolean(before));

    function draw(part) {
      const t = part * part * (3 - 2 * part);
      for (const { element, from, to } of nodes) element.setAttribute("transform", `translate(${between(from, to, t)})`);
      for (const { move, from, to } of edges) move(from.map((point, at) => between(point, to[at], t)));
      for (const { element, opacity } of [...nodes, ...edges]) opacity && element.setAttribute("opacity", opacity(t));
      moveView(t);
    }
    const began = performance.now();
    let request = 0;
    function animate() {
      const elapsed = performance.now() - began;
      if (elapsed >= whole) return finish();
      draw(Math.min(1, elapsed / travel));
      request = requestAnimationFrame(animate);
    }
    finish = () => {
      finish = () => {};
      cancelAnimationFrame(request);
      draw(1);
      for (const { element, leaves, lingers } of [...nodes, ...edges]) (leaves || lingers) && element.remove();
      letters.remove();
      surface.classList.remove("unmarked");
      onMarked();
    };
    if (!carries) onMarked();
    if (moves) animate();
    else finish();
  }

  function toggle(id) {
    if (!id) return;
    if (!opened.delete(id)) opened.add(id);
    show(frame, motionTime(OPENING_TIME * 2), undefined, id);
  }

  function fit(whole) {
    finish();
    if (graph) viewport.fit(graph, focus(), whole);
  }

  surface.addEventListener("keydown", ({ key, target }) => {
    if (key !== "Enter" || !target.dataset.id) return;
    toggle(target.dataset.id);
    [...nodeLayer.children].findLast((element) => element.dataset.id === target.dataset.id)?.focus();
  });
  // A frame in a notebook may get its size after this script has run, and with no `resize` event.
  new ResizeObserver(() => viewport.isFollowing() && fit(false)).observe(surface.parentElement);

  return { show, fit, zoom: viewport.zoom, asFile: () => graph && graphAsFile(graph, frame.title) };
}
