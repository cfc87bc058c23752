import { block, type Doc } from '../../../languages/writing/printer';
import { conditional, rowsBetween } from '../../../languages/writing/syntax';
import type { Coder, LeafCalls } from '../coder';
import { anyValue, type Attribute, isFragment, isIndentable, type Markup, type Named } from '../markup/model';
import { writeNested } from '../shapes/nested';
import type { Target } from '../target';

const CALLS: LeafCalls = { cdata: 'new XCData', comment: 'new XComment', instruction: 'new XProcessingInstruction' };

export const csharpLinq: Target = {
  lacks: ['printed fragment', 'new names'],
  // It writes the last declared prefix that is allowed in that place.
  losesPrefix: ({ place, prefix, inScope }) =>
    place !== 'declaration' && prefix !== inScope.findLast((each) => place === 'element' || each !== ''),
  write(markup, coder) {
    coder.use('System.Xml.Linq');
    const code = writeNested(markup, coder, {
      type: 'var',
      listType: 'object[]',
      element: (element) => ({ head: 'new XElement', name: nameOf(element, coder) }),
      attribute: (each) => attribute(each, coder),
      leaf(leaf) {
        if (leaf.kind !== 'doctype') return coder.leaf(CALLS, leaf);
        const ids = [leaf.name, leaf.publicId, leaf.systemId, leaf.subset];
        return coder.call('new XDocumentType', ...ids.map((id) => (id === undefined ? 'null' : coder.string(id))));
      },
      repeat({ list, row, count }, body) {
        coder.use('System.Linq');
        return [`${list || `Enumerable.Range(0, ${count})`}.Select(${row} => `, body, ')'];
      },
      when: (condition, argument) => conditional(condition, argument, 'null'),
      list: (nodes) => rowsBetween(['new object[]', '\n', '{'], nodes, '}'),
      document: () => 'new XDocument',
    });
    const isElement = markup.nodes.length === 1 && markup.nodes[0].kind === 'element';
    return {
      ...code,
      type: isElement ? 'XElement' : isFragment(markup.nodes) ? 'object[]' : 'XDocument',
      serialise() {
        const write = '.ToString(SaveOptions.DisableFormatting)';
        const warning = anyValue(markup, /\r/, /(?!)/) ? 'ToString loses the carriage returns in text.' : undefined;
        if (!markup.isWrapped) return { text: code.variable + write, warning };
        coder.use('System.Linq');
        const node = coder.own('node');
        return { text: `string.Concat(${code.variable}.Nodes().Select(${node} => ${node}${write}))`, warning };
      },
      print: () => print(markup, coder),
    };
  },
};

function nameOf({ prefix, local, uri }: Named, coder: Coder): Doc {
  if (uri === '') return coder.string(local);
  const namespace = prefix === 'xml' ? 'XNamespace.Xml' : namespaceFor(prefix, uri, coder);
  return [`${namespace} + `, coder.string(local)];
}

function attribute(each: Attribute, coder: Coder): Doc {
  const { declares, value } = each;
  if (declares === undefined) return ['new XAttribute(', nameOf(each, coder), ', ', coder.value(value), ')'];
  const name = declares ? ['XNamespace.Xmlns + ', coder.string(declares)] : '"xmlns"';
  return ['new XAttribute(', name, ', ', value === '' ? '""' : namespaceFor(declares, value as string, coder), ')'];
}

function namespaceFor(prefix: string, uri: string, coder: Coder): string {
  return coder.constant(uri, prefix || 'ns', 'XNamespace', coder.string(uri));
}

/** Through an XmlWriter, since `ToString` loses carriage returns. */
function print(markup: Markup, coder: Coder): Doc[] {
  for (const name of ['System', 'System.Text', 'System.Xml']) coder.use(name);
  const settings = [
    markup.isWrapped ? 'ConformanceLevel = ConformanceLevel.Fragment' : 'OmitXmlDeclaration = true',
    'NewLineHandling = NewLineHandling.Entitize',
    ...(isIndentable(markup) ? ['Indent = true'] : []),
  ];
  return [
    ['var settings = ', rowsBetween(['new XmlWriterSettings', '\n', '{'], settings, '};')],
    'Console.OutputEncoding = new UTF8Encoding(false);',
    ...(markup.before ? [coder.statement(coder.call('Console.Write', coder.string(markup.before)))] : []),
    block('using (var writer = XmlWriter.Create(Console.Out, settings))', [
      markup.isWrapped ? 'foreach (var node in xml.Nodes()) node.WriteTo(writer);' : 'xml.WriteTo(writer);',
    ]),
    'Console.WriteLine();',
  ];
}
