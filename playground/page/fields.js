// All that a link, a lesson or a saved program holds, and what each field may be.
export const VIEWS = ["steps", "code", "explain", "compare"];
export const LANGUAGES = {
  "": ["Any SASL", "sasl"],
  sasl: ["Typed SASL", "sasl"],
  course: ["Course SASL", "sasl"],
  turner: ["Turner's SASL", "sasl"],
  lambda: ["λ-calculus", "lam"],
  fun: ["fun", "fun"],
  esquema: ["Esquema", "esq"],
  lamb: ["LAMB", "lamb"],
  script: ["SCRIPT", "script"],
};

const oneOf = (names, usual = "") => ({ usual, read: (value) => (names.includes(value) ? value : undefined) });
const named = (option, usual) => oneOf(CATALOGUE.choices[option], usual);
const words = { usual: "", read: (value) => value };
const whole = (least, most, usual = "") => ({
  usual,
  read: (value) => (/^\d+$/.test(value) ? Math.min(Math.max(Number(value), least), most) : undefined),
});

// These are the API's keywords.
const OPTIONS = {
  lang: named("lang"),
  notation: named("notation"),
  normal_form: named("normal_form"),
  strategy: named("strategy"),
  engine: named("engine", "graph"),
  abstraction: named("abstraction", "skibc"),
  order: named("order"),
  max_steps: whole(0, 1e8),
  timeout: whole(1, 600, 10),
  // A browser counts the heap that the kernel reserves, and a machine of 32 bits may have 511 MB.
  max_memory: whole(32, 500, 256),
};
const FIELDS = {
  ...OPTIONS,
  view: oneOf(VIEWS, "steps"),
  from: whole(0, 1e8, 0),
  step: whole(0, 1e8, 0),
  query: whole(0, 1e8, 0),
  sweep: words,
  input: words,
  text: words,
};

// What is missing or wrong gets its usual value. Fields that are not known are passed over.
export function checked(given) {
  const [state, refused] = [{}, []];
  for (const [name, { usual, read }] of Object.entries(FIELDS)) {
    const value = String(given[name] ?? "");
    state[name] = value === "" ? usual : read(value);
    if (state[name] === undefined) {
      state[name] = usual;
      refused.push(`${name}=${value.slice(0, 30)}`);
    }
  }
  state.text = state.text.replace(/\r\n?/g, "\n");
  return { state, refused };
}

export const unusual = (state) => Object.fromEntries(
  Object.entries(state).filter(([name, value]) => name === "text" || value !== FIELDS[name].usual),
);

// The names that an option may have, with this language and engine.
export function offered(option, { lang, engine }) {
  const forLang = CATALOGUE.byLang[lang || "sasl"][option];
  return CATALOGUE.byEngine[engine][option].filter((name) => forLang.includes(name) && CATALOGUE.choices[option].includes(name));
}

export const fileName = ({ lang }) => `program.${LANGUAGES[lang]?.[1] ?? "txt"}`;

// What every job is told.
export function requestOf(state) {
  const applies = (name) => ["abstraction", "lang"].includes(name) || !CATALOGUE.choices[name] || offered(name, state).includes(state[name]);
  const given = Object.keys(OPTIONS).filter((name) => state[name] !== "" && applies(name));
  const options = Object.fromEntries(given.map((name) => [name, state[name]]));
  return { name: fileName(state), text: state.text, input: state.input, options };
}
