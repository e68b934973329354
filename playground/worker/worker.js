// Runs jobs.py under Pyodide, one job at a time. The page hands over every file that it needs.
import { loadPyodide } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import unpack from "./unpack.py";

const SIGINT = 2;
const MS_BETWEEN_LOOKS = 40;
const MOST_MS_BETWEEN_LOOKS = 200;
// Output is sent piece by piece, so that a crash loses none, until it comes faster than this.
const MOST_SENDS_BETWEEN_LOOKS = 40;

let answer;
let hearsLeases;
let job = null;
let reads = 0;

// A busy worker gets no messages. So each job has a blob's address, which the page revokes to stop it.
function holds(lease) {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", lease, false);
    request.send();
    return request.status === 200;
  } catch {
    return false;
  }
}

function send() {
  if (job.text || job.counts) postMessage({ progress: { text: job.text, counts: job.counts } });
  Object.assign(job, { text: "", counts: null, sends: job.sends + 1 });
}

const page = {
  write(text) {
    job.text += text;
    if (job.sends < MOST_SENDS_BETWEEN_LOOKS) send();
  },
  count(steps, cells) {
    job.counts = { steps, cells };
    // A compiled machine runs little Python, and so makes few reads.
    reads = -1;
  },
};

// Python reads this many times a millisecond, to see whether a signal has come.
const signals = {
  get 0() {
    if (++reads % 16 || !job || performance.now() < job.nextLook) return 0;
    const began = performance.now();
    job.sends = 0;
    send();
    if (!job.isStopping && hearsLeases && !holds(job.lease)) {
      job.isStopping = true;
      postMessage({ stopping: true });
    }
    // A look may wait for the page's thread, and is kept to a small part of the time.
    const now = performance.now();
    job.nextLook = now + Math.min(MS_BETWEEN_LOOKS + 8 * (now - began), MOST_MS_BETWEEN_LOOKS);
    return job.isStopping ? SIGINT : 0;
  },
  set 0(_) {},
};

async function start({ files, lease }) {
  const types = { "pyodide.asm.wasm": "application/wasm" };
  self.fetch = async (address) => {
    const name = String(address).split("/").at(-1);
    return new Response(files[name], { headers: { "Content-Type": types[name] ?? "" } });
  };
  const pyodide = await loadPyodide({
    createPyodideModule, indexURL: "file:///", lockFileContents: LOCK_FILE, jsglobals: {},
  });
  pyodide.FS.writeFile("/package", new Uint8Array(await files.package.arrayBuffer()));
  pyodide.runPython(unpack);
  answer = pyodide.pyimport("host").start(pyodide._module._emscripten_stack_get_base());
  hearsLeases = holds(lease);
  pyodide.setInterruptBuffer(signals);
}

function work({ request, lease }) {
  job = { lease, text: "", counts: null, sends: 0, nextLook: performance.now() + MS_BETWEEN_LOOKS };
  try {
    return JSON.parse(answer(JSON.stringify(request), page));
  } finally {
    send();
    job = null;
  }
}

onmessage = async ({ data }) => {
  try {
    postMessage({ reply: data.files ? ((await start(data)) ?? {}) : work(data) });
  } catch (error) {
    postMessage({ crash: String(error?.message ?? error).trim().split("\n").at(-1) });
  }
};
