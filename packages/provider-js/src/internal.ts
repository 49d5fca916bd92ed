// Not public API: what @cipherloom/provider-wasm shares with these ciphers. Any release may change it.
export { once } from './define.ts';
export { blowfishSchedule } from './schedules/blowfish.ts';
export { camelliaSchedule } from './schedules/camellia.ts';
export { cast5Schedule } from './schedules/cast5.ts';
export { desSchedule } from './schedules/des.ts';
export { ideaSchedule } from './schedules/idea.ts';
export { rijndaelSchedule } from './schedules/rijndael.ts';
export { serpentSchedule } from './schedules/serpent.ts';
export { sm4Schedule } from './schedules/sm4.ts';
export { twofishSchedule } from './schedules/twofish.ts';
export { xteaSchedule } from './schedules/xtea.ts';
export { camelliaTables } from './tables/camellia.ts';
export { cast5Tables } from './tables/cast5.ts';
export { decode } from './tables/decode.ts';
export { DES_BOXES, DES_P, desTables } from './tables/des.ts';
export { rijndaelTables } from './tables/rijndael.ts';
export { sm4Tables } from './tables/sm4.ts';
export { readLittle, writeLittle } from './words.ts';
