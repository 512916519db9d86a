import type { ConfigOf } from '../../core/param';
import { packetParams } from './packet';
import { resultParams } from './result';
import { stitchingParams } from './stitching';
import { bitmapParams, predefinedOf, reportParams, windowParams, type autoSubWindow } from './window';

export const profileParams = {
  ...packetParams,
  ...windowParams,
  ...bitmapParams,
  ...reportParams,
  ...resultParams,
  ...stitchingParams,
};

/** All that two devices agree on to sense. Without `stitching` there is one transmission. */
export type Profile = ConfigOf<typeof profileParams> & { stitching: boolean };

/** What any UWB lab's config has of a profile. */
export type ProfileConfig = Partial<Omit<Profile, 'format' | 'subWindow'>> & {
  format?: number;
  subWindow?: typeof autoSubWindow.default;
};

/**
 * The profile of any UWB lab's config. What the lab has no key for takes its default, except that the bitmap is then
 * all ones, and that nothing is stitched. A packet without SENS has no format, so it takes the default too.
 */
export function profileOf(config: ProfileConfig): Profile {
  const given = Object.fromEntries(
    Object.entries(profileParams).map(([key, param]) => [key, config[key as keyof Profile] ?? param.default]),
  ) as ConfigOf<typeof profileParams>;
  const stitching = config.stitching ?? config.transmissions !== undefined;
  return {
    ...given,
    ...predefinedOf({ ...given, subWindow: config.subWindow }),
    format: packetParams.format.schema.safeParse(given.format).data ?? packetParams.format.default,
    stitching,
    transmissions: stitching ? given.transmissions : 1,
  };
}
