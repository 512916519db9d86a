import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { startHistory } from '../state/history';
import { startKeeping } from '../state/keeping';
import { startLateness } from '../state/lateness';
import { startLending } from '../state/lending';
import { startOffline } from '../state/offline';
import { statusOf, until } from '../state/store';
import { startRunner } from '../state/runner';
import { offerTestHook } from '../state/test-hook';
import { startTheme } from '../state/theme';
import './base.css';
import { App } from './shell/app';

/** Not awaited at the top level: a lab's chunk imports this one, so each would wait for the other. */
async function start() {
  startTheme();
  startKeeping();
  startLending();
  await startHistory();
  startLateness();
  startRunner();
  offerTestHook();

  // A canvas does not redraw when a font arrives.
  await Promise.allSettled(
    ['Inter', 'JetBrains Mono'].map((family) => document.fonts.load(`12px "${family}"`)),
  );

  createRoot(document.getElementById('root') as HTMLElement).render(
    <StrictMode>
      <App />
    </StrictMode>,
  );
  // The download for offline use waits until the first picture has had the network.
  if (import.meta.env.PROD) void until((state) => statusOf(state) !== 'busy').then(startOffline);
}

void start();
