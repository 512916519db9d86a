import { useRef, useState, type SyntheticEvent } from 'react';
import { MAX_NAME_CHARACTERS } from '../../engine/files/limits';
import { LAB_NAMES } from '../../engine/lab-names';
import {
  contentOf,
  exportLibrary,
  keep,
  openKept,
  put,
  remove,
  useLibrary,
  type Kept,
} from '../../state/library';
import { useStore } from '../../state/store';
import { chooseFile } from './choose-file';
import { openDialog } from './commands';
import { Dialog } from './dialog';
import { IconButton } from './icon';

/** The configs that this browser keeps by name. */
export default function LibraryDialog() {
  const { configs, isBlocked } = useLibrary();
  const isOnLab = useStore((state) => !state.page);
  const notice = useStore((state) => state.notice);
  const [name, setName] = useState('');
  const [removed, setRemoved] = useState<Kept>();
  const importer = useRef<HTMLButtonElement>(null);
  const replaced = configs.find((kept) => kept.name === name.trim());
  const submit = (event: SyntheticEvent) => {
    event.preventDefault();
    keep(name.trim());
    setRemoved(replaced);
    setName('');
  };
  const open = (kept: Kept) => {
    openDialog();
    void openKept(kept);
  };
  return (
    <Dialog title="Named configs" onClose={() => openDialog()}>
      {isOnLab && (
        <form onSubmit={submit}>
          <div className="row">
            <input
              aria-label="Name"
              placeholder="A name for the current config"
              style={{ flex: 1 }}
              maxLength={MAX_NAME_CHARACTERS}
              data-first
              value={name}
              onChange={({ target }) => setName(target.value)}
            />
            <button className="button primary" disabled={!name.trim()}>
              {replaced ? 'Replace' : 'Keep'}
            </button>
          </div>
        </form>
      )}
      {(isBlocked || configs.some(({ isStored }) => !isStored)) && (
        <p className="problem" role="alert">
          The browser’s storage is {isBlocked ? 'blocked' : 'full'}. What is marked “not stored” lasts only
          until this page closes, so export it.
        </p>
      )}
      {configs.length ? (
        <ul className="entries">
          {configs.map((kept) => (
            <li key={kept.name}>
              <div className="entry">
                <button onClick={() => open(kept)}>
                  <b style={{ overflowWrap: 'anywhere' }}>{kept.name}</b>
                  <span className="muted">
                    {LAB_NAMES.find(({ id }) => id === contentOf(kept).lab)?.title ?? 'Unreadable'}
                  </span>
                  {!kept.isStored && <span className="tag assumed">not stored</span>}
                </button>
                <IconButton
                  icon="close"
                  label={`Delete ${kept.name}`}
                  onClick={() => (importer.current?.focus(), remove(kept), setRemoved(kept))}
                />
              </div>
            </li>
          ))}
        </ul>
      ) : (
        <p className="muted">None yet. They stay in this browser, and Find finds them.</p>
      )}
      {notice && <p role="status">{notice.text}</p>}
      <div className="row buttons">
        {removed && (
          <button
            className="button"
            style={{ marginRight: 'auto' }}
            onClick={() => (put(removed.name, removed.text), setRemoved(undefined))}
          >
            Bring back {removed.name}
          </button>
        )}
        <button ref={importer} className="button" onClick={() => chooseFile()}>
          Import
        </button>
        <button className="button" disabled={!configs.length} onClick={exportLibrary}>
          Export all
        </button>
      </div>
    </Dialog>
  );
}
