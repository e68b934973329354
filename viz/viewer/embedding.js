// Messages to and from the page that holds this one in a frame. docs/viewer.md lists them.
function tellPosition() {
  const { number: step, query } = leading(current);
  const [last, { more }] = [leading(lastIndex()).number, rows.at(-1).trace];
  // A sandboxed frame cannot know its parent's origin, and the parent has the whole trace anyway.
  parent.postMessage({ type: "sasl-ski:step", step, query, link: linkTo(current), last, more }, "*");
}

const MESSAGES = new Map(Object.entries({
  "sasl-ski:go": ({ link, step, query = 0 }) => followLink(String(link ?? `#step=${step}&query=${query}`)),
  "sasl-ski:play": () => setPlaying(true),
  "sasl-ski:motion": ({ wanted }) => document.body.classList.toggle("still", !wanted),
  "sasl-ski:panel": ({ shown }) => setPanel(Boolean(shown)),
  "sasl-ski:address": ({ prefix }) => (address = String(prefix)),
  "sasl-ski:more": ({ html }) => {
    // A parsed page runs none of its scripts. Only its data is read.
    addRows(dataOf(new DOMParser().parseFromString(html, "text/html")));
    showDullRules();
    showPosition();
  },
}));

if (parent !== window) {
  addEventListener("message", ({ source, data: message }) => source === parent && MESSAGES.get(message?.type)?.(message));
  addEventListener("position", tellPosition);
  tellPosition();
}
