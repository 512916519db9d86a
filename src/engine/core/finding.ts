import type { ReadOptions } from '../files/options';
import { citation, type Citation, type Source } from './source';

export type Severity = 'error' | 'warning' | 'info';

/** Config keys to set, which make the finding go away. */
export interface Fix {
  label: string;
  patch: Record<string, unknown>;
  /** Instead, the settings with which to read the open file again. */
  read?: ReadOptions;
}

export interface Finding extends Citation {
  severity: Severity;
  message: string;
  /** The offending config key or format field, such as `users.2`. */
  path: string;
  /** In a word: where the offending field, or what is left over, starts. */
  bit?: number;
  fix?: Fix;
}

const withSeverity =
  (severity: Severity) =>
  (path: string, message: string, source: Source, fix?: Fix): Finding => ({
    severity,
    message,
    ...citation(source),
    path,
    ...(fix && { fix }),
  });

export const error = withSeverity('error');
export const warning = withSeverity('warning');
export const info = withSeverity('info');

export const hasError = (findings: readonly Finding[]) => findings.some((f) => f.severity === 'error');

/** The findings about `path` or anything inside it. */
export const findingsAt = (findings: readonly Finding[], path: string) =>
  findings.filter((f) => f.path === path || f.path.startsWith(`${path}.`));
