import { useEffect, useState } from 'react';
import { openFile } from '../../state/files';

/** Lets a file be dropped anywhere on the page. */
export function DropTarget() {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void) => {
      const forFiles = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        handle(event);
      };
      addEventListener(type, forFiles, { signal: listening.signal });
    };
    on('dragover', () => setOver(true));
    on('dragleave', (event) => setOver(event.relatedTarget !== null));
    on('drop', (event) => {
      setOver(false);
      const file = event.dataTransfer?.files[0];
      if (file) void openFile(file);
    });
    return () => listening.abort();
  }, []);
  return (
    isOver && (
      <p className="drop-target">Drop a saved config or a DecaRanging log. It stays on this machine.</p>
    )
  );
}
