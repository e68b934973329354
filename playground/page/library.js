// The menu of programs: the reader's own, and the course.
import { byId, element } from "./dom.js";
import { savedPrograms } from "./storage.js";

const { course } = CATALOGUE;
const menu = byId("library");
const option = (value, text) => element("option", { value }, text);

function titleOf({ state, time }) {
  const words = state.text.trim().split("\n")[0].slice(0, 32) || "(empty)";
  return `${words} · ${new Date(time).toLocaleString(undefined, { dateStyle: "short", timeStyle: "short" })}`;
}

// `source` says where the open program came from: a `lesson`, a saved program's `id`, New program, or a link.
export function showLibrary({ lesson, id, isNew }, withSaved) {
  const saved = withSaved ? savedPrograms() : [];
  const groups = new Map(saved.length ? [["Your programs", saved.map((each) => option(`id:${each.id}`, titleOf(each)))]] : []);
  course.forEach(({ part, title }, at) => groups.set(part, [...(groups.get(part) ?? []), option(`lesson:${at}`, `${at + 1}. ${title}`)]));
  const value = id ? `id:${id}` : isNew ? "new:" : lesson === undefined ? "" : `lesson:${lesson}`;
  menu.replaceChildren(
    ...(value ? [] : [option("", "Examples and saved programs")]),
    option("new:", "New program"),
    ...[...groups].map(([label, options]) => element("optgroup", { label }, ...options)),
  );
  menu.value = value;
  byId("forget").hidden = !id;
  byId("lesson").hidden = lesson === undefined;
  byId("note").textContent = course[lesson]?.note ?? "";
  byId("next").hidden = !course[lesson + 1];
  byId("next").textContent = `Next: ${course[lesson + 1]?.title}`;
}

export const retitle = (state) => (menu.selectedOptions[0].text = titleOf({ state, time: Date.now() }));

export function onChoice(actions) {
  menu.addEventListener("change", () => {
    const [, kind, key] = menu.value.match(/^(\w*):?(.*)$/);
    actions[kind]?.(key);
  });
}
