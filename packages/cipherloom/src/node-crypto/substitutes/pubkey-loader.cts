// Few programs need it, and it brings every cipher with it.
const loadPubkey = (): typeof import('@cipherloom/pubkey/internal') => require('@cipherloom/pubkey/internal');

export = loadPubkey;
