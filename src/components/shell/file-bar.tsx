import { askAgain, closeFile } from '../../state/files';
import { useViewValue } from '../../state/selection';
import { fileOf, useStore } from '../../state/store';
import { chooseFile } from './choose-file';
import { Icon } from './icon';

/** Says which file a lab shows, or which one a link needs. */
export function FileBar() {
  const name = useViewValue('file');
  const file = useStore(fileOf);
  const isOpen = file !== undefined;
  if (name === undefined) return null;
  return (
    <p className={isOpen ? 'bar' : 'bar lacks-file'}>
      <Icon name="open" />
      <span>
        {isOpen
          ? 'From the file '
          : 'The lab shows its own example. A link cannot carry a file, and this one was made with '}
        <b>{name}</b>
      </span>
      {file && (file.question ?? ['iq', 'cir-log'].includes(file.kind)) && (
        <button className="button" onClick={() => askAgain(file)}>
          Read it differently
        </button>
      )}
      {!isOpen && (
        <button className="button" onClick={() => chooseFile()}>
          Open it
        </button>
      )}
      <button className="button" onClick={closeFile}>
        {isOpen ? 'Close the file' : 'Dismiss'}
      </button>
    </p>
  );
}
