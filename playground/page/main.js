// The open program: where it came from, how it changes, and where it is kept.
import { onFields, showFields } from "./controls.js";
import { byId, notify } from "./dom.js";
import { makeEditor } from "./editor.js";
import { checked, requestOf, unusual } from "./fields.js";
import { setUpLayout, showView } from "./layout.js";
import { onChoice, retitle, showLibrary } from "./library.js";
import { readLink, writeLink } from "./link.js";
import { Panes } from "./panes.js";
import { fetchRuntime } from "./runtime.js";
import { pageAddress, setUpSharing } from "./sharing.js";
import { forget, forgetInTab, isSameWork, keepInTab, save, savedProgram, savedPrograms, tabProgram } from "./storage.js";
import { isRunning, showLoadFailure, showLoading, stopRun } from "./value.js";
import { Code } from "./views/code.js";
import { Comparison } from "./views/comparison.js";
import { Explanation } from "./views/explanation.js";
import { Steps } from "./views/steps.js";
import { startWorkers } from "./workers.js";

// Safari refuses a page that changes its address more than three times a second.
const MS_BETWEEN_ADDRESSES = 350;
const isEmbedded = new URLSearchParams(location.search).has("embed");

let state = checked({}).state;
// The `lesson` that it began as, the `id` that it is saved under, and whether it `isTyped` in this tab or `isUnsaved`.
let source = {};
// The address stays bare until the reader does something.
let isUntouched = true;
let addressTimer = null;
// The reading of a new address, which must not be written over meanwhile.
let opening = null;

const editor = makeEditor(byId("editor"), { onEdit: (text) => change({ text }), onRun: () => panes.runAgain() });
const views = { steps: new Steps(move), code: new Code(), explain: new Explanation(), compare: new Comparison() };
const panes = new Panes(editor, views, () => state);

function open(fields, from, showsProgram = false) {
  const { state: opened, refused } = checked(fields);
  [state, source, panes.found, opening] = [opened, from, null, null];
  notify(refused.length ? `This page cannot use ${refused.join(" or ")}, and has kept to its usual choice.` : "");
  editor.open(state.text);
  for (const view of Object.values(views)) view.clear();
  showLibrary(source, !isEmbedded);
  showView(state.view, showsProgram);
  showFields(state);
  panes.refresh();
  publish();
}

function visit(fields, from, showsProgram) {
  isUntouched = false;
  open(fields, from, showsProgram);
  // For Back, at once. A reload may have dropped it.
  if (from.id) history.replaceState(from, "");
}

function choose(fields, from) {
  if (source.isUnsaved && !confirm("This program could not be saved. Leave it?")) return showLibrary(source, true);
  visit(fields, from, true);
}

const chooseNew = () => choose({ lang: state.lang }, { isNew: true });
const chooseLesson = (lesson) => choose(CATALOGUE.course[lesson], { lesson });

// The reader has changed the program, or an option.
function change(fields) {
  const known = state;
  const isTyping = "text" in fields || "input" in fields;
  const onlyView = { from: views.steps, sweep: views.compare }[Object.keys(fields)[0]];
  const start = onlyView === views.compare ? {} : { from: 0, step: 0, query: 0 };
  state = checked({ ...state, ...start, ...fields }).state;
  isUntouched = false;
  source.isTyped ||= isTyping;
  if (!isEmbedded && (isTyping || source.id)) keep(known);
  showFields(state, panes.found);
  if (onlyView) {
    onlyView.outdate();
    panes.fillView();
  } else panes.refresh(isTyping);
  publish();
}

// The reader is looking at another step, or another view.
function move(fields) {
  state = { ...state, ...fields };
  if ("from" in fields) showFields(state, panes.found);
  publish();
}

function keep(known) {
  const id = save(source.id, known, state);
  if (!id && !source.isUnsaved) notify("This browser will not save your work: its storage is full or switched off. Use Share or Download to keep it.");
  if (id && id === source.id) return retitle(state);
  const isNews = id || !source.isUnsaved;
  source = { ...source, id, isUnsaved: !id };
  showLibrary(source, true);
  if (isNews) history.replaceState(source, "");
}

