import { startCompare } from './compare/view.ts';
import { byId } from './dom.ts';
import { startInstall } from './install.ts';
import { startModes } from './modes/view.ts';
import { startOpen } from './open/view.ts';

const unstarted = new Map([
  ['open', startOpen],
  ['compare', startCompare],
  ['modes', startModes],
  ['install', startInstall],
]);
const names = [...unstarted.keys()];

function showView(): void {
  const shown = names.find((name) => location.hash === `#${name}`) ?? names[0];
  for (const name of names) byId(`${name}-view`).hidden = name !== shown;
  for (const link of document.querySelectorAll<HTMLAnchorElement>('nav a')) {
    link.ariaCurrent = link.hash === `#${shown}` ? 'page' : null;
  }
  unstarted.get(shown)?.();
  unstarted.delete(shown);
}

addEventListener('hashchange', showView);
showView();
