import { useEffect, useState } from 'react';
import { openFiles } from '../../state/files';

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
      const files = [...(event.dataTransfer?.files ?? [])];
      if (files.length) void openFiles(files);
    });
    return () => listening.abort();
  }, []);
  return (
    isOver && (
      <p className="drop-target">
        Drop a capture, an IQ recording, a file of CIRs or a saved config. It stays on this machine.
      </p>
    )
  );
}
