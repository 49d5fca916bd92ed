// A search asks the registry the same few questions thousands of times.
import type { CipherListing, Registry } from '@cipherloom/core';

function remember<Question, Answer>(ask: (question: Question) => Answer): (question: Question) => Answer {
  const answers = new Map<unknown, Answer>();
  return (question) => {
    const name = typeof question === 'object' ? JSON.stringify(question) : question;
    const answer = answers.get(name) ?? ask(question);
    answers.set(name, answer);
    return answer;
  };
}

const known = new WeakMap<Registry, Registry>();

export function remembering(loom: Registry): Registry {
  const quick = known.get(loom) ?? {
    ...loom,
    info: remember(loom.info),
    describe: remember(loom.describe),
    list: remember<void, CipherListing[]>(loom.list),
  };
  known.set(loom, quick);
  return quick;
}
