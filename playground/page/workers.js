// Hands jobs to workers, stops them, and replaces a worker that has crashed or will not stop.
const MOST_WORKERS = 2;
// A second worker is started only when a run or a comparison has gone on for this long.
const LONG_MS = 400;
// How long a worker has to notice that its job is to stop, and then to stop it.
const NOTICE_MS = 1500;
const STOP_MS = 8000;

const workers = new Set();
const queue = [];
let runtime = null;
let onStarted;
// Settles when the first worker is ready.
export const started = new Promise((resolve) => (onStarted = resolve));

const newLease = () => URL.createObjectURL(new Blob(["."], { type: "text/plain" }));
const failure = (message) => ({ error: { message, report: `error: ${message}` }, warnings: [] });

class Hand {
  job = null;
  isReady = false;

  constructor() {
    this.worker = new Worker(runtime.script, { type: "module" });
    this.worker.onmessage = ({ data }) => this.hear(data);
    this.worker.onerror = (event) => {
      event.preventDefault();
      this.hear({ crash: event.message ?? "its script would not run" });
    };
    this.worker.postMessage({ files: runtime.files, lease: runtime.lease });
    workers.add(this);
  }

  take(job) {
    this.job = Object.assign(job, { hand: this, lease: newLease() });
    this.worker.postMessage({ request: job.request, lease: job.lease });
    job.onStart?.();
    if (job.mayBeLong) this.after(LONG_MS, () => workers.size < MOST_WORKERS && new Hand());
  }

  hear({ progress, stopping, reply, crash }) {
    if (progress) Object.assign(this.job, { mayRetry: false }).onProgress?.(progress);
    else if (stopping) this.after(STOP_MS, () => this.replace({ stopped: true }));
    else if (reply) this.finish(reply);
    else if (this.isReady) this.recover(crash);
    else {
      this.end();
      if (!workers.size) runtime.onFailure(crash);
    }
  }

  // What an earlier job left behind, such as a full memory, can crash a later one, so that gets a second try.
  recover(crash) {
    const { job } = this;
    if (job?.mayRetry && !job.isStopping) {
      URL.revokeObjectURL(job.lease);
      queue.unshift(Object.assign(job, { hand: null, mayRetry: false }));
      this.job = null;
    }
    this.replace(failure(`Python crashed, and has been started again (${crash})`));
  }

  stop() {
    if (this.job.isStopping) return;
    this.job.isStopping = true;
    URL.revokeObjectURL(this.job.lease);
    this.after(NOTICE_MS, () => this.replace({ stopped: true }));
  }

  after(time, action) {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, time);
  }

  finish(reply) {
    const { job } = this;
    clearTimeout(this.timer);
    Object.assign(this, { job: null, isReady: true });
    onStarted();
    if (job) {
      URL.revokeObjectURL(job.lease);
      settle(job, reply);
    }
    dispatch();
  }

  end() {
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
    workers.delete(this);
  }

  replace(reply) {
    this.end();
    new Hand();
    this.finish(reply);
  }
}

function settle(job, reply) {
  job.hand = null;
  job.onReply?.({ warnings: [], ...reply });
}

function dispatch() {
  for (const hand of workers) if (hand.isReady && !hand.job && queue.length) hand.take(queue.shift());
}

export function startWorkers({ "worker.js": script, ...files }, onFailure) {
  runtime = { files, onFailure, lease: newLease(), script: URL.createObjectURL(new Blob([script], { type: "text/javascript" })) };
  new Hand();
}

// A line of work that has at most one job. A job that is dropped is not heard from again.
export class Channel {
  job = null;

  ask(request, handlers) {
    this.drop();
    queue.push((this.job = { request, mayRetry: true, ...handlers }));
    dispatch();
  }

  // The reply comes as usual, and says `stopped`.
  stop() {
    const { job } = this;
    if (job?.hand) job.hand.stop();
    else if (queue.includes(job)) settle(...queue.splice(queue.indexOf(job), 1), { stopped: true });
  }

  drop() {
    if (this.job) Object.assign(this.job, { onReply: null, onProgress: null });
    this.stop();
    this.job = null;
  }
}
