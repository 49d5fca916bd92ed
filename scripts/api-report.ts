// Writes the public declarations of every package, and the CLI's flags, to api/. With --check, fails when they differ.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { buildDeclarations, PORTABLE_BYTES } from './build/declarations.ts';
import { entryPointsOf, sourcesOf } from './build/sources.ts';
import { listWorkspaces, ROOT, type Workspace } from './workspaces.ts';

/** Each public subpath as a namespace, so that one run covers a package. */
function entrySource(workspace: Workspace): string {
  return [...entryPointsOf(workspace).keys()]
    .filter((subpath) => subpath !== './internal')
    .map((subpath) => {
      const name = subpath.slice(2);
      const namespace = name && ` as subpath_${name.replaceAll('-', '_')}`;
      return `export *${namespace} from './dist/esm/${name || 'index'}.js';\n`;
    })
    .join('');
}

/** Leaves out the packages that `cipherloom` takes in, since each has a report of its own. */
function writeDeclarations({ folder, manifest }: Workspace, to: string): void {
  buildDeclarations(sourcesOf({ folder, manifest: { ...manifest, standalone: false } }), to);
  const names = readdirSync(to, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.d.ts'));
  for (const path of names.map((name) => join(to, name))) {
    const text = readFileSync(path, 'utf8')
      // API Extractor cannot follow `export *` into a Node built-in, so a marker stands for it.
      .replace(/^export \* from "node:(\w+)";/gm, 'export declare const all_of_node_$1: true;')
      .replaceAll(PORTABLE_BYTES, 'Uint8Array<ArrayBuffer>')
      .replaceAll('\t', '    ')
      .replace(/"([^"'\n]*)"/g, "'$1'");
    writeFileSync(path, text);
  }
}

function declarationsOf(workspace: Workspace): string {
  const projectFolder = join(ROOT, workspace.folder);
  const scratch = join(projectFolder, '.api-report');
  mkdirSync(scratch, { recursive: true });
  try {
    writeDeclarations(workspace, join(scratch, 'dist'));
    writeFileSync(join(scratch, 'entry.d.ts'), entrySource(workspace));
    const compilerOptions = { module: 'nodenext', target: 'es2023', types: ['node'], skipLibCheck: true };
    const config = ExtractorConfig.prepare({
      configObject: {
        projectFolder,
        mainEntryPointFilePath: join(scratch, 'entry.d.ts'),
        newlineKind: 'lf',
        compiler: { overrideTsconfig: { compilerOptions, files: [join(scratch, 'entry.d.ts')] } },
        apiReport: {
          enabled: true,
          reportFileName: 'report',
          reportFolder: scratch,
          reportTempFolder: scratch,
          includeForgottenExports: true,
        },
      },
      configObjectFullPath: undefined,
      packageJsonFullPath: join(projectFolder, 'package.json'),
    });
    Extractor.invoke(config, {
      localBuild: true,
      messageCallback: (message) => Object.assign(message, { handled: true }),
    });
    const report = readFileSync(join(scratch, 'report.api.md'), 'utf8');
    return report
      .slice(report.indexOf('```ts') + 6, report.lastIndexOf('```'))
      .replace(/^ *\/\/.*\n/gm, '')
      .trimStart();
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** The usage line and the flags of a command and of those below it, without their prose. */
function flagsOf(...command: string[]): string {
  const help = execFileSync(process.execPath, [join(ROOT, 'apps/cli/bin/cipherloom.js'), ...command, '--help'], {
    encoding: 'utf8',
  });
  const flags = [...help.matchAll(/^ {2}(-\S.*?)(?: {2}|$)/gm)].map(([, flag]) => `  ${flag}\n`);
  const listed = /^Commands:\n((?: .*\n)+)/m.exec(help)?.[1] ?? '';
  const below = [...listed.matchAll(/^ {2}([a-z][\w-]*)/gm)].map(([, name]) => name).filter((name) => name !== 'help');
  return `${help.split('\n')[0]}\n${flags.join('')}${below.map((name) => `\n${flagsOf(...command, name)}`).join('')}`;
}

const reports = new Map([['api/cli.txt', flagsOf()]]);
for (const workspace of listWorkspaces().filter(({ manifest }) => manifest.entryPoints)) {
  reports.set(`api/${basename(workspace.folder)}.txt`, declarationsOf(workspace));
}

mkdirSync(join(ROOT, 'api'), { recursive: true });
for (const [name, report] of reports) {
  const path = join(ROOT, name);
  if (existsSync(path) && readFileSync(path, 'utf8') === report) continue;
  if (process.argv.includes('--check')) {
    console.error(`${name} is out of date. Run "npm run reports", and check that the change breaks no program.`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, report);
  }
}
