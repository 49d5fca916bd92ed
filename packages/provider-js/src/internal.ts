// Not public API: what provider-wasm and the crypto-js stand-in share with these ciphers. Any release may change it.

export { ariaSchedule } from './ciphers/aria/schedule.ts';
export { ariaLayers } from './ciphers/aria/tables.ts';
export { blowfishSchedule } from './ciphers/blowfish/schedule.ts';
export { camelliaSchedule } from './ciphers/camellia/schedule.ts';
export { camelliaTables } from './ciphers/camellia/tables.ts';
export { cast5Schedule } from './ciphers/cast5/schedule.ts';
export { cast5Tables } from './ciphers/cast5/tables.ts';
export { ideaSchedule } from './ciphers/idea/schedule.ts';
export { kasumiSchedule } from './ciphers/kasumi/schedule.ts';
export { kasumiBoxes } from './ciphers/kasumi/tables.ts';
export { noekeonSchedule } from './ciphers/noekeon/schedule.ts';
export {
  finishKeySetup as finishRabbitSetup,
  loadKey as loadRabbitKey,
  startMessage as startRabbit,
  step as stepRabbit,
} from './ciphers/rabbit/keystream.ts';
export { seedSchedule } from './ciphers/seed/schedule.ts';
export { seedTable } from './ciphers/seed/tables.ts';
export { serpentSchedule } from './ciphers/serpent/schedule.ts';
export { sm4Schedule } from './ciphers/sm4/schedule.ts';
export { sm4Tables } from './ciphers/sm4/tables.ts';
export { twofishSchedule } from './ciphers/twofish/schedule.ts';
export { xteaSchedule } from './ciphers/xtea/schedule.ts';
export { once } from './define.ts';
export { desSchedule } from './families/des/schedule.ts';
export { DES_BOXES, DES_P, desTables } from './families/des/tables.ts';
export { rijndaelSchedule } from './families/rijndael/schedule.ts';
export { rijndaelBox, rijndaelTables } from './families/rijndael/tables.ts';
export { decode } from './support/decode.ts';
export { inverses, multiply } from './support/field.ts';
export { readLittle, writeLittle } from './support/words.ts';
