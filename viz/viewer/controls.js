// Which frame is showing, and every way of changing that.
const GLIDE = 550;
const steps = data.frames;
const lastIndex = steps.length - 1;
let current = 0;
let timer = null;

const isShown = (index) => !(byId("dull").checked && data.dull.includes(steps[index].rule));

// The next frame that is not hidden, going one way or the other.
function neighbour(direction) {
  for (let index = current + direction; steps[index]; index += direction) {
    if (isShown(index) || index === lastIndex) return index;
  }
  return null;
}

// A query's result has the same number as the next query's first step.
function linkTo(index) {
  const { number, query } = steps[index];
  return `#step=${number}${steps[index - 1]?.number === number ? `&query=${query}` : ""}`;
}

function indexOf(number, query = 0) {
  const found = steps.findIndex((frame) => frame.number >= number && frame.query >= query);
  return found < 0 ? lastIndex : found;
}

function go(index, glide = GLIDE) {
  if (index === null) return;
  current = index;
  showWords(index);
  stage.show(steps[index].graph, matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : glide);
  byId("slider").value = index;
  byId("slider").setAttribute("aria-valuetext", steps[index].title);
  byId("jump").value = steps[index].number;
  byId("first").disabled = index === 0;
  byId("back").disabled = neighbour(-1) === null;
  byId("last").disabled = byId("forward").disabled = index === lastIndex;
  try {
    history.replaceState(null, "", linkTo(index));
  } catch {
    // A page inside a notebook has no address of its own.
  }
}

function setPlaying(playing) {
  clearTimeout(timer);
  timer = playing ? setTimeout(playOn) : null;
  byId("play").setAttribute("aria-pressed", playing);
  byId("play").setAttribute("aria-label", playing ? "Pause" : "Play");
}

function playOn() {
  const pause = Number(byId("speed").value);
  go(neighbour(1) ?? 0, Math.min(GLIDE * 1.5, pause * 0.6));
  if (current === lastIndex) setPlaying(false);
  else timer = setTimeout(playOn, pause);
}

function visit(index, glide) {
  setPlaying(false);
  go(index, glide);
}

function followLink(glide) {
  const wanted = new URLSearchParams(location.hash.slice(1));
  visit(indexOf(Number(wanted.get("step")) || 0, Number(wanted.get("query")) || 0), glide);
}

async function copyLink() {
  const link = location.href.split("#")[0] + linkTo(current);
  try {
    await navigator.clipboard.writeText(link);
    byId("link").textContent = "Copied";
    setTimeout(() => (byId("link").textContent = "Copy link"), 1500);
  } catch {
    prompt("A link to this step", link);
  }
}

function saveFrame() {
  if (!steps[current].graph) return;
  const href = URL.createObjectURL(frameAsFile(steps[current]));
  const download = `step-${String(steps[current].number).padStart(4, "0")}.svg`;
  Object.assign(html("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

const setDark = (dark) => (document.documentElement.dataset.theme = dark ? "dark" : "light");

const ACTIONS = {
  first: () => visit(0),
  back: () => visit(neighbour(-1)),
  play: () => setPlaying(timer === null),
  forward: () => visit(neighbour(1)),
  last: () => visit(lastIndex),
  link: copyLink,
  save: saveFrame,
  theme: () => setDark(document.documentElement.dataset.theme !== "dark"),
  "zoom-in": () => stage.zoom(1.25),
  "zoom-out": () => stage.zoom(0.8),
  fit: stage.fit,
  dull: () => go(isShown(current) ? current : neighbour(1) ?? current),
};
// A presenter's clicker sends Page Up and Page Down.
const KEYS = {
  ArrowLeft: "back", PageUp: "back", ArrowRight: "forward", PageDown: "forward", Home: "first", End: "last",
  " ": "play", "+": "zoom-in", "=": "zoom-in", "-": "zoom-out", 0: "fit", s: "save", t: "theme", d: "dull",
};

for (const [id, action] of Object.entries(ACTIONS)) {
  byId(id).addEventListener("click", (event) => {
    action();
    // After a click with the mouse, the space bar should play, not press that button again.
    if (event.detail) byId(id).blur();
  });
}
addEventListener("keydown", (event) => {
  const id = KEYS[event.key.length === 1 ? event.key.toLowerCase() : event.key];
  const own = event.key === " " ? "button, select, #dull, #jump" : "#jump";
  if (!id || event.ctrlKey || event.metaKey || event.altKey || event.target.matches?.(own)) return;
  event.preventDefault();
  byId(id).click();
});
byId("slider").addEventListener("input", ({ target }) => {
  const index = Number(target.value);
  visit(steps.findIndex((_, at) => at >= index && (isShown(at) || at === lastIndex)), 150);
});
byId("jump").addEventListener("change", ({ target }) => visit(target.value ? indexOf(Number(target.value)) : current));
byId("jump").addEventListener("keydown", (event) => event.key === "Enter" && event.target.blur());
addEventListener("hashchange", () => followLink(GLIDE));

const darkness = matchMedia("(prefers-color-scheme: dark)");
darkness.addEventListener("change", () => setDark(darkness.matches));
setDark(darkness.matches);
const dullRules = data.dull.filter((rule) => steps.some((frame) => frame.rule === rule));
byId("dull-rules").textContent = dullRules.join(", ");
byId("dullness").hidden = !dullRules.length;
byId("slider").max = lastIndex;
byId("total").textContent = figure(steps[lastIndex].number);
for (const id of ["graph", "zoom", "save", "key"]) byId(id).toggleAttribute("hidden", !hasGraphs);
byId("history").hidden = hasGraphs;
showLegend();
followLink(0);
