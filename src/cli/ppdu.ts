#!/usr/bin/env node
import { Command, CommanderError, Option } from 'commander';
import { fileURLToPath } from 'node:url';
import { version } from '../../package.json';
import { isInputError } from '../engine/core/input-error';
import { decodeWord, encodeWord, listFormats, listLabs, printSchema } from './commands';
import { exportLab } from './export';
import { describeFile } from './open';
import { withFileFlags } from './read-flags';
import { mergeShards, runLab } from './run';
import { serve } from './serve';
import { sweepLab } from './vary';

const UNUSABLE_INPUT = 2;
const INTERNAL_FAULT = 70;

const repeated = (flags: string, about: string) =>
  new Option(flags, `${about}; may be repeated`).argParser((one, earlier: string[] = []) => [
    ...earlier,
    one,
  ]);

const setOption = () => repeated('--set <key=value>', 'change a config key, such as users.0.size=106');

const program = new Command('ppdu')
  .description('Builds, decodes and checks the packets of 802.15.4ab, 802.11bf, 802.11be and 802.11bn.')
  .version(version)
  .exitOverride();

program
  .command('serve')
  .description('serve the app on this machine (the default)')
  .option('--port <number>', 'the port; 0 takes any free one')
  .action(({ port }) => serve(fileURLToPath(new URL(/* @vite-ignore */ '../app', import.meta.url)), port));

program.command('labs').description('list the labs').action(listLabs);
program.command('formats').description('list the bit formats').action(listFormats);
program.command('schema <lab>').description("print the JSON Schema of a lab's config").action(printSchema);

withFileFlags(program.command('run <lab> [config]'))
  .description('run a lab on a JSON config, a saved file, or - for standard input')
  .addOption(setOption())
  .option('--file <file>', 'take the input from a capture, an IQ recording, a file of CIRs or a Q-D channel')
  .option(
    '--workers <number>',
    'threads for Monte Carlo trials and long MAC runs; by default one for each core',
  )
  .option('--shard <i/n>', 'run only one of n parts of the trials, for `ppdu merge`')
  .action(runLab);

withFileFlags(
  program
    .command('sweep <lab> [config]')
    .description('run a lab for each value of some keys, and print figures of its results as rows')
    .addOption(
      repeated('--vary <key=values>', 'a,b,c or from:to:step; a key alone goes through its whole range'),
    )
    .addOption(repeated('--show <path>', 'a figure of the result, such as txTimeNs'))
    .option('--seeds <number>', 'runs of each point of a random lab, for a mean and its 95% interval')
    .option('--csv', 'print CSV, and the findings on standard error')
    .addOption(setOption())
    .option('--workers <number>', 'threads; by default one for each core')
    .option('--shard <i/n>', 'run only one of n parts of the points, for `ppdu merge`')
    .option('--file <file>', 'take the input from a file, as `run` does'),
).action(sweepLab);

program
  .command('merge <shards...>')
  .description('join the outputs of `run --shard` or `sweep --shard` into that of the whole')
  .option('--csv', 'print the rows of a sweep as CSV')
  .action(mergeShards);

program
  .command('decode <format> <input...>')
  .description('read bits (B0 first), hex octets or 0x words; - for standard input')
  .addOption(new Option('--bits', 'the input is bits').conflicts('hex'))
  .option('--hex', 'the input is hex')
  .action(decodeWord);

program
  .command('encode <format> [values]')
  .description('build a word from a JSON file of field values, or - for standard input')
  .action(encodeWord);

withFileFlags(program.command('open <file>'))
  .description('show what a capture, an IQ recording, a file of CIRs or a saved config holds')
  .addOption(setOption())
  .option('--trigger <hex>', 'the Trigger frame that asked for the TB PPDUs of a recording')
  .option('--limit <frames>', 'decode at most so many frames of a capture')
  .action(describeFile);

withFileFlags(program.command('export <lab> [config]'))
  .description("write a lab's transmitted waveform, or its frames")
  .requiredOption(
    '--out <file>',
    'a waveform as .sigmf-meta (a pair), .sigmf (an archive), .npy, .mat, .wv or .iq.tar; frames as .pcapng',
  )
  .option(
    '--file <file>',
    'a recording, whose MPDUs `preamble` writes, or a capture, of which `capture` writes what passes its filter',
  )
  .addOption(setOption())
  .action(exportLab);

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  const args = process.argv.slice(2);
  const servesByDefault = !args.length || args[0].startsWith('--port');
  await program.parseAsync(servesByDefault ? ['serve', ...args] : args, { from: 'user' });
} catch (thrown) {
  if (thrown instanceof CommanderError) {
    process.exitCode = thrown.exitCode && UNUSABLE_INPUT;
  } else {
    console.error(isInputError(thrown) ? `ppdu: ${thrown.message.replace(/[^\P{Cc}\n]/gu, ' ')}` : thrown);
    process.exitCode = isInputError(thrown) ? UNUSABLE_INPUT : INTERNAL_FAULT;
  }
}
