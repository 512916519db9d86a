import { nameForTar, writeTar } from '../tar';
import { chainsOf, writeSigmf, type Waveform } from './sigmf-write';

export const ROOT = 'RS_IQ_TAR_FileFormat';

const escaped = (text: string) => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** The .iq.tar of Rohde & Schwarz, with a magnitude of 1 as 1 V. Its schema fixes the order of the elements. */
export function writeIqTar(waveform: Waveform, base: string): Uint8Array {
  const [name, channels] = [nameForTar(base), chainsOf(waveform).length];
  const file = `${name}.complex.${channels}ch.float32`;
  const xml = `<?xml version="1.0" encoding="UTF-8"?>
<${ROOT} fileFormatVersion="1" xsi:noNamespaceSchemaLocation="RsIqTar.xsd" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <Name>PPDU Explorer</Name>
  <Comment>${escaped(waveform.description)}</Comment>
  <DateTime>${new Date().toISOString().slice(0, 19)}</DateTime>
  <Samples>${waveform.samples.re.length}</Samples>
  <Clock unit="Hz">${waveform.rateHz}</Clock>
  <Format>complex</Format>
  <DataType>float32</DataType>
  <ScalingFactor unit="V">1</ScalingFactor>
  <NumberOfChannels>${channels}</NumberOfChannels>
  <DataFilename>${file}</DataFilename>
</${ROOT}>
`;
  return writeTar({ [`${name}.xml`]: xml, [file]: writeSigmf(waveform).data });
}
