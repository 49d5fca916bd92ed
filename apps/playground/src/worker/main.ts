// All of the cryptography runs here.
import { compare, encryptOnEach, explain, listCiphers } from './compare.ts';
import { swapBlocks } from './modes.ts';
import { openWith } from './open.ts';
import { findRecipes } from './search.ts';

const tasks = { listCiphers, explain, compare, encryptOnEach, findRecipes, openWith, swapBlocks };

export type Tasks = typeof tasks;
export type Request = { id: number; task: keyof Tasks; parameters: unknown[] };
export type Answer = { id: number; result: unknown } | { id: number; error: string };

addEventListener('message', async ({ data: { id, task, parameters } }: MessageEvent<Request>) => {
  try {
    postMessage({ id, result: await Reflect.apply(tasks[task], undefined, parameters) } satisfies Answer);
  } catch (error) {
    postMessage({ id, error: (error as Error).message } satisfies Answer);
  }
});
