import { accuracyOn } from '../../radar/tracking/accuracy';
import { budgetOf } from './budget';
import { trackUpTo, type Look } from '../../radar/tracking/track';
import { judgePositions, published } from '../../radar/truth';
import type { Link } from '../../channel/room';
import { sweptBeams } from '../trn';
import type { RadarConfig } from './lab';
import type { Way } from './scene';
import { middleOf, ppduOf, type Burst } from './plan';
import { sound, type Heard } from './sound';
import { ASSUMED } from './sources';
import { compareWithTruth, explainMisses } from './truth';

/** The least time from one burst to the next. */
const LOOK_MS = 100;

/** The initiator's side in a room: the reports of `heard`, and of the bursts before it, become positions. */
export function* locate(config: RadarConfig, ways: Way[], burst: Burst, heard: Heard[]) {
  const [initiator, ...responders] = config.devices;
  // The angle is that at the initiator, so it stands where a link has its receiver.
  const links: Link[] = responders.map((tx) => ({ tx, rx: initiator }));
  const ppdu = ppduOf(config, ways.length);
  const floor = { x: config.widthM, y: config.depthM };
  const hasAngles = sweptBeams(ppdu) > 1;
  const lookAt = (one: Burst, reports: Heard[]): Look => ({
    timeS: middleOf(one),
    sightings: reports.flatMap(({ sensed }, n) =>
      (sensed?.echoes ?? []).map((echo) => ({
        link: links[n],
        rangeM: (ways[n].baselineM + echo.excessM) / 2,
        rangeSigmaM: echo.excessSigmaM / 2,
        rateMps: echo.pathRateMps / 2,
        rateSigmaMps: echo.rateSigmaMps / 2,
        sine: hasAngles ? echo.sine : null,
        sineSigma: echo.sineSigma,
        sineAgeS: 0,
        perMin: echo.perMin || undefined,
      })),
    ),
  });
  const stride = Math.max(burst.ppdus, Math.round(LOOK_MS / burst.intervalMs));
  function* lookBack(back: number) {
    const earlier = { ...burst, firstFrame: burst.firstFrame - back * stride };
    return lookAt(earlier, yield* sound(config, ways, earlier));
  }
  const { positions } = yield* trackUpTo(lookAt(burst, heard), lookBack, config.looks, floor);

  const taps = heard.map(({ sensed }) => sensed?.taps ?? 0);
  const budgets = links.map((link, n) => budgetOf(config, ppdu, link, taps[n]));
  const truth = compareWithTruth(config, budgets, middleOf(burst), positions);
  return {
    positions: positions.map(published),
    accuracy: accuracyOn(
      floor,
      budgets.filter((_, n) => taps[n]),
    ),
    truth,
    findings: [
      ...explainMisses(config, burst, truth, budgets, heard),
      ...judgePositions(
        truth.map((place, n) => ({ ...place, motion: config.targets[n].motion })),
        positions,
        links.length,
        ASSUMED.tracker,
      ),
    ],
  };
}
