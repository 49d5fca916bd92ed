// Takes the place of node:crypto in the build. A bundle in ES module format has no `require`, and a browser has neither.
try {
  // biome-ignore lint/style/useNodejsImportProtocol: some bundlers fail on the prefix before they see the try.
  module.exports = require('crypto');
} catch {
  module.exports = globalThis.process?.getBuiltinModule?.('crypto') ?? {};
}
