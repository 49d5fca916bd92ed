// Builds the site as one HTML file. It then needs no request, so its policy can allow none, even to its own host.
import { createHash } from 'node:crypto';
import type { Plugin } from 'vite';

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

const policiesFor = (script: string, style: string): string[] => [
  [
    "default-src 'none'",
    `script-src ${hashOf(script)} 'wasm-unsafe-eval'`,
    `style-src ${hashOf(style)}`,
    'img-src data: blob:',
    // A worker made from a blob inherits this policy. One loaded from a URL would not.
    'worker-src blob:',
    "form-action 'none'",
    "base-uri 'none'",
  ].join('; '),
  // A hash also admits a request for any URL that claims it as its integrity. Both policies must allow a load.
  "script-src 'unsafe-inline' 'wasm-unsafe-eval'; style-src 'unsafe-inline'; worker-src blob:",
];

export function sealedPage(): Plugin {
  return {
    name: 'sealed-page',
    transformIndexHtml: {
      order: 'post',
      handler(html, { bundle }) {
        if (!bundle) throw new Error('The playground runs only as built, under its policy: use npm run playground');
        const take = (extension: string): string => {
          const [file, ...others] = Object.values(bundle).filter(({ fileName }) => fileName.endsWith(extension));
          if (others.length > 0) throw new Error(`The page must build to one ${extension} file`);
          delete bundle[file.fileName];
          return file.type === 'chunk' ? file.code : `${file.source}`;
        };
        const script = take('.js').replace(/<(?=\/script|!--)/gi, '\\x3C');
        const style = take('.css');
        const policies = policiesFor(script, style).map(
          (policy) => `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
        );
        return html
          .replace('<!-- policy -->', policies.join(''))
          .replace(/<link rel="stylesheet"[^>]*>/, () => `<style>${style}</style>`)
          .replace(/<script [^>]*><\/script>/, () => `<script type="module">${script}</script>`);
      },
    },
  };
}
