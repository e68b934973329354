// Every engine and algorithm on this program: a table, and its chart.
import { element, figure } from "../dom.js";
import { View } from "./view.js";

const known = (show) => (value) => (value === null ? "–" : show(value));
const milliseconds = (seconds) => (seconds * 1000).toLocaleString("en", { maximumSignificantDigits: 2 });
const FIGURES = [
  ["code_size", "Code size", known(figure)],
  ["steps", "Steps", known(figure)],
  ["cells", "Cells", known(figure)],
  ["seconds", "Time, ms", known(milliseconds)],
];
const TIMES = CATALOGUE.isCompiled
  ? "Times are from a browser's coarse clock, and rewrite alone is not compiled."
  : "Times are those of uncompiled Python on a browser's coarse clock, and say little of the installed machines.";
const REMARK = `A step is each machine's own, so steps compare only within an engine. ${TIMES}`;

// `graph` takes the stepper's steps, so one of the two is enough.
export const COMPARED = CATALOGUE.choices.engine.filter((name) => name !== "stepper");

const outcome = (row) => row.message ?? row.value.replaceAll("\n", "; ");

function table(title, rows) {
  const common = outcome(rows.find((row) => row.status !== "limit") ?? rows[0]);
  const heading = (text, className = "") => element("th", { scope: "col", className }, text);
  const head = element("tr", {}, heading("Engine"), heading("Algorithm"), ...FIGURES.map(([, text]) => heading(text, "figure")));
  const body = rows.map((row) => {
    const cells = FIGURES.map(([key, , show]) => element("td", { className: "figure" }, show(row[key])));
    // The counts of a run that was stopped are not those of the program.
    if (row.status === "limit") cells.splice(1, Infinity, element("td", { colSpan: FIGURES.length - 1, className: "unfinished", title: row.message }, "stopped at a limit"));
    return element("tr", {}, element("td", {}, row.engine), element("td", {}, row.abstraction ?? ""), ...cells);
  });
  return element("section", {},
    element("h2", {}, title),
    element("p", { className: "outcome" }, common),
    element("div", { className: "table", tabIndex: 0 }, element("table", {}, element("thead", {}, head), element("tbody", {}, ...body))));
}

export class Comparison extends View {
  files = null;

  constructor() {
    super("compare");
  }

  fill({ sweep }) {
    this.ask({ job: "compare", engines: COMPARED, sweep }, ({ rows, svg, csv }) => {
      this.files = { svg, csv };
      const blocks = new Map();
      for (const row of rows) {
        const title = row.argument === null ? row.strategy : `${row.strategy}, at ${row.argument}`;
        blocks.set(title, [...(blocks.get(title) ?? []), row]);
      }
      // As an image, an SVG runs no script.
      const image = element("img", { className: "chart", alt: "The tables as a chart", src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
      const chart = element("div", { className: "table" }, image);
      const tables = [...blocks].map(([title, block]) => table(title, block));
      this.content.replaceChildren(...(sweep ? [chart, ...tables] : [...tables, chart]), element("p", { className: "remark" }, REMARK));
    }, { mayBeLong: true });
    this.message.textContent = "Running the program on every machine. This takes up to 10 seconds.";
  }

  outdate() {
    super.outdate();
    this.files = null;
  }
}
