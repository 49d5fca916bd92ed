import { byId, hint } from './dom.ts';
import { textPanel } from './panels.ts';

export function startInstall(): void {
  byId('install-steps').append(
    textPanel(
      'Install command',
      'npm install "git+file://$PWD/../cipherloom"',
      "Run it in your project, with a clone of cipherloom beside it. The repository's git URL works too.",
    ),
    textPanel(
      'First command',
      'npx cipherloom identify backup.enc',
      'It asks for the password, and prints the recipe.',
    ),
    hint('docs/guides/install.md in the repository covers tarballs, Jest, TypeScript and bundlers.'),
  );
}
