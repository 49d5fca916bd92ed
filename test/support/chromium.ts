// Real Chromium for tests: the one that CHROMIUM_PATH names, or else the first on the PATH.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import type { Need } from './outside.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM_PATH ?? onPath.find(existsSync);

export const chromiumTool: Need = { name: 'chromium (or CHROMIUM_PATH)', present: executablePath !== undefined };

/** Playwright's own flags already turn off background networking, updates and sync. */
export const launchChromium = (...args: string[]): Promise<Browser> =>
  chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', ...args] });
