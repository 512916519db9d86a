import { useEffect, useState, type ComponentType } from 'react';
import { messageOf } from '../../engine/core/input-error';
import { notify, whileBusy } from '../../state/store';

/** A component that is downloaded when it is first rendered. The page is busy until then, and a failure is a notice. */
export function later<Props extends object>(load: () => Promise<{ default: ComponentType<Props> }>) {
  let loaded: { Component: ComponentType<Props> } | undefined;
  return function Later(props: Props) {
    const [found, setFound] = useState(loaded);
    useEffect(() => {
      if (found) return;
      const done = load().then(async (module) => {
        setFound((loaded = { Component: module.default }));
        // Its own effects get their turn, so that the page is not ready between this work and theirs.
        await new Promise((resolve) => setTimeout(resolve, 50));
      });
      whileBusy(done).catch((thrown) =>
        notify('error', `A part of the app cannot be loaded: ${messageOf(thrown)}`),
      );
    }, [found]);
    return found && <found.Component {...props} />;
  };
}
