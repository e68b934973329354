// The step viewer. It gets a few frames first, and more as the reader nears the last.
import { Framed } from "../frames.js";
import { started } from "../workers.js";
import { View } from "./view.js";

const FIRST_FRAMES = 8;
const MORE_FRAMES = 24;
const FRAMES_AHEAD = 60;
// A link to a far step opens a little before it, and not at the start.
const FARTHEST_FROM_START = 40;
const FRAMES_BEHIND = 10;
// In this width, the viewer's panel would leave little room for the picture.
const NARROW_PX = 700;

export class Steps extends View {
  framed = new Framed(this.content, "Reduction steps");
  isFetching = false;

  // `onMove` is given the fields that have changed.
  constructor(onMove) {
    super("steps");
    this.onMove = onMove;
    this.framed.on("step", (position) => this.follow(position));
  }

  fill({ from, step, query }) {
    step = Math.max(step, from);
    if (step - from > FARTHEST_FROM_START) this.onMove({ from: (from = step - FRAMES_BEHIND) });
    this.ask({ job: "steps", from, to: step + FIRST_FRAMES }, ({ html }) => this.show(html, () => this.framed.tell("go", { step, query })));
  }

  show(html, start) {
    this.isFetching = false;
    this.framed.show(html, () => {
      this.setAddress(this.address);
      if (this.content.clientWidth <= NARROW_PX) this.framed.tell("panel", { shown: false });
      start();
    });
  }

  // The build made this page, so it plays while Python loads. It jumps until then, to leave Python the processor.
  play(html, request) {
    this.request = request;
    this.setState("ready");
    const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.show(html, () => {
      this.framed.tell("motion", { wanted: false });
      started.then(() => this.framed.tell("motion", { wanted: true }));
      if (!isCalm) this.framed.tell("play");
    });
  }

  follow({ step, link, last, more }) {
    if (!this.request || this.pane.dataset.state !== "ready") return;
    this.onMove({ step, query: Number(new URLSearchParams(link.slice(1)).get("query")) });
    if (!more || this.isFetching || last - step > FRAMES_AHEAD) return;
    this.isFetching = true;
    this.channel.ask({ ...this.request, job: "steps", from: last, to: last + MORE_FRAMES }, {
      onReply: ({ html, error }) => {
        if (error) return this.setState("ready", error.report);
        this.isFetching = false;
        if (html) this.framed.tell("more", { html });
      },
    });
  }

  // The viewer's own "Copy link" adds the step to this.
  setAddress(prefix) {
    if ((this.address = prefix)) this.framed.tell("address", { prefix });
  }

  clear() {
    super.clear();
    this.framed.clear();
  }
}
