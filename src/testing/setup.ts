import fc from 'fast-check';
import { dspKernel } from '../engine/dsp/kernel';

const kernel = dspKernel();
if (kernel) kernel.spoils = true;

fc.configureGlobal({ seed: 802, numRuns: 100 });
