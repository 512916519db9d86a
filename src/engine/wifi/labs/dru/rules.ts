// The rules of a TB PPDU, in the lab's keys.
import { info, type Finding, type Fix } from '../../../core/finding';
import { unusedFindings } from '../../../core/unused';
import { outlinePpdu } from '../../ppdu/outline';
import { brokenRules, caseOf } from '../../ppdu/rules';
import { userError, type Case, type OpenKey } from '../../ppdu/rules/case';
import { druFormatRules, straysOf } from '../../ppdu/rules/dru';
import { placedUsers } from '../../ppdu/rules/trigger-based';
import { GI_LTF_CODES } from '../../ppdu/trigger';
import { params, unused, unusedOfUser, type DruConfig } from './params';
import { layoutsOf, moveToLayout } from './seating';
import { ASSUMED as UPLINK } from './uplink/sources';
import { vectorOf } from './vector';

/** The lab sets none of these. Its payload is only the least that is wished for, and the Trigger bounds the length. */
const OPEN: OpenKey[] = ['band', 'dataSymbols', 'extensionUs', 'nominalPaddingUs', 'users.payloadOctets'];
const OF_LAB: Record<string, string | undefined> = { giLtf: 'ltf', staId: 'aid' };

const renamed = (path: string) => path.replace(/\w+$/, (key) => OF_LAB[key] ?? key);

/** If a user's block fits no mode, all may move to a mode that holds the blocks before it. */
function moves(config: DruConfig, of: Case): Map<string, Fix> {
  const entries = straysOf(of, placedUsers(of)).flatMap(({ position, subblock, mode, objection }) => {
    const layout = layoutsOf(config, subblock).find(({ name }) => name === `DBW ${mode?.name}`);
    const users = layout && moveToLayout(config, subblock, layout);
    if (users?.length !== config.users.length) return [];
    const fix = { label: `Move the users to ${layout?.name}`, patch: { users } };
    return [[userError(position, ...objection).message, fix] as const];
  });
  return new Map(entries);
}

/** An error about a user that has no other fix is mended by removing that user. */
function fixOf(config: DruConfig, { path, fix, severity }: Finding): Fix | undefined {
  if (path === 'giLtf') return { label: 'Use 4x', patch: { ltf: 4 } };
  if (fix)
    return {
      ...fix,
      patch: Object.fromEntries(Object.entries(fix.patch).map(([at, value]) => [renamed(at), value])),
    };
  const position = Number(/^users\.(\d+)$/.exec(path)?.[1]);
  if (Number.isNaN(position) || severity !== 'error') return undefined;
  return { label: `Remove user ${position + 1}`, patch: { users: config.users.toSpliced(position, 1) } };
}

/** An MU PPDU is only offered to show that it has no DRUs, so all else is held to the rules of a TB PPDU. */
function* ruleFindings(config: DruConfig): Generator<Finding> {
  const vector = { ...vectorOf(config), giLtf: GI_LTF_CODES[Math.log2(config.ltf)] };
  const outline = outlinePpdu(vector);
  if (config.ppdu === 'mu') yield* druFormatRules(caseOf({ ...vector, ppdu: 'ofdma' }, outline));
  const moved = moves(config, caseOf(vector, outline, OPEN));
  for (const finding of brokenRules(vector, outline, OPEN)) {
    // Only the uplink has a payload, which may be too short for 2xLDPC.
    if (config.study !== 'uplink' && finding.message.includes('2xLDPC takes more')) continue;
    const fix = moved.get(finding.message) ?? fixOf(config, finding);
    yield { ...finding, path: renamed(finding.path), ...(fix && { fix }) };
  }
}

function* studyNotes({ study, users, ltf, station }: DruConfig): Generator<Finding> {
  if (study === 'tones') return;
  if (users.length && station > users.length)
    yield info(
      'station',
      `There is no user ${station}, so user ${users.length} is measured.`,
      UPLINK.stations,
      {
        label: 'Use user 1',
        patch: { station: 1 },
      },
    );
  if (ltf !== 4) yield info('ltf', 'The uplink is sent with the 4x LTF.', UPLINK.stations);
}

export const allocationFindings = (config: DruConfig): Finding[] => [
  ...ruleFindings(config),
  ...studyNotes(config),
];

/** An export sends the uplink whatever the study is, so this is for a run only. */
export const idleFindings = (config: DruConfig) =>
  unusedFindings(params, config, {
    keys: unused(config),
    // The rules read a user's rate and AID in every study.
    lists: { users: () => unusedOfUser(config).filter((key) => !['mcs', 'coding', 'aid'].includes(key)) },
    source: UPLINK.stations,
  });
