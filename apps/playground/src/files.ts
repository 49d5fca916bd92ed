import { byId } from './dom.ts';

/** Calls `take` with each file that is chosen in the input or dropped while its view shows. */
export function onFile(input: HTMLInputElement, viewId: string, take: (file: File) => void): void {
  input.addEventListener('change', () => {
    const [file] = input.files ?? [];
    // So that choosing the same file again counts as a change.
    input.value = '';
    if (file) take(file);
  });
  for (const type of ['dragover', 'drop'] as const) {
    addEventListener(type, (event) => {
      if (byId(viewId).hidden || !event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      const [file] = event.dataTransfer.files;
      if (type === 'drop' && file) take(file);
    });
  }
}

export function checkSize(bytes: number, maxMebibytes: number, advice: string): void {
  if (bytes > maxMebibytes * 2 ** 20) throw new Error(`This page takes up to ${maxMebibytes} MiB. ${advice}`);
}
