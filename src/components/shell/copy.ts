import { messageOf } from '../../engine/core/input-error';
import { notify } from '../../state/store';

/** WebKit lets a page write only during a click, so text that is still to come is promised to it at once. */
async function write(text: string | Promise<string>): Promise<void> {
  if (typeof text === 'string') return navigator.clipboard.writeText(text);
  if (typeof ClipboardItem === 'undefined') return write(await text);
  const blob = text.then((whole) => new Blob([whole], { type: 'text/plain' }));
  return navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob })]);
}

export async function copy(text: string | Promise<string>, what: string): Promise<void> {
  try {
    await write(text);
    notify('info', `${what} is on the clipboard.`);
  } catch {
    const reason = await Promise.resolve(text).then(
      () => 'The browser does not let this page use the clipboard.',
      (thrown) => `Nothing was copied. ${messageOf(thrown)}`,
    );
    notify('error', reason);
  }
}
