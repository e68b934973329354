// Makes the worker's Python, by running pack.py in Pyodide: node pack.mjs WHEELS OUT [WASM].
// WASM is what machines.py made, if it could.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import zlib from "node:zlib";
import { loadPyodide } from "pyodide";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const [wheels, out, machines] = process.argv.slice(2).map((folder) => path.resolve(folder));

// They are gzipped here because many static hosts would not do it.
const gzip = async (file) => fs.writeFileSync(
  path.join(out, `${path.basename(file)}.gz`),
  await promisify(zlib.gzip)(fs.readFileSync(file)),
);

fs.mkdirSync(out, { recursive: true });
// Bytecode is smaller without docstrings and column numbers.
const pyodide = await loadPyodide({ env: { PYTHONOPTIMIZE: "2", PYTHONNODEBUGRANGES: "1" } });
pyodide.mountNodeFS("/checkout", here("../.."));
pyodide.mountNodeFS("/wheels", wheels);
pyodide.mountNodeFS("/out", out);
if (machines && fs.existsSync(machines)) pyodide.mountNodeFS("/machines", machines);
try {
  pyodide.runPython(fs.readFileSync(here("pack.py"), "utf8"));
} catch (error) {
  // Node would print all of Pyodide's one line of source.
  console.error(error.message);
  process.exit(1);
}
await Promise.all([gzip(path.join(out, "package")), gzip(path.join(out, "python_stdlib.zip"))]);
