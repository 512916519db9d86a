import fc from 'fast-check';
import { FEATURE_IDS } from '../engine/mac/lab/catalogue';
import { AP, CLIENT, FLOW, params, type MacConfig } from '../engine/mac/lab/params';
import { anyValueOf } from './configs';
import { macConfig } from './mac';

const near = { x: fc.integer({ min: 30, max: 70 }), y: fc.integer({ min: 10, max: 30 }) };
const mostly = <T>(usual: T, other: fc.Arbitrary<T>) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(usual) }, other);
const merged = (
  item: typeof AP | typeof CLIENT | typeof FLOW,
  given: Record<string, fc.Arbitrary<unknown>>,
) => fc.tuple(anyValueOf(item), fc.record(given)).map(([any, own]) => ({ ...(any as object), ...own }));
const some = <T>(item: fc.Arbitrary<T>, maxLength: number) => fc.array(item, { minLength: 2, maxLength });
export const upTo = (max: number) => fc.integer({ min: 1, max });

/** Devices that hear each other, so that the features have something to do. */
export const anyScenario = fc
  .record({
    aps: some(
      merged(AP, {
        ...near,
        channel: mostly(0, fc.constantFrom(1, 4)),
        uhr: mostly(true, fc.boolean()),
        punctured: mostly(null, fc.nat(7)),
        npcaChannel: mostly(null, fc.nat(7)),
        bssidSet: mostly(0, fc.nat(1)),
        smd: mostly(1, fc.nat(2)),
      }),
      3,
    ),
    clients: some(
      merged(CLIENT, {
        ...near,
        ap: upTo(3),
        uhr: mostly(true, fc.boolean()),
        speedMps: mostly(0, fc.constantFrom(-30, 30)),
      }),
      5,
    ),
    flows: some(
      merged(FLOW, { client: upTo(3), peer: upTo(3), rateMbps: upTo(100), intervalMs: upTo(20) }),
      6,
    ),
    features: fc.subarray(FEATURE_IDS),
    seed: upTo(9999),
    retryLimit: mostly(7, fc.nat(1)),
    ampduOctets: mostly(undefined, fc.nat(20_000)),
    modeOffMs: mostly(0, upTo(60)),
    queuePackets: fc.constantFrom(16, 256),
    scanMs: upTo(5),
    roamWaitMs: upTo(5),
    ...Object.fromEntries(
      (
        [
          'paddingUs',
          'npcaDelayUs',
          'npcaBackDelayUs',
          'ppduLimitUs',
          'wakeIntervalMs',
          'drainMs',
          'mcs',
          'streams',
          'giUs',
          'maxMpdus',
          'eifs',
          'edca',
          'apEdca',
          'roamContext',
          'roamThrough',
          'roamNewKey',
          'roamCandidates',
          'roamEarlyEnd',
          'npcaUplink',
          'cotdmaReturn',
          'mapcOverDs',
          'cobfSounding',
          'dataPpdu',
          'bandwidthFallback',
        ] as const
      ).map((key) => [key, mostly(undefined, anyValueOf(params[key]))]),
    ),
  })
  .map((given) => macConfig({ ...(given as Partial<MacConfig>), durationMs: 80 }));
