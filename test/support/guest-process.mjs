// Answers each line of standard input, `[task, argument]`, with a line of JSON.
import process from 'node:process';
import { createInterface } from 'node:readline';
import { tasks } from './guest.mjs';

for await (const line of createInterface({ input: process.stdin })) {
  const [task, argument] = JSON.parse(line);
  try {
    console.log(JSON.stringify({ result: await tasks[task](argument) }));
  } catch (error) {
    console.log(JSON.stringify({ error: error.stack }));
  }
}
