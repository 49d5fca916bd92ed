export { type LoadConfigOptions, loadConfig } from './config/load.ts';
