export { loadConfig } from '@cipherloom/core/node';
export { toNodeStream } from '@cipherloom/modes/node';
