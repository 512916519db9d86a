import { openFiles } from '../../state/files';

/** With `take`, one file is chosen for it. Otherwise several may be, for the two halves of a SigMF recording. */
export function chooseFile(take?: (file: File) => Promise<void>): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: !take });
  input.addEventListener('change', () => {
    const files = [...(input.files ?? [])];
    if (files.length) void (take ? take(files[0]) : openFiles(files));
  });
  input.click();
}
