// Lets the CommonJS build run in two hosts that are not quite Node.
import { isBuiltin } from 'node:module';
import type { Plugin } from 'rolldown';
import { relativeImport } from './output.ts';

/** Node has these, and Jest's jsdom environment hides them. */
const HIDDEN_BY_JSDOM = [
  ...['TextEncoder', 'TextDecoder', 'crypto', 'CryptoKey', 'Response', 'structuredClone'],
  ...['ReadableStream', 'WritableStream', 'TransformStream', 'MessageChannel', 'setImmediate'],
];

const GLOBALS_FILE = '_chunks/node-globals.cjs';

const GLOBALS_CODE = `// A test sandbox such as jsdom hides some of Node's globals. They are then read from outside it.
const hidden = ${JSON.stringify(HIDDEN_BY_JSDOM)}.some((name) => !(name in globalThis));
module.exports = hidden ? require("node:vm").runInThisContext("globalThis") : globalThis;
`;

/** For the bundler's `define`. Each global is read where it is used, as some are slow to load. */
export const GLOBALS_FROM_NODE: Record<string, string> = Object.fromEntries(
  HIDDEN_BY_JSDOM.flatMap((name) => [name, `globalThis.${name}`].map((use) => [use, `nodeGlobals.${name}`])),
);

/** A bundle in ES module format has no `require` for Node's own modules. */
export const withoutRequireOfBuiltins = (code: string): string =>
  code.replace(/\brequire\("([^"]+)"\)/g, (call, specifier: string) =>
    isBuiltin(specifier) ? `(process.getBuiltinModule?.("${specifier}") ?? ${call})` : call,
  );

/** Jest has no `import()` by default. One of a computed name stays, since it may be a user's ES module. */
const withoutImportOfDependencies = (code: string): string =>
  code.replace(
    /\bimport\(("[^"]+")\)/g,
    'Promise.resolve().then(() => require($1)).then((exported) => ({ default: exported, ...exported }))',
  );

export const commonJsHosts = (): Plugin => ({
  name: 'commonjs-hosts',
  buildStart() {
    this.emitFile({ type: 'asset', fileName: GLOBALS_FILE, source: withoutRequireOfBuiltins(GLOBALS_CODE) });
  },
  renderChunk(code, { fileName }) {
    const globals = `const nodeGlobals = require("${relativeImport(fileName, GLOBALS_FILE)}");\n`;
    const body = withoutRequireOfBuiltins(withoutImportOfDependencies(code)).replace(/^"use strict";\n/, '');
    return `"use strict";\n${code.includes('nodeGlobals.') ? globals : ''}${body}`;
  },
});
