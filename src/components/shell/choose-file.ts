import { openFiles } from '../../state/files';

let input: HTMLInputElement | undefined;

/** With `take`, one file is chosen for it. Otherwise several may be, for the two halves of a SigMF recording. */
export function chooseFile(take?: (file: File) => Promise<void>): void {
  // It stays in the document, where WebDriver can hand it a file and it cannot be collected while its dialog is open.
  input?.remove();
  input = Object.assign(document.createElement('input'), { type: 'file', multiple: !take, hidden: true });
  input.addEventListener('change', ({ target }) => {
    const files = [...((target as HTMLInputElement).files ?? [])];
    if (files.length) void (take ? take(files[0]) : openFiles(files));
  });
  document.body.appendChild(input).click();
}
