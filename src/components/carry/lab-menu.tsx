import type { Lab } from '../../engine/core/lab';

/** Opens what the lab shows in the other labs that can take it. */
export function LabOpenIn({ lab }: { lab: Lab }) {
  void lab;
  return null;
}
