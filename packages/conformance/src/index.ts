export { assertConforms, type CheckOptions, checkProvider } from './check-provider.ts';
export { type Comparison, compareProviders, type ProviderOutcome } from './compare.ts';
export { type RaceOptions, race } from './race.ts';
export type { CipherResult, Fault, Report } from './report.ts';
export type { Speed } from './speed.ts';
export type { KnownAnswer } from './subject.ts';
