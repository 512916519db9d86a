import { useEffect, type ComponentType } from 'react';
import { create } from 'zustand';
import { messageOf } from '../../engine/core/input-error';
import { afterPaint } from '../../state/frames';
import { notify, whileBusy } from '../../state/store';

/** A hook for code that is downloaded after the paint that first wants it. The page is busy until then, and a failure is a notice. */
export function lateModule<Module>(load: () => Promise<Module>) {
  const useLoaded = create<{ module?: Module }>(() => ({}));
  let isLoading = false;
  async function fetchModule(): Promise<void> {
    await afterPaint();
    useLoaded.setState({ module: await load() });
    // The effects of what it draws get their turn, so that the page is not ready between this work and theirs.
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  return function useModule(isWanted = true): Module | undefined {
    const { module } = useLoaded();
    useEffect(() => {
      if (module || isLoading || !isWanted) return;
      isLoading = true;
      whileBusy(fetchModule())
        .catch((thrown) => notify('error', `A part of the app cannot be loaded: ${messageOf(thrown)}`))
        .finally(() => (isLoading = false));
    }, [module, isWanted]);
    return module;
  };
}

/** A component that is downloaded when it is first rendered. */
export function later<Props extends object>(load: () => Promise<{ default: ComponentType<Props> }>) {
  const useModule = lateModule(load);
  return function Later(props: Props) {
    const module = useModule();
    return module && <module.default {...props} />;
  };
}
