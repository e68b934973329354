// The words beside the graph. A program's text is only ever set as text, never as markup.
const HISTORY_LENGTH = 40;
const hasGraphs = data.frames.some((frame) => frame.graph);
const figure = (number) => number.toLocaleString("en");
const counted = (number, noun) => `${figure(number)} ${noun}${number === 1 ? "" : "s"}`;

function html(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

function markedTerm({ term: [before, redex, after] }) {
  return html("span", before, redex && html("mark", redex), after);
}

function showWords(index) {
  const frame = data.frames[index];
  const outcome = frame.failed ? "Error" : "Result";
  const isLast = index === data.frames.length - 1;
  byId("term").replaceChildren(markedTerm(frame));
  byId("heading").textContent = frame.rule === null ? outcome : "Next rule";
  byId("equation").textContent = frame.rule === null ? frame.printed : frame.equation || frame.rule;
  const named = frame.rule === null || byId("equation").textContent.includes(frame.rule);
  if (!named) byId("equation").prepend(`${frame.rule}: `);
  byId("matches").replaceChildren(...frame.matches.flatMap(([letter, text]) => [html("dt", letter), html("dd", text)]));
  byId("remark").hidden = !(isLast && data.remark);
  byId("remark").textContent = data.remark;

  const printed = frame.printed && frame.rule !== null ? [["Printed", frame.printed]] : [];
  const panel = ([heading, text]) => html("section", html("h2", heading), html("pre", text));
  byId("panels").replaceChildren(...[...frame.panels, ...printed].map(panel));
  byId("totals").textContent = `${counted(frame.number, "step")}, ${counted(frame.cells, "cell")} allocated`;
  byId("counts").replaceChildren(...frame.counts.map(([rule, count]) => html("li", html("b", rule), ` ${figure(count)}`)));
  showSource(frame.span ?? [0, 0]);
  if (!hasGraphs) showHistory(index);
}

function sourceBetween(start, end) {
  const pieces = document.createDocumentFragment();
  let offset = 0;
  for (const [className, whole] of data.source) {
    const text = whole.slice(Math.max(0, start - offset), Math.max(0, end - offset));
    if (text) pieces.append(className ? Object.assign(html("span", text), { className }) : text);
    offset += whole.length;
  }
  return pieces;
}

function showSource([start, end]) {
  const pane = byId("source");
  if (pane.dataset.span === `${start} ${end}`) return;
  pane.dataset.span = `${start} ${end}`;
  const mark = html("mark", sourceBetween(start, end));
  pane.replaceChildren(sourceBetween(0, start), start < end ? mark : "", sourceBetween(end, Infinity));
  if (start === end) return;
  const top = mark.offsetTop;
  pane.scrollLeft = mark.offsetLeft < pane.clientWidth - 30 ? 0 : mark.offsetLeft - pane.clientWidth / 2;
  if (top < pane.scrollTop || top > pane.scrollTop + pane.clientHeight - 20) {
    pane.scrollTop = top - pane.clientHeight / 3;
  }
}

// For a machine with no graph, the stage shows the steps that led here.
function showHistory(index) {
  const earlier = data.frames.slice(Math.max(0, index - HISTORY_LENGTH), index + 1);
  const row = (frame) => html("li", html("span", frame.number), html("b", frame.rule ?? ""), markedTerm(frame));
  const list = byId("history");
  list.replaceChildren(...earlier.filter((frame) => frame.query === data.frames[index].query).map(row));
  list.scrollTop = list.scrollHeight;
}

// Only what these frames use is explained.
function showLegend() {
  const entry = (title, drawing) => html("li", svg("svg", { viewBox: "-24 -16 48 32" }, drawing), title);
  const sample = (kind, marks) => drawNode([kind, [], false, kind === "apply" ? 22 : 34, 22, marks]);
  const line = (mark, crosses, closesCycle) => {
    const { element, move } = drawEdge([0, mark, crosses, closesCycle, crosses, ""]);
    move([[0, 0], [-22, 0], [-10, 0], [0, 0], [22, 0]]);
    return element;
  };
  const kinds = Object.keys(look.kinds).filter((kind) => kind !== "root" && data.glyphs.some((glyph) => glyph[0] === kind));
  const isUsed = (...marks) => data.glyphs.some((glyph) => marks.some((mark) => glyph[5].includes(mark)));
  byId("legend").append(...[
    isUsed("redex") && entry("next redex", line("redex", false, false)),
    isUsed("spine", "waiting") && entry("spine", line("spine", false, false)),
    isUsed("built") && entry("just built", sample("apply", ["built"])),
    data.lines.some((each) => each[2] && !each[3]) && entry("shared", line(null, true, false)),
    data.lines.some((each) => each[3]) && entry("cycle", line(null, true, true)),
    ...kinds.map((kind) => entry(look.kinds[kind].title, sample(kind, []))),
  ].filter(Boolean));
}
