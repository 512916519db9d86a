import type { Lab } from '../engine/core/lab';
import { nameOfLab } from '../engine/lab-names';

const DECLARATIONS = import.meta.glob<Record<string, unknown>>(['../engine/**/lab.ts', '!**/core/lab.ts']);

const loaded = new Map<string, Lab>();

/** Downloads a lab's declaration, so that a page costs only the labs that are opened in it. */
export async function fetchLab(id: unknown): Promise<Lab> {
  const { folder } = nameOfLab(id);
  const exported = Object.values(await DECLARATIONS[`../engine/${folder}/lab.ts`]()) as Lab[];
  const [lab] = exported.filter((one) => one.id === id);
  loaded.set(lab.id, lab);
  return lab;
}

/** For a lab that has been fetched. */
export function labById(id: unknown): Lab {
  const lab = loaded.get(nameOfLab(id).id);
  if (!lab) throw new Error(`The lab ${id} has not been loaded`);
  return lab;
}
