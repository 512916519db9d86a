import { bitsOf } from '../bits/bits';
import { edit, encode } from '../bits/encode';
import type { Decoded, Field, Format, Layout, Variant } from '../bits/format';
import { isInputError } from '../core/input-error';
import type { Lab } from '../core/lab';
import type { Param } from '../core/param';
import { citation } from '../core/source';
import { count } from '../core/words';
import { FORMATS } from '../formats';
import { LABS } from '../labs';
import { macLab } from '../mac/lab/lab';
import type { Entry } from './entry';
import MAC_EVENTS from './mac-events.json';
import OBSERVED from './observed.json';

/** Each parameter by its path. Those of a list's entries are at its first. */
export function paramsIn({ control }: Param, prefix = ''): [path: string, param: Param][] {
  if (control.kind === 'list') return paramsIn(control.item, `${prefix}0.`);
  if (control.kind !== 'record') return [];
  return Object.entries(control.params).flatMap(([key, param]) => [
    [prefix + key, param] as [string, Param],
    ...paramsIn(param, `${prefix}${key}.`),
  ]);
}

function labEntries(lab: Lab): Entry[] {
  const { id, title: within, presets } = lab;
  const settings = paramsIn(lab.config).map(([key, { label, help, source }]): Entry => {
    const preset = presets.find(
      ({ config }) => !lab.unused?.({ ...lab.config.default, ...config }, false).includes(key.split('.')[0]),
    );
    return {
      kind: 'setting',
      label,
      within,
      key,
      detail: help,
      ...(source && citation(source)),
      target: { lab: id, config: preset?.config, selected: `key:${key}` },
    };
  });
  return [
    { kind: 'lab', label: within, within: lab.standard, key: id, detail: lab.summary, target: { lab: id } },
    ...presets.map(({ title, config }): Entry => ({
      kind: 'preset',
      label: title,
      within,
      target: { lab: id, config },
    })),
    ...settings,
    ...lab.assumptions.map((source): Entry => {
      const label = source.assumption?.topic ?? '';
      return {
        kind: 'assumed',
        label,
        within,
        detail: source.assumption?.reading,
        ...citation(source),
        target: { lab: id, selected: `assumed:${label}` },
      };
    }),
  ];
}

const fieldsIn = (layout: Layout, prefix = ''): [path: string, field: Field][] =>
  layout.flatMap((node) => {
    if ('when' in node) return fieldsIn(node.then, prefix);
    if ('holds' in node) return fieldsIn(node.holds, prefix);
    if ('repeat' in node) return fieldsIn(node.each, `${prefix}${node.repeat}.0.`);
    return 'name' in node ? [[prefix + node.name, node] as [string, Field]] : [];
  });

/** The format's example if it can be made into this variant, or else the variant's fills. */
export function exampleOf(format: Format, variant: Variant): Decoded {
  const example = encode(format, format.example);
  if (example.variant === variant.title) return example;
  try {
    return variant.select
      ? edit(format, bitsOf(example.bits), variant.select)
      : encode({ ...format, variants: [variant] }, {});
  } catch (thrown) {
    if (isInputError(thrown)) return example;
    throw thrown;
  }
}

const formatEntries = (format: Format): Entry[] =>
  format.variants.flatMap((variant) => {
    const word = exampleOf(format, variant);
    const within = format.variants.length > 1 ? `${format.title}: ${variant.title}` : format.title;
    const seen = new Set<string>();
    return fieldsIn(variant.layout).flatMap(
      ([key, { label, bits, source = variant.source, codes }]): Entry[] => {
        const cited = citation(source);
        if (seen.size === seen.add(key + label + cited.source).size) return [];
        const meanings =
          Array.isArray(codes) && codes.length <= 8
            ? codes.flatMap((code, value) => (code ? `${value}: ${code}` : []))
            : [];
        const detail = [typeof bits === 'number' ? count(bits, 'bit') : 'Width varies', ...meanings].join(
          '; ',
        );
        const isInWord = word.fields.some(({ path }) => path === key);
        const target = {
          lab: 'sig',
          config: { format: format.id, input: word.bits },
          selected: isInWord ? `word:${key}` : undefined,
        };
        return [{ kind: 'field', label, within, key, detail, ...cited, target }];
      },
    );
  });

/** The reasons for events of the MAC whose source no observed run has met. Each leads to a scenario of its feature. */
function rareEvents(): Entry[] {
  const seen = (OBSERVED as Entry[]).filter(
    ({ kind, status, target }) => kind === 'shown' && status === 'draft' && target.lab === macLab.id,
  );
  const seenOf = (event: { source: string }) => seen.find(({ source }) => source === event.source);
  return MAC_EVENTS.filter((event) => !seenOf(event)).map(({ file, source, text }) => {
    const sibling = MAC_EVENTS.flatMap((other) => (other.file === file && seenOf(other)) || []).at(0);
    const target = sibling?.target ?? { lab: macLab.id };
    return { kind: 'shown', label: text, within: macLab.title, source, status: 'draft', target };
  });
}

/** All that is declared, and the rules and sources that `npm run reference` has seen the labs report. */
export const catalogue = (): Entry[] => [
  ...LABS.flatMap(labEntries),
  ...FORMATS.flatMap(formatEntries),
  ...(OBSERVED as Entry[]),
  ...rareEvents(),
];
