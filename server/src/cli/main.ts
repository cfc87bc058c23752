#!/usr/bin/env node
// The `xen` command. Each subcommand's code but `query`'s is loaded only when it runs.
import { Argument, Command, CommanderError, Option } from 'commander';
import { version } from '../../../package.json';
import { requireEncoding } from '../files/decode';
import { FORMATS } from '../output/formats';
import { DIALECTS, PATH_STYLES, TARGETS, TEST_TARGETS } from '../protocol';
import { XenError } from '../tree/errors';
import { addOperationFlags, collectColumn, collectList, collectPairs, readDelimiter } from './flags';
import { readQueryFile } from './inputs';
import { flush, print, report, Status } from './output';
import { query } from './query';

const FILES = 'files, folders, ZIP archives or quoted globs; none, or -, is standard input';
const QUIET = 'print nothing but errors';
const IN_PLACE = 'change the files, rather than print the result';
const RECOVER = 'answer from XML that is not well-formed, from a log, or from several documents in a file';
const CONVERT_TARGETS = ['json', 'xml', ...TARGETS.map(({ id }) => id)];
const FOUND = '0 found, 1 nothing found';
const EXIT_STATUSES: Record<string, string> = {
  format: '0 done, 1 --check found a file that would change',
  diff: '0 no difference, 1 differences',
  check: '0 no violation, 1 violations',
};
const OUTPUT_FLAGS = [
  ...Object.entries(FORMATS).flatMap(([flag, { help }]) => (help ? [[flag, help]] : [])),
  ['count', 'print the number of matches'],
];

const program = new Command('xen')
  .description('Query, summarise, compare, check, edit, format and convert XML, with XPath, GPath or Xen paths.')
  .version(version)
  // Otherwise `--set -Verbose` would be read as the program's own -V.
  .enablePositionalOptions()
  .addHelpText('afterAll', ({ command }) => `\nExit status: ${EXIT_STATUSES[command.name()] ?? FOUND}, 2 error.`)
  .configureOutput({ writeOut: print, writeErr: (text) => report(text.trimEnd()) })
  .exitOverride();

function subcommand(name: string, description: string): Command {
  return program.command(name).description(description);
}

function withNamespaceOptions(command: Command): Command {
  const help = "bind a prefix; repeatable. The document's own prefixes need none";
  return command
    .option('--ns <prefix=uri>', help, collectPairs('--ns takes prefix=uri'))
    .option('--strict-namespaces', 'a name without a prefix matches only elements in no namespace')
    .hook('preAction', () => void command.setOptionValue('namespaces', command.opts().ns));
}

function withSearchOptions(command: Command): Command {
  return withNamespaceOptions(command)
    .addOption(new Option('--dialect <name>', 'the query language').choices(['auto', ...DIALECTS]).default('auto'))
    .option('--var <name=value>', 'give $name a text as its value; repeatable', collectPairs('--var takes name=value'));
}

function setStatus(status: Status): void {
  process.exitCode = status;
}

const queryCommand = subcommand('query', 'print the values that an expression finds, one a line')
  .usage('[options] <expression> [files...]')
  .argument('[expression]', 'such as //book/@id, .book[0].title or r.book.size()')
  .argument('[files...]', FILES)
  .option('--file <query-file>', 'read the expression from this file; all arguments are then inputs');
for (const [flag, help] of OUTPUT_FLAGS) {
  const others = [...OUTPUT_FLAGS.map(([other]) => other), 'filesWithMatches'].filter((other) => other !== flag);
  queryCommand.addOption(new Option(`--${flag}`, help).conflicts(others));
}
withSearchOptions(queryCommand)
  .addOption(new Option('--style <name>', 'with --paths or --json: the kind of path').choices(PATH_STYLES))
  .option('--with-namespaces', 'with --xml: declare the namespaces that a match inherits, so that it stands alone')
  .option('--column <name=expression>', 'with --csv: a column, from each match; repeatable', collectColumn)
  .option('--delimiter <character>', 'with --csv: what parts the cells, such as ; or tab', readDelimiter)
  .option('--bom', 'with --csv: start with a byte-order mark, for Excel')
  .option('--together', 'ask all files at once, as one document with all their roots: one total for a folder')
  .option('-l, --files-with-matches', 'print only the names of the files with a match')
  .option('-n, --line-number', 'start each line with file:line:column')
  .option('-H, --with-filename', 'start each line with its file, even for one file')
  .option('--no-filename', 'never start a line with its file')
  .option('--raw', 'keep the line breaks in a value, rather than write them as \\n')
  .option('-0, --null', 'like --raw, and end each value with a NUL')
  .option('-q, --quiet', QUIET)
  .option('--exit-status', 'count false as no match, for the exit status, -l and --count')
  .option('--recover', RECOVER, false)
  .action(async (_expression, _files, options) => {
    const { args } = queryCommand;
    if (options.file === undefined && args.length === 0)
      queryCommand.error("error: missing required argument 'expression'");
    const [expression, ...files] = options.file === undefined ? args : [readQueryFile(options.file), ...args];
    setStatus(await query(expression, files, options));
  });

