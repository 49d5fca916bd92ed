// scrypt and Argon2 hold hundreds of megabytes while they run, so a burst of calls waits in line.
import { backend } from '#backend';

const waiting: (() => void)[] = [];
let running = 0;

export async function inMemoryQueue<T>(work: () => Promise<T>): Promise<T> {
  if (running < backend.memoryHardCalls) running++;
  else await new Promise<void>((admit) => waiting.push(admit));
  try {
    return await work();
  } finally {
    const admitNext = waiting.shift();
    if (admitNext) admitNext();
    else running--;
  }
}