// If another tab has changed what was typed in this one, both are kept.
function keepApart() {
  const saved = source.isTyped && savedProgram(source.id);
  if (!saved || isSameWork(saved.state, state)) return;
  keep(state);
  publish();
}

// Notes the program for a reload, and soon puts its link in the address bar and wherever else it is shown.
function publish() {
  if (isEmbedded ? source.isTyped : !isUntouched) keepInTab(isEmbedded, state, source);
  byId("reset").hidden = !(isEmbedded && source.isTyped);
  addressTimer ??= setTimeout(async () => {
    addressTimer = null;
    const shown = state;
    const [link, stepless] = await Promise.all([state, { ...state, step: 0, query: 0 }].map((each) => writeLink(unusual(each))));
    if (shown !== state || opening) return;
    views.steps.setAddress(`${pageAddress()}#${stepless ?? ""}&`);
    byId("leave-embed").href = `${pageAddress()}#${link ?? ""}`;
    if (!isUntouched && !isEmbedded) history.replaceState(source, "", link ? `#${link}` : location.href.split("#")[0]);
  }, MS_BETWEEN_ADDRESSES);
}

function openLatest() {
  const [latest] = isEmbedded ? [] : savedPrograms();
  isUntouched = true;
  if (latest) return open(latest.state, { id: latest.id }, true);
  open(CATALOGUE.course[0], { lesson: 0 });
  editor.colour(CATALOGUE.opening.tokens);
  views.steps.play(CATALOGUE.opening.steps, requestOf(state));
}

async function openAddress() {
  forgetInTab(isEmbedded);
  isUntouched = true;
  const { id, lesson } = history.state ?? {};
  const link = location.hash.slice(1);
  const reading = (opening = link ? readLink(link).catch((error) => error) : Promise.resolve(null));
  const fields = await reading;
  if (opening !== reading) return;
  // After Back, the saved program may be later than the address.
  const own = id && savedProgram(id)?.state;
  if (own) {
    const { view, from, step, query } = fields?.text === own.text ? fields : own;
    visit({ ...own, view, from, step, query }, { id, lesson }, true);
  } else if (fields instanceof Error) {
    openLatest();
    notify(fields.message);
  } else if (fields) visit(fields, { lesson }, !fields.step && !fields.view && !isEmbedded);
  else openLatest();
}

function start() {
  const isReload = performance.getEntriesByType("navigation")[0]?.type === "reload";
  const kept = (isReload || isEmbedded) && tabProgram(isEmbedded);
  if (!kept) return openAddress();
  visit(kept.state, kept.source ?? {}, Boolean(kept.source?.isTyped));
  keepApart();
}

document.body.classList.toggle("embedded", isEmbedded);
setUpLayout((view) => {
  showView(view);
  move({ view });
  panes.fillView();
});
setUpSharing(() => state, views.compare);
onFields(change);
onChoice({
  new: chooseNew,
  lesson: (number) => chooseLesson(Number(number)),
  id: (id) => (savedProgram(id) ? choose(savedProgram(id).state, { id }) : showLibrary(source, true)),
});
byId("next").addEventListener("click", () => chooseLesson(source.lesson + 1));
byId("hide-lesson").addEventListener("click", () => (byId("lesson").hidden = true));
byId("run").addEventListener("click", () => (isRunning() ? stopRun() : panes.runAgain()));
byId("dismiss").addEventListener("click", () => notify(""));
byId("reset").addEventListener("click", () => confirm("Drop your changes to this program?") && openAddress());
byId("forget").addEventListener("click", () => {
  if (!confirm("Delete this program from this browser?")) return;
  forget(source.id);
  chooseNew();
});
addEventListener("keydown", ({ key }) => key === "Escape" && !document.querySelector("dialog[open]") && stopRun());
// This comes for a link as well as for Back, and for Back between two like addresses.
addEventListener("popstate", openAddress);
addEventListener("storage", () => {
  keepApart();
  showLibrary(source, !isEmbedded);
});
start();

fetchRuntime(showLoading).then((files) => {
  startWorkers(files, showLoadFailure);
  // Without one, as on plain http, the page still works offline until it is closed.
  navigator.serviceWorker?.register("offline.js").catch(() => {});
}, (error) => showLoadFailure(error.message));
