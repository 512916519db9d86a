import { openFile } from '../../state/files';

export function chooseFile(take: (file: File) => Promise<void> = openFile): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.addEventListener('change', () => input.files?.[0] && void take(input.files[0]));
  input.click();
}
