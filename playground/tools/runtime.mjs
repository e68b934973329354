// Writes Pyodide's WebAssembly with one change, gzipped: node runtime.mjs OUT.
//
// Python frees a chain of objects by recursion, and sets the rest aside when its C stack is low.
// In WebAssembly that recursion uses little or none of the C stack. It fills the browser's own,
// which Python cannot see, after about 2,000 links. So `_Py_Dealloc` is made to use some.
import fs from "node:fs";
import { gzipSync } from "node:zlib";

// worker/host.py says how much stack there is.
const BYTES_FOR_A_LINK = 256;
const [FUNCTIONS, EXPORTS, CODE] = [3, 7, 10];
const [CALL, END, LOCAL_GET, GLOBAL_GET, GLOBAL_SET, CONSTANT, ADD, SUBTRACT] = [0x10, 0x0b, 0x20, 0x23, 0x24, 0x41, 0x6a, 0x6b];

// LEB128, in a form that reads the same with or without a sign.
const number = (n) => (n < 64 ? [n] : [(n & 127) | 128, ...number(n >> 7)]);
const sized = (bytes) => Buffer.concat([Buffer.from(number(bytes.length)), bytes]);
const listed = (items) => Buffer.concat([Buffer.from(number(items.length)), ...items]);

class Reader {
  constructor(bytes, at = 0) {
    Object.assign(this, { bytes, at });
  }

  number() {
    const byte = this.bytes[this.at++];
    return byte < 128 ? byte : (byte & 127) + 128 * this.number();
  }

  sized() {
    const size = this.number();
    return this.bytes.subarray(this.at, (this.at += size));
  }

  list(item) {
    return Array.from({ length: this.number() }, () => item(this));
  }
}

const wasm = fs.readFileSync(new URL("../node_modules/pyodide/pyodide.asm.wasm", import.meta.url));
const sections = [];
for (const reader = new Reader(wasm, 8); reader.at < wasm.length;) sections.push({ id: reader.number(), bytes: reader.sized() });
const section = (id) => sections.find((each) => each.id === id);
const items = (id, item) => new Reader(section(id).bytes).list(item);

const exported = new Map(items(EXPORTS, (reader) => [String(reader.sized()), (reader.number(), reader.number())]));
const imports = WebAssembly.Module.imports(new WebAssembly.Module(wasm));
const importedFunctions = imports.filter(({ kind }) => kind === "function").length;
const types = items(FUNCTIONS, (reader) => Buffer.from(number(reader.number())));
const bodies = items(CODE, (reader) => reader.sized());
const [freeing, pointer] = [exported.get("_Py_Dealloc") - importedFunctions, exported.get("__stack_pointer")];
if (!bodies[freeing] || pointer === undefined) throw new Error("this Pyodide does not export what is to be changed");

// The function's body moves to the end, and is called from where it was.
const move = (way) => [GLOBAL_GET, ...number(pointer), CONSTANT, ...number(BYTES_FOR_A_LINK), way, GLOBAL_SET, ...number(pointer)];
const call = [LOCAL_GET, 0, CALL, ...number(importedFunctions + bodies.length)];
types.push(types[freeing]);
bodies.push(bodies[freeing]);
bodies[freeing] = Buffer.from([...number(0), ...move(SUBTRACT), ...call, ...move(ADD), END]);
section(FUNCTIONS).bytes = listed(types);
section(CODE).bytes = listed(bodies.map(sized));

const changed = Buffer.concat([wasm.subarray(0, 8), ...sections.flatMap(({ id, bytes }) => [Buffer.from([id]), sized(bytes)])]);
if (!WebAssembly.validate(changed)) throw new Error("the change has spoiled Pyodide");
fs.writeFileSync(process.argv[2], gzipSync(changed));
