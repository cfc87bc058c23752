// Save to Sheet: the lines that add a query to the end of a sheet.
import { pathFrom } from '../../files/sources';
import { RULE_KINDS, type SheetLinesParams } from '../../protocol';
import { errorInExpression } from '../../query/check-expression';
import { onOneLine } from '../../query/one-line';
import { oneLine } from '../../shared/text';
import { readSheet } from '../../sheets/syntax';
import { XenError } from '../../tree/xen-error';
import { pathOf } from '../documents';
import { requireOneOf, requireStrings } from '../params';
import { Server } from '../server';
import { folderOf, isInSource } from './sources';

/** A directive is added only where the sheet's last lines would give the query another meaning. */
export async function linesToAdd(server: Server, params: SheetLinesParams): Promise<string> {
  requireStrings(params, 'uri', 'source', 'expression');
  const { uri, source, rule, message, dialect = 'auto', namespaces = {} } = params;
  if (rule) requireOneOf(rule, 'rule', RULE_KINDS);
  const [folder, path] = [folderOf(server, uri), pathOf(source)];
  if (!folder || !path) throw new XenError('A sheet and its source must be files.');
  const error = errorInExpression(params);
  if (error) throw new XenError(error.message);

  const { lines, scopes } = readSheet(server.documents.open(uri)?.text ?? '');
  const scope = scopes.at(-1)!;
  const hasSource = scope.source && (await isInSource(path, folder, scope.source.text));
  const added = [
    ...(hasSource ? [] : [`source: ${pathFrom(folder, path)}`]),
    ...(scope.dialect === dialect ? [] : [`dialect: ${dialect}`]),
    ...Object.entries(namespaces)
      .filter(([prefix, name]) => scope.namespaces[prefix] !== name)
      .map(([prefix, name]) => `namespace: ${prefix} = ${name}`),
    ...(message?.trim() ? [`# ${oneLine(message)}`] : []),
    (rule ? `${rule}: ` : '') + onOneLine(params.expression, dialect === 'gpath'),
  ];
  // After an empty line, a comment at the sheet's end does not become the rule's message.
  const wantsGap = (rule || added.length > 1) && (lines.at(-1) || lines.at(-2))?.trim();
  return `${lines.at(-1) ? '\n' : ''}${wantsGap ? '\n' : ''}${added.join('\n')}\n`;
}
