// Runs every js and sh block of the manual. The blocks of a page run in order, and share an empty folder and exported variables.
import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { listWorkspaces, ROOT } from '../scripts/workspaces.ts';
import { installs, projectOf } from './install/installs.ts';
import { describeWith, tool } from './support/outside.ts';

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
  ...listWorkspaces().map(({ folder }) => `${folder}/README.md`),
].filter((page) => existsSync(join(ROOT, page)));

const read = (page) => readFileSync(join(ROOT, page), 'utf8');

const OUTSIDE_TOOLS = ['openssl', 'age', 'perl', 'ruby', 'php', 'ldns-keygen', 'tar'];

function needsOf(blocks) {
  const shell = blocks
    .filter(({ language }) => language === 'sh')
    .map(({ code }) => code)
    .join('\n');
  const used = OUTSIDE_TOOLS.filter((name) => new RegExp(`(^|[|(;&] *)${name} `, 'm').test(shell));
  return (shell ? ['bash', ...used] : []).map((name) => tool(name, 'bash', '-c', `command -v ${name}`));
}

/** In CI the manual runs against the git install, and a package's README against the tarballs. */
function modulesFor(page) {
  if (!installs.present || /^(examples\/|apps\/playground)/.test(page)) return join(ROOT, 'node_modules');
  return join(projectOf(/^(packages|apps)\//.test(page) ? 'all' : 'git'), 'node_modules');
}

// npm puts the workspace's own commands on the PATH.
const SYSTEM_PATH = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));

async function runBlock({ language, code }, cwd) {
  const env = { ...process.env, NO_COLOR: '1', PATH: [join(cwd, 'node_modules/.bin'), ...SYSTEM_PATH].join(delimiter) };
  if (language === 'js') writeFileSync(join(cwd, 'example.mjs'), code);
  const [command, ...args] =
    language === 'js' ? [process.execPath, 'example.mjs'] : ['bash', '-eo', 'pipefail', '-c', code];
  const running = promisify(execFile)(command, args, { cwd, env });
  running.child.stdin.end();
  return (await running).stdout;
}

const squeeze = (text) => text.replace(/\s+/g, ' ').trim();

for (const page of pages) {
  const blocks = [...read(page).matchAll(/^ *```(js|sh)\n([\s\S]*?)^ *```/gm)].map(([, language, code]) => ({
    language,
    code,
  }));
  if (blocks.length === 0) continue;
  describeWith(needsOf(blocks), page, () => {
    it(`runs its ${blocks.length} examples`, async () => {
      const folder = mkdtempSync(join(tmpdir(), 'cipherloom-docs-'));
      onTestFinished(() => rmSync(folder, { recursive: true }));
      symlinkSync(modulesFor(page), join(folder, 'node_modules'), 'junction');
      let exported = '';
      for (const block of blocks) {
        const code = block.language === 'sh' ? exported + block.code : block.code;
        if (block.language === 'sh') exported += block.code.match(/^export .*\n/gm)?.join('') ?? '';
        let rest = squeeze(await runBlock({ ...block, code }, folder));
        // A comment after console.log is what it prints.
        for (const [, comment] of block.code.matchAll(/console\.log\(.*; \/\/ (.+)$/gm)) {
          const at = ` ${rest} `.indexOf(` ${squeeze(comment)} `);
          expect(at, `expected "${comment}" in "${rest}"`).toBeGreaterThanOrEqual(0);
          rest = rest.slice(at + squeeze(comment).length);
        }
      }
    });
  });
}

it.each(pages)('the links of %s lead somewhere', (page) => {
  const prose = read(page).replace(/^ *```[\s\S]*?^ *```/gm, '');
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(join(ROOT, target))) return true;
    const headings = anchor ? read(target).match(/^#+ .+/gm) : [];
    return (
      anchor &&
      !headings.some(
        (heading) =>
          heading
            .toLowerCase()
            .replace(/^#+ |[^\w -]/g, '')
            .replaceAll(' ', '-') === anchor,
      )
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
