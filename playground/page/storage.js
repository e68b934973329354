// Saved programs, each under a key of its own, so that nothing is ever saved over other work.
import { checked, unusual } from "./fields.js";

const PREFIX = "sasl-ski:program:";
const VERSION = 1;
// Several embedded forms may share a tab, and their addresses never change.
const tabKey = (isEmbedded) => `sasl-ski:open${isEmbedded ? location.hash : ""}`;

// A browser may refuse storage altogether.
function attempt(action, otherwise = null) {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

export const preference = (name) => attempt(() => localStorage.getItem(`sasl-ski:${name}`));
export const setPreference = (name, value) => attempt(() => localStorage.setItem(`sasl-ski:${name}`, value));

const written = (state, more) => JSON.stringify({ v: VERSION, ...more, fields: unusual(state) });

// A record of a later version is left alone.
function read(fetchText) {
  const { v, fields, ...more } = attempt(() => JSON.parse(fetchText())) ?? {};
  return v === VERSION && typeof fields?.text === "string" ? { ...more, state: checked(fields).state } : null;
}

export const isSameWork = (one, other) => one?.text === other.text && one?.input === other.input;

export function savedProgram(id) {
  const record = read(() => localStorage.getItem(PREFIX + id));
  return record && { id, time: Number(record.time), state: record.state };
}

// The latest first.
export function savedPrograms() {
  const keys = attempt(() => Object.keys(localStorage), []).filter((key) => key.startsWith(PREFIX));
  return keys.map((key) => savedProgram(key.slice(PREFIX.length))).filter(Boolean).sort((one, other) => other.time - one.time);
}

// Gives the id that it is saved under, or null if it could not be saved.
// `known` is the state that this tab last saw there. If another tab has changed that, both are kept.
export function save(id, known, state) {
  if (!id || !isSameWork(savedProgram(id)?.state, known)) id = Date.now().toString(36) + Math.random().toString(36).slice(2, 6);
  const record = written(state, { time: Date.now() });
  return attempt(() => (localStorage.setItem(PREFIX + id, record), id));
}

export const forget = (id) => attempt(() => localStorage.removeItem(PREFIX + id));

// What this tab has open. Unlike the address and `history.state`, it is never behind the editor:
// Chromium reloads the old address, with no state, if the address changes during a reload.
export const tabProgram = (isEmbedded) => read(() => sessionStorage.getItem(tabKey(isEmbedded)));
export const forgetInTab = (isEmbedded) => attempt(() => sessionStorage.removeItem(tabKey(isEmbedded)));

export function keepInTab(isEmbedded, state, source) {
  // If there is no room, an older record would hide the saved program.
  forgetInTab(isEmbedded);
  attempt(() => sessionStorage.setItem(tabKey(isEmbedded), written(state, { source })));
}
