import { openFile } from '../../state/files';

export function chooseFile(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.addEventListener('change', () => input.files?.[0] && void openFile(input.files[0]));
  input.click();
}
