import fc from 'fast-check';

fc.configureGlobal({ seed: 802, numRuns: 100 });
