import { create } from 'zustand';
import { withStorage } from './storage';

export type Theme = 'light' | 'dark';

const STORAGE_KEY = 'ppdu-explorer.theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

function preferred(): Theme {
  const stored = withStorage((storage) => storage.getItem(STORAGE_KEY));
  if (stored === 'light' || stored === 'dark') return stored;
  return systemIsDark.matches ? 'dark' : 'light';
}

export const useTheme = create<{ theme: Theme }>(() => ({ theme: 'light' }));

function apply(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  useTheme.setState({ theme });
}

export function toggleTheme(): void {
  const theme = useTheme.getState().theme === 'dark' ? 'light' : 'dark';
  withStorage((storage) => storage.setItem(STORAGE_KEY, theme));
  apply(theme);
}

/** Follows the system until the user chooses. */
export function startTheme(): void {
  apply(preferred());
  systemIsDark.addEventListener('change', () => apply(preferred()));
}
