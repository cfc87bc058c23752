// Groovy itself lists the methods that could take a builder's call, and each must still work as an element's name.
import { expect, test } from 'vitest';
import { convert } from '../../../../server/src/codegen/builders/convert';
import { groovy as language } from '../../../../server/src/languages/groovy';
import { parse } from '../../../../server/src/tree/parse';
import { canonical, GROOVIES } from './runners';

const LIST_METHODS = `
  def classes = [Object, Script, Closure, groovy.xml.MarkupBuilder, groovy.xml.StreamingMarkupBuilder, NodeBuilder]
  // Macros are listed as methods of their context.
  try { classes << Class.forName('org.codehaus.groovy.macro.runtime.MacroContext') } catch (ClassNotFoundException before25) {}
  print classes.collectMany { (it.metaClass.methods + it.metaClass.metaMethods + it.declaredMethods.toList())*.name }.join(' ')`;

test.each(Object.entries(GROOVIES))('any method or keyword of Groovy %s can name an element', async (_version, run) => {
  const [listed] = await run([LIST_METHODS]);
  const methods = listed.split(' ').filter((name) => /^\w+$/.test(name));
  expect(methods).toContain('println');
  const names = new Set([...methods, ...language.keywords, ...language.reserved, 'record', 'sealed', 'permits']);
  const shapes = (name) => `<${name}/><${name}>t</${name}><${name} ${name}="1"/><${name}><x/></${name}>`;
  const xml = `<r>${[...names].map(shapes).join('')}</r>`;
  const programs = ['groovy-markup', 'groovy-streaming', 'groovy-node'].map(
    (target) => convert(parse(xml), { target, form: 'program' }).code,
  );
  const [wanted, ...built] = (await canonical([xml, ...(await run(programs))])).map((text) => text.split(/(?=<)/));
  for (const each of built) expect.soft(each).toEqual(wanted);
});
