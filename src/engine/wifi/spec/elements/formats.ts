import type { Format, Values } from '../../../bits/format';
import { ehtCapabilities } from './eht-capabilities';
import { EHT_OPERATION } from './eht-operation';
import { HE_OPERATION } from './he-operation';
import { FIXED_FIELDS, multiLink } from './multi-link';
import { readLinks } from './read';
import { SMD_INFORMATION } from './smd-information';
import { uhrCapabilities } from './uhr-capabilities';
import { UHR_MODE_CHANGE } from './uhr-mode-change';
import { uhrOperation } from './uhr-operation';

const PLAIN = multiLink(FIXED_FIELDS.unknown);
const linksOf = (values: Values) => readLinks(values, { fixedFields: FIXED_FIELDS.unknown, draft: 'auto' });

/** Without a frame, its profiles have nothing to inherit. */
const MULTI_LINK: Format = {
  ...PLAIN,
  variants: PLAIN.variants.map((variant) => ({
    ...variant,
    derive: (s, values) => ({
      ...variant.derive?.(s, values),
      ...(values.profiles && { profiles: linksOf(values).profiles }),
    }),
    rules: (s, values) => [...(variant.rules?.(s, values) ?? []), ...linksOf(values).findings],
  })),
};

/** The elements as they are read alone. */
export const ELEMENT_FORMATS: Format[] = [
  HE_OPERATION,
  EHT_OPERATION,
  ehtCapabilities(-1, 0),
  MULTI_LINK,
  uhrOperation('auto'),
  uhrOperation('D1.4'),
  uhrOperation('D1.5'),
  uhrCapabilities('auto', 1),
  uhrCapabilities('D1.4', 1),
  UHR_MODE_CHANGE,
  SMD_INFORMATION,
];
