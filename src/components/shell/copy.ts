import { notify } from '../../state/store';

export async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify('info', `${what} is on the clipboard.`);
  } catch {
    notify('error', 'The browser does not let this page use the clipboard.');
  }
}
