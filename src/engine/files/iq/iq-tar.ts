import { XMLParser } from 'fast-xml-parser';
import { getAt, isRecord } from '../../core/collections';
import { InputError, messageOf, quote } from '../../core/input-error';
import { listed } from '../../core/words';
import { readAll, readRange, type ByteSource } from '../bytes';
import { MAX_META_CHARACTERS } from '../limits';
import { datasetOf } from '../pairs';
import { textOf } from '../text';
import { ROOT } from './iq-tar-write';
import { announced, fromPolar, interleaved, type StoredSamples } from './stored';

// The .iq.tar of Rohde & Schwarz analysers: an XML file, the samples, and often a style sheet.

const TYPES: Record<string, string | undefined> = {
  int8: 'ci8',
  int16: 'ci16_le',
  int32: 'ci32_le',
  float32: 'cf32_le',
  float64: 'cf64_le',
};
const FACTORS: Record<string, number | undefined> = { k: 1e3, M: 1e6, G: 1e9, m: 1e-3, u: 1e-6 };

export const isIqTarXml = (head: string) => head.includes(`<${ROOT}`);

function parse(name: string, xml: ByteSource): unknown {
  if (xml.size > MAX_META_CHARACTERS)
    throw new InputError(
      `The XML of ${name} is larger than the limit of ${MAX_META_CHARACTERS / 2 ** 20} MiB.`,
    );
  // The preview is thousands of numbers, which are not needed.
  const parser = new XMLParser({
    ignoreAttributes: false,
    alwaysCreateTextNode: true,
    parseTagValue: false,
    processEntities: false,
    stopNodes: ['*.PreviewData'],
  });
  try {
    return getAt(parser.parse(textOf(readAll(xml))), ROOT);
  } catch (thrown) {
    throw new InputError(`The XML of ${name} is damaged: ${quote(messageOf(thrown))}.`);
  }
}

const textIn = (element: unknown) => getAt([element].flat()[0], '#text') as string | undefined;

/** In the base unit, where the element has one such as MHz. */
function numberIn(element: unknown): number | undefined {
  const [text, unit] = [textIn(element), String(getAt([element].flat()[0], '@_unit') ?? '')];
  return text ? Number(text.replace(',', '.')) * ((unit.length > 1 && FACTORS[unit[0]]) || 1) : undefined;
}

/** Each instrument has it in a section of its own. */
function centreIn(parent: unknown): number | undefined {
  if (!isRecord(parent)) return undefined;
  return numberIn(parent.CenterFrequency) || Object.values(parent).map(centreIn).find(Boolean);
}

/** The recording of an archive, if it is of this kind. */
export function findIqTar(name: string, files: Map<string, ByteSource>): StoredSamples | undefined {
  const xml = [...files].find(
    ([path, source]) => /\.xml$/i.test(path) && isIqTarXml(textOf(readRange(source, 0, 4096))),
  );
  if (!xml) return undefined;
  const root = parse(name, xml[1]);
  const [format, type, file] = ['Format', 'DataType', 'DataFilename'].map(
    (key) => textIn(getAt(root, key)) ?? '',
  );
  const [length, rateHz, volts = 1, channels] = ['Samples', 'Clock', 'ScalingFactor', 'NumberOfChannels'].map(
    (key) => {
      const value = numberIn(getAt(root, key));
      if (value === undefined || (Number.isFinite(value) && value >= 0)) return value || undefined;
      throw new InputError(
        `${name} has the ${key} ${quote(textIn(getAt(root, key)))}; it must be a number from 0.`,
      );
    },
  );
  const datatype = Object.hasOwn(TYPES, type) && TYPES[type];
  if (!datatype)
    throw new InputError(
      `${name} has the DataType ${quote(type)}; it must be ${listed(Object.keys(TYPES))}.`,
    );
  if (format !== 'complex' && format !== 'polar')
    throw new InputError(`${name} has the Format ${quote(format)}; IQ must be complex or polar.`);
  const others = [...files].filter(([path]) => !/\.(xml|xslt?)$/i.test(path));
  // The XML and the archive may spell a name in different code pages.
  const data = others.find(([path]) => others.length === 1 || datasetOf(path) === file)?.[1];
  if (!data) throw new InputError(`${name} does not hold its samples, which belong in ${quote(file)}.`);
  const lanes = announced(interleaved(name, datatype, data, channels), Math.floor(length ?? 0));
  return {
    container: 'iq.tar',
    ...(format === 'polar' ? fromPolar(lanes) : lanes),
    rateHz,
    volts,
    centreHz: centreIn(getAt(root, 'UserData')),
  };
}
