// Saxon-HE judges everyday XQuery on real documents, and libxml2 puts both answers into canonical form.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';
import { folderWith } from '../../support/folders.mjs';

const COPY = `declare function local:copy($node as node()) as node()* {
  typeswitch ($node)
    case comment() return ()
    case element() return element { node-name($node) } { $node/@*, $node/node() ! local:copy(.) }
    default return $node
};`;

/** For each document, a prolog and the queries. */
const JOBS = {
  '/usr/share/khronos-api/gl.xml': [
    `${COPY} declare variable $commands := /registry/commands/command;
    declare function local:signature($c as element(command)) as xs:string {
      \`\`[\`{ $c/proto/name }\`(\`{ string-join($c/param/name, ', ') }\`)]\`\`
    };`,
    `for $f in //feature[@api = 'gl'] return <version n="{ $f/@number }">{
      for $r in $f/require/command return <call>{ local:signature($commands[proto/name = $r/@name][1]) }</call> }</version>`,
    `for $e in //extension group by $vendor := tokenize($e/@name, '_')[2] order by count($e) descending, $vendor
      return element { 'v-' || $vendor } { attribute count { count($e) }, $e[1]/@name }`,
    `for tumbling window $page in $commands start at $s when true() end at $e when $e - $s = 499
      count $n return <page n="{ $n }" from="{ $page[1]/proto/name }" size="{ count($page) }"/>`,
    `(//enums/enum)[position() mod 50 = 0] ! <n>{ try { xs:integer(@value) } catch err:FORG0001 { 'hex' } }</n>`,
    'local:copy(/registry/types)',
  ],
  '/usr/share/mime/packages/freedesktop.org.xml': [
    `declare namespace m = 'http://www.freedesktop.org/standards/shared-mime-info'; ${COPY} declare variable $types := //m:mime-type;
    declare function local:tree($type) {
      <type name="{ $type }">{ $types[m:sub-class-of/@type = $type] ! local:tree(@type) }</type>
    };`,
    `local:tree('text/plain')`,
    `<table xmlns="http://www.w3.org/1999/xhtml">{ for $t in $types[m:glob] order by $t/@type return
      <tr class="{ switch (substring-before($t/@type, '/')) case 'audio' case 'video' return 'media' default return 'other' }">
        <td>{ data($t/m:glob/@pattern) }</td>{ $t/m:comment[@xml:lang = ('ja', 'de')] }
      </tr> }</table>`,
    `let $rows := $types ! <row globs="{ count(m:glob) }">{ @type }</row>
      for $row in $rows where $row/@globs > 3 stable order by number($row/@globs) descending return $row`,
    `local:copy($types[@type = 'application/pdf'])`,
  ],
  'test/samples/pom.xml': [
    `declare default element namespace 'http://maven.apache.org/POM/4.0.0';`,
    '<dependencies>{ for $d in //dependency order by $d/artifactId return <dependency>{ $d/(groupId, artifactId) }</dependency> }</dependencies>',
  ],
  'test/samples/soap-response.xml': [
    `declare copy-namespaces no-preserve, inherit; ${COPY}`,
    '<body xmlns="urn:other">{ /*/*:Body/* }</body>',
    'local:copy(/*)',
  ],
};

test.each(Object.entries(JOBS))('%s', (file, [prolog, ...queries]) => {
  const { path } = folderWith({
    'all.xq': `${prolog} <all>{ ${queries.map((query) => `<answer>{ ${query} }</answer>`)} }</all>`,
  });
  const options = { encoding: 'utf8', maxBuffer: 2 ** 26 };
  const saxon = ['-cp', '/usr/share/java/Saxon-HE.jar', 'net.sf.saxon.Query', '-strip:none', `-s:${file}`];
  const expected = execFileSync('java', [...saxon, `-q:${path('all.xq')}`], options);
  const { stdout, stderr } = runXen(['query', '--xml', '--strict-namespaces', '--file', path('all.xq'), file]);
  const lines = (input) => execFileSync('xmllint', ['--c14n', '-'], { ...options, input }).split(/(?=<[^/])/);
  expect(stderr).toBe('');
  expect(expected).not.toMatch(/<answer\/>/);
  expect(lines(stdout)).toEqual(lines(expected));
});
