// `xen/insert` on a file in which ¦ marks the cursor, or « and » a selection.
import { applied, positionAt } from './text-edits.mjs';

const LANGUAGE_IDS = { groovy: 'groovy', java: 'java', python: 'python', csharp: 'csharp', ts: 'typescript' };

/** Gives the result, and the changed file as `file`. A cursor gets the XML in `text`. */
export async function insertInto(server, fixture, target, { name, languageId, ...params } = {}) {
  const source = fixture.replace(/[¦«»]/g, '');
  const start = fixture.search(/[¦«]/);
  const end = fixture[start] === '«' ? fixture.indexOf('»') - 1 : start;
  const range = { start: positionAt(source, start), end: positionAt(source, end) };
  const uri = server.open(source, {
    uri: name && `untitled:${name}`,
    languageId: languageId ?? LANGUAGE_IDS[target.split('-')[0]],
  });
  const text = start === end ? '<a>x</a>' : undefined;
  const result = await server.request('xen/insert', { uri, range, target, text, ...params });
  server.close(uri);
  return { ...result, file: applied(source, result.edits) };
}
