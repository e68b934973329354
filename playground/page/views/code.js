// The types, and the program at each stage.
import { element } from "../dom.js";
import { View } from "./view.js";

const TITLES = { types: "Types", lamb: "In LAMB", lambda: "Lambda terms", combinators: "Combinator code", supercombinators: "Supercombinators" };
const COMBINATOR = /("(?:[^"\\]|\\.)*"|(?<![^ (])[SKIBCY](?:['*]|\d+)?(?![^ )]))/;
const MOST_COLOURED = 20_000;

function line(text, isColoured) {
  const [, name = "", rest] = text.match(/^([^ (]+(?=(?: [^ ("]+)*? (?:=|::) ))?(.*)$/s);
  const pieces = (isColoured ? rest.split(COMBINATOR) : [rest])
    .map((piece, at) => (at % 2 && piece[0] !== '"' ? element("span", { className: "keyword" }, piece) : piece));
  return element("div", {}, element("b", {}, name), ...pieces);
}

export class Code extends View {
  constructor() {
    super("code");
  }

  fill() {
    this.ask({ job: "code" }, ({ listings, faults }) => {
      const sections = Object.keys(TITLES).filter((stage) => listings[stage]).map((stage) => {
        const text = listings[stage];
        const isColoured = stage === "combinators" && text.length < MOST_COLOURED;
        const title = stage === "combinators" ? `${TITLES[stage]}: ${this.request.options.abstraction}` : TITLES[stage];
        const body = faults[stage]
          ? element("pre", { className: "error" }, text)
          : element("div", { className: "listing" }, ...text.split("\n").map((each) => line(each, isColoured)));
        return element("section", { id: `${stage}-listing` }, element("h2", {}, title), body);
      });
      this.content.replaceChildren(...sections);
    });
  }
}