withNamespaceOptions(subcommand('path', 'print the path of the node at a place'))
  .argument('<file:line:column>', 'counted from 1; line:column alone reads standard input')
  .addOption(new Option('--style <name>', 'the kind of path').choices([...PATH_STYLES, 'all']).default('xpath'))
  .option('--recover', RECOVER, false)
  .action(async (place, options) => setStatus((await import('./path')).path(place, options)));

withNamespaceOptions(subcommand('summary', 'print each distinct path, with its count, type and commonest values'))
  .argument('[files...]', FILES)
  .option('--json', 'print one JSON array, with a row for each path')
  .option('--recover', RECOVER, false)
  .action(async (files, options) => setStatus(await (await import('./summary')).summarizeFiles(files, options)));

const convertCommand = subcommand('convert', 'print code that builds the XML, or the XML as JSON, or JSON as XML')
  .addArgument(new Argument('<target>', 'json, xml, or a library').choices(CONVERT_TARGETS))
  .argument('[files...]', 'none, or -, is standard input; only --classes takes several')
  .option('--function <name>', 'a function of this name that takes the values as data')
  .option('--classes', 'types, and functions that build XML from them and read it into them')
  .option('--program', 'a whole program that prints the XML')
  .addOption(new Option('--loops', 'fold like siblings into data and a loop').conflicts(['function', 'classes']))
  .option('--select <expression>', 'convert only the nodes that it finds')
  .option('--array <name>', 'with json: this element is a list even if it never repeats; repeatable', collectList)
  .option('--recover', `with json: ${RECOVER}`)
  .option('--root <name>', 'with xml: put the JSON inside a root element of this name');
withSearchOptions(convertCommand).action(async (target, files, options) =>
  setStatus(await (await import('./convert')).convertFiles(target, files, options)),
);

const editCommand = subcommand('edit', 'change what an expression finds, and nothing else')
  .argument('<expression>', 'the nodes to change')
  .argument('[files...]', FILES)
  .option('-i, --in-place', IN_PLACE);
const chosenOperation = addOperationFlags(withSearchOptions(editCommand));
editCommand.action(async (expression, files, options) =>
  setStatus(await (await import('./rewrite')).edit(expression, files, { ...options, operation: chosenOperation() })),
);

subcommand('format', 'indent XML, or take its indentation out, and keep the white space that is text')
  .argument('[files...]', FILES)
  .option('--indent <n|tab>', 'the spaces for each level, or a tab', '2')
  .option('--width <columns>', 'give each attribute of a longer start tag a line of its own')
  .addOption(new Option('--minify', 'remove the layout').conflicts(['indent', 'width']))
  .addOption(new Option('--recover', 'indent XML that is broken or cut off').conflicts('minify'))
  .option('-i, --in-place', IN_PLACE)
  .addOption(new Option('--check', 'print the files that would change').conflicts('inPlace'))
  .action(async (files, options) => setStatus(await (await import('./rewrite')).format(files, options)));

withNamespaceOptions(subcommand('diff', 'print how two documents differ in what they say'))
  .argument('<left>', 'the older file; - is standard input')
  .argument('<right>', 'the newer file')
  .option('--ignore-order', 'let siblings come in any order')
  .option('--ignore <expression>', 'leave out what it selects; repeatable', collectList)
  .option('--key <name=expression>', 'pair elements by this; repeatable', collectPairs('--key takes name=expression'))
  .option('--comments', 'compare comments too')
  .option('--json', 'print one JSON array, with each difference')
  .option('-q, --quiet', QUIET)
  .action(async (left, right, options) => setStatus((await import('./diff')).diff([left, right], options)));

subcommand('check', 'print the violations of the rules in query sheets')
  .argument('<sheets...>', '.xenq files with forbid: and assert: lines')
  .addOption(new Option('--format <name>', 'the kind of report').choices(['text', 'junit', 'sarif']).default('text'))
  .option('-q, --quiet', QUIET)
  .action(async (sheets, options) => setStatus(await (await import('./check')).check(sheets, options)));

const assertionsCommand = subcommand('assertions', 'print a test of the values in the XML')
  .addArgument(new Argument('<target>', 'the kind of test').choices(TEST_TARGETS))
  .argument('[file]', 'none, or -, is standard input')
  .option('--select <expression>', 'test only the nodes that it finds');
withSearchOptions(assertionsCommand).action(async (target, file, options) =>
  setStatus((await import('./convert')).printAssertions(target, file, options)),
);

for (const command of program.commands) {
  command
    .option('--encoding <name>', 'read the input in this encoding, whatever it declares', requireEncoding)
    .option('--html', 'read the input as HTML, and search folders for .html and .htm')
    .version(version);
}

program.parseAsync().then(flush, (error: unknown) => {
  if (error instanceof CommanderError) flush();
  else report(`xen: ${error instanceof XenError ? error.message : ((error as Error).stack ?? error)}`);
  setStatus(error instanceof CommanderError && error.exitCode === 0 ? Status.Found : Status.Error);
});
