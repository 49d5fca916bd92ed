export { type RaceOptions, race } from './race.ts';
