import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../../package.json';
import { DEFINE_PATTERN } from '../workspace/config';
import { FORMATS, SEVERITIES } from './options';
import type { CheckOptions, GraphOptions } from './options';
import { complain, EXIT, print, Refusal } from './terminal';

function createProgram(): Command {
  const program = new Command('vkpass')
    .description('Checks Vulkan render pass code in C and C++.')
    .version(version)
    .exitOverride()
    .configureOutput({
      writeOut: print,
      outputError: (text) =>
        complain(
          text
            .replace(/^error: /, '')
            .trim()
            .replaceAll('\n', ' '),
        ),
    });

  const check = program
    .command('check')
    .description('check files and folders')
    .argument('[paths...]', 'files and folders, or - for standard input (default: .)')
    .addOption(new Option('-f, --format <format>', 'how to print the findings').choices(FORMATS).default('pretty'))
    .addOption(new Option('--min-severity <level>', 'leave out milder findings').choices(SEVERITIES).default('hint'))
    .option('--max-warnings <count>', 'fail when there are more warnings than this', wholeNumberFrom(0))
    .option('-j, --jobs <count>', 'check on this many threads (default: 1, or 2 for a long run)', wholeNumberFrom(1))
    .option('--fix', 'apply the safe fixes')
    .option('--unsafe-fixes', 'also apply the fixes that guess intent or change what is rendered')
    .option('--diff', 'print the fixes as a patch, and change no file')
    .option('--no-gitignore', 'also check what .gitignore hides')
    .addHelpText('after', '\nExit status: 0 no error, 1 errors or too many warnings, 2 vkpass could not do its job.');
  withSourceOptions(check).action(async (paths: string[], options: CheckOptions) => {
    process.exitCode = await (await import('./check')).check(paths, options);
  });

  const graph = program
    .command('graph')
    .description("draw a file's render passes")
    .argument('<file>', 'a source file, or - for standard input')
    .addOption(
      new Option('-f, --format <format>', 'the kind of picture').choices(['svg', 'dot', 'mermaid']).default('svg'),
    );
  withSourceOptions(graph).action(async (file: string, options: GraphOptions) =>
    (await import('./graph')).graph(file, options),
  );

  const textOrJson = (): Option =>
    new Option('-f, --format <format>', 'how to print them').choices(['pretty', 'json']).default('pretty');
  program
    .command('rules')
    .description('list the rules that are checked')
    .addOption(textOrJson())
    .action(async (options) => (await import('./rules')).rules(options));
  program
    .command('explain')
    .description("show a rule with the specification's text")
    .argument('<code...>', 'a code, the number of a VUID, or a message of the validation layer')
    .addOption(textOrJson())
    .action(async (words: string[], options) => (await import('./rules')).explainCodes(words, options));

  program
    .command('lsp')
    .description('run the language server')
    .option('--stdio', 'talk over standard input and output, which is the default')
    .option('--clientProcessId <pid>', 'end when this process ends')
    .action(startServer);
  return program;
}

function withSourceOptions(command: Command): Command {
  return command
    .option('--profile <file[#name]>', 'a Vulkan profile that the code must run on; repeatable', collect)
    .option('-D, --define <name[=value]>', 'define a macro; repeatable', collectDefine)
    .option('-I, --include-folder <folder>', 'look for headers here too; repeatable', collect)
    .option('-p, --compile-commands <path>', 'a compile_commands.json, or its folder')
    .option('--config <file>', 'use this in place of the nearest vkpass.json')
    .option('--no-config', 'read no vkpass.json')
    .option('--stdin-filename <path>', 'the file that standard input stands for');
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function collectDefine(value: string, earlier?: string[]): string[] {
  if (!DEFINE_PATTERN.test(value)) throw new InvalidArgumentError('Write NAME or NAME=value.');
  return collect(value, earlier);
}

function wholeNumberFrom(lowest: number): (value: string) => number {
  return (value) => {
    if (!/^\d+$/.test(value) || Number(value) < lowest)
      throw new InvalidArgumentError(`Write a whole number, ${lowest} or more.`);
    return Number(value);
  };
}

function startServer(): void {
  // The protocol library reads its transport from the arguments.
  if (!process.argv.includes('--stdio')) process.argv.push('--stdio');
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the server is a bundle of its own
  require(`${__dirname}/server.js`);
}

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof Refusal) error.reasons.forEach(complain);
    else if (!(error instanceof CommanderError)) complain(`internal error: ${String(error)}`);
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.clean : EXIT.failed;
  });
