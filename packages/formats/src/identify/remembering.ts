// A search asks the registry the same few questions thousands of times.
import type { CipherListing, Registry, Spec } from '@cipherloom/core';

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

/** Calls go to the registry itself, since it may be an instance of a class with private fields. */
export function remembering(loom: Registry): Registry {
  const remembered = known.get(loom);
  if (remembered) return remembered;
  const members: Record<string | symbol, unknown> = {
    info: remember((name: string) => loom.info(name)),
    describe: remember((spec: Spec) => loom.describe(spec)),
    list: remember<void, CipherListing[]>(() => loom.list()),
  };
  const quick = new Proxy(members, {
    get(_, name) {
      const member = members[name] ?? Reflect.get(loom, name);
      members[name] ??= typeof member === 'function' ? member.bind(loom) : member;
      return members[name];
    },
  }) as unknown as Registry;
  known.set(loom, quick);
  return quick;
}
