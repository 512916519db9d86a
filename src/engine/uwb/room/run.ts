import type { RunContext } from '../../core/lab';
import { finish, type Finished, type Work } from '../../core/work';
import type { CirLog } from '../../files/cir/log';
import type { RoomConfig } from './lab';
import { inspect } from './recording/inspect';
import { simulate } from './simulate';

export type Simulated = Finished<ReturnType<typeof simulate>>;
export type Inspected = Finished<ReturnType<typeof inspect>>;

export function* work(config: RoomConfig, { file }: RunContext<CirLog> = {}): Work<Simulated | Inspected> {
  return file ? yield* inspect(config, file) : yield* simulate(config);
}

export const run = (config: RoomConfig, context: RunContext<CirLog> = {}) => finish(work(config, context));
