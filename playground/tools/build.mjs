// Builds the static site: node build.mjs WHEELS PACKED SITE. PACKED is what pack.mjs made.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";

const HOME = fileURLToPath(new URL("..", import.meta.url));
const [wheels, packed, site] = process.argv.slice(2).map((folder) => path.resolve(folder));
const read = (...parts) => fs.readFileSync(path.resolve(HOME, ...parts));
const hash = (content, form = "hex") => createHash("sha256").update(content).digest(form);

async function bundle(entry, constants = {}) {
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  const { outputFiles } = await esbuild.build({
    absWorkingDir: HOME, entryPoints: [entry], define, bundle: true, minify: true, write: false, format: "esm",
    target: "es2022", loader: { ".py": "text" }, external: ["node:*", "ws"], logLevel: "error",
  });
  return outputFiles[0].text;
}

// A file's name changes with its content, so no cache can mix two builds.
const files = new Map();
function add(name, content) {
  const named = name.replace(/\.|$/, (dot) => `-${hash(content).slice(0, 10)}${dot}`);
  files.set(named, content);
  return named;
}

// The frames inherit the page's policy, which lets in their scripts and no other inline one.
const scriptsOf = (html) => [...html.matchAll(/<script>(.*?)<\/script>/gs)].map(([, code]) => `'sha256-${hash(code, "base64")}'`);

function licences() {
  const { dependencies } = JSON.parse(read("package.json"));
  const folders = [
    ...Object.keys(dependencies).filter((name) => name !== "esbuild").map((name) => [name, path.join(HOME, "node_modules", name)]),
    ...fs.readdirSync(wheels).filter((name) => name.endsWith(".dist-info")).map((name) => [name.replace(".dist-info", ""), path.join(wheels, name)]),
  ];
  const texts = folders.flatMap(([name, folder]) => fs.readdirSync(folder, { recursive: true })
    .filter((file) => /^LICEN[CS]E/.test(path.basename(file)))
    .map((file) => `${name}\n\n${read(folder, file)}`));
  const runtime = `Pyodide ${dependencies.pyodide} is under the Mozilla Public License 2.0, and its source is at github.com/pyodide/pyodide.
One function of it is changed, by playground/tools/runtime.mjs in sasl-ski's source.
It holds CPython, which is under the Python Software Foundation's licence: docs.python.org/3/license.html.\n`;
  return [`sasl-ski\n\n${read("../LICENSE")}`, runtime, ...texts].join(`\n${"-".repeat(80)}\n`);
}

const { explanation, ...catalogue } = JSON.parse(read(packed, "catalogue.json"));
const { info } = JSON.parse(read("node_modules/pyodide/pyodide-lock.json"));

// With the ending .gz, some hosts would have the browser unzip them, and some would not.
const runtime = {};
for (const [name, content] of [
  ...["pyodide.asm.wasm", "python_stdlib.zip", "package"].map((name) => [name, read(packed, `${name}.gz`)]),
  ["worker.js", gzipSync(await bundle("worker/worker.js", { LOCK_FILE: { info, packages: {} } }))],
]) {
  runtime[name] = { address: add(`${name}.bin`, content), size: content.length };
}

const slots = {
  script: add("page.js", await bundle("page/main.js", { CATALOGUE: catalogue, RUNTIME: runtime })),
  style: add("page.css", await bundle("page/page.css")),
  frameScripts: [catalogue.opening.steps, explanation].flatMap(scriptsOf).join(" "),
  version: catalogue.version,
  machines: catalogue.isCompiled ? "compiled" : "python",
};
const index = read("page/index.html").toString().replace(/\{\{(\w+)\}\}/g, (_, slot) => slots[slot]);
files.set("licences.txt", licences());
files.set("offline.js", await bundle("page/offline.js", { FILES: ["./", ...files.keys()], BUILD: hash(index) }));
files.set("index.html", index);

// Only what an earlier build wrote is cleared away.
fs.mkdirSync(site, { recursive: true });
for (const name of fs.readdirSync(site)) if (/-[0-9a-f]{10}\..*(bin|js|css)$/.test(name)) fs.rmSync(path.join(site, name));
for (const [name, content] of files) fs.writeFileSync(path.join(site, name), content);
const bytes = [...files.values()].reduce((sum, content) => sum + Buffer.byteLength(content), 0);
console.log(`${path.relative(".", site)}: ${files.size} files, ${(bytes / 1e6).toFixed(1)} MB, on ${catalogue.isCompiled ? "the compiled machines" : "the stepper"}`);
