// The value: what a run prints, as it is printed.
import { byId, counted, element, notify } from "./dom.js";
import { Channel } from "./workers.js";

const MOST_BROKEN_AT_COMMAS = 6000;
const channel = new Channel();
const [pane, output, status, button] = ["value", "output", "status", "run"].map(byId);

function setState(state, words = "") {
  pane.dataset.state = state;
  status.textContent = words;
  document.body.style.removeProperty("--loading");
  button.textContent = state === "running" ? "Stop" : "Run";
}

function report({ error, warnings }) {
  const reports = [...warnings.map((each) => ["warning", each]), ...(error ? [["error", error]] : [])];
  byId("reports").replaceChildren(...reports.map(([className, { report }]) => element("pre", { className }, report)));
}

// The end stays in view, unless the reader has scrolled away from it.
function following(change) {
  const box = byId("printed");
  const isAtEnd = box.scrollHeight - box.scrollTop - box.clientHeight < 30;
  change();
  if (isAtEnd) box.scrollTop = box.scrollHeight;
}

// A list has no spaces, and is better broken at its commas. For a very long one that is too slow.
function print(text) {
  if (output.childNodes.length + text.length > MOST_BROKEN_AT_COMMAS) return output.append(element("span", {}, text));
  for (const piece of text.split(/(?<=,)/)) output.append(piece, ...(piece.endsWith(",") ? [element("wbr")] : []));
}

export const isRunning = () => pane.dataset.state === "running";
export const stopRun = () => channel.stop();

export function dropRun() {
  channel.drop();
  if (!["loading", "broken"].includes(pane.dataset.state)) setState("stale");
}

export function showFault(reply) {
  output.replaceChildren();
  report(reply);
  byId("printed").scrollTop = 0;
  setState("failed", "not run");
}

export function run(request, warnings, onEnd) {
  let [started, counts, unshown] = [performance.now(), null, ""];
  const summary = () => {
    const seconds = `${((performance.now() - started) / 1000).toFixed(2)} s`;
    return counts ? `${counted(counts.steps, "step")}, ${counted(counts.cells, "cell")}, ${seconds}` : seconds;
  };
  // Once a frame, since laying out a long text takes longer than printing it.
  const show = () => {
    if (unshown && channel.job === job) following(() => print(unshown));
    unshown = "";
  };
  output.replaceChildren();
  report({ warnings });
  setState("running", "running");
  channel.ask({ ...request, job: "run" }, {
    mayBeLong: true,
    onStart: () => (started = performance.now()),
    onProgress(progress) {
      if (!unshown) requestAnimationFrame(show);
      unshown += progress.text;
      counts = progress.counts ?? counts;
      status.textContent = summary();
    },
    onReply(reply) {
      const all = { ...reply, warnings: [...warnings, ...reply.warnings] };
      show();
      following(() => report(all));
      if (reply.stopped) setState("stopped", `stopped: ${summary()}`);
      else setState(reply.error ? "failed" : "done", summary());
      onEnd(all);
    },
  });
  const { job } = channel;
}

export function showLoading(done, total) {
  Object.assign(byId("progress"), { max: total * 1.15, value: done });
  const megabytes = (bytes) => (bytes / 1e6).toFixed(1);
  status.textContent = done < total ? `loading Python: ${megabytes(done)} of ${megabytes(total)} MB` : "starting Python";
  // For the views, since the value may be out of sight.
  document.body.style.setProperty("--loading", `"${status.textContent}…"`);
}

export function showLoadFailure(reason) {
  const words = `Python could not be started (${reason}).\nYour text is safe. Check the connection, and reload the page.`;
  report({ warnings: [], error: { report: words } });
  setState("broken");
  notify(words);
}
