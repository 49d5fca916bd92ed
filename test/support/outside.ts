// Tests that need a tool or the shared folder skip where it is missing, and fail instead under .ci/run.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';

export interface Need {
  name: string;
  present: boolean;
}

export const sharedPath = (file: string): string => fileURLToPath(new URL(`../../../shared/${file}`, import.meta.url));

export const sharedFile = (file: string): Need => ({
  name: `../shared/${file}`,
  present: existsSync(sharedPath(file)),
});

/** A tool counts as present when the probe command exits with 0. */
export const tool = (name: string, command: string, ...args: string[]): Need => ({
  name,
  present: spawnSync(command, args, { stdio: 'ignore' }).status === 0,
});

export function describeWith(needs: Need[], title: string, body: () => void): void {
  const missing = needs.filter((need) => !need.present).map((need) => need.name);
  if (missing.length === 0) {
    describe(title, body);
    return;
  }
  const reason = `${title}: needs ${missing.join(', ')}`;
  if (process.env.CIPHERLOOM_REQUIRE_TOOLS) {
    it(title, () => {
      throw new Error(reason);
    });
    return;
  }
  process.stderr.write(`skipped ${reason}\n`);
  it.skip(reason);
}
