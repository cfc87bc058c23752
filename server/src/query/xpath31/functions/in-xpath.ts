// Functions written in XPath, because their arguments would lose their types on the way to TypeScript and back.
import { formatCount } from '../../../protocol';

export const INTERNAL_NAMESPACE = 'urn:xen';
const MAX_RANGE = 5_000_000;
const CODEPOINT_COLLATION = 'http://www.w3.org/2005/xpath-functions/collation/codepoint';

/** The name of a function in host.ts. */
export const internal = (name: string): string => `Q{${INTERNAL_NAMESPACE}}${name}`;

/** In these texts, `x:name` is a function in host.ts. */
const expand = (text: string): string =>
  `(${text.replace(/\bx:([\w-]+)/g, (_, name) => internal(name)).replace(/\s+/g, ' ')})`;

const JSON_OF = `function($json, $items) {
  if (empty($items)) then 'null'
  else if (count($items) gt 1) then '[' || string-join($items ! $json($json, .), ',') || ']'
  else if ($items instance of map(*)) then
    '{' || string-join(map:for-each($items, function($key, $value) {
      x:quote(string($key)) || ':' || $json($json, $value) }), ',') || '}'
  else if ($items instance of array(*)) then
    '[' || string-join((1 to array:size($items)) ! $json($json, $items(.)), ',') || ']'
  else if (not($items instance of node() or $items instance of xs:anyAtomicType)) then x:fail('A function cannot be shown. Call it.')
  else if ($items instance of xs:boolean or $items instance of xs:numeric and not(string($items) = ('NaN', 'INF', '-INF')))
    then string($items)
  else x:quote(string($items))
}`;

export const HELPERS = {
  range: expand(`function($from as xs:integer?, $to as xs:integer?) {
    if ($to - $from ge ${MAX_RANGE}) then x:fail('The range exceeds the limit of ${formatCount(MAX_RANGE)} members.')
    else $from to $to }`),
  stepResult: expand(`function($items) {
    if ($items instance of node()*) then x:sorted(array {$items})
    else if ($items[. instance of node()]) then x:fail('XPTY0018: The last step of a path gives both nodes and values.')
    else $items }`),
  /** Of the context item: a node as it is, and anything else as the first letter of its kind and then its text. */
  result: expand(`if (. instance of node()) then .
    else if (. instance of xs:numeric) then concat('n', .)
    else if (. instance of xs:boolean) then concat('b', .)
    else if (. instance of xs:anyAtomicType) then concat('s', .)
    else let $json := ${JSON_OF} return concat(if (. instance of map(*)) then 'm' else 'a', $json($json, .))`),
};

const codepoints = (body: string): string =>
  `if ($collation != '${CODEPOINT_COLLATION}') then x:fail('FOCH0002: Only the code point collation is supported.') else ${body}`;
const sortKey = (item: string): string => `array { data($key(${item})) ! (
  if (. instance of xs:dayTimeDuration) then . div xs:dayTimeDuration('PT1S')
  else if (. instance of xs:yearMonthDuration) then . div xs:yearMonthDuration('P1M') else .) }`;
const formatting = (type: string): string[] => [
  `$value as xs:${type}?`,
  '$picture',
  '$language := ()',
  '$calendar := ()',
  '$place := ()',
  `if (exists(($calendar, $place)) or not(starts-with(($language, 'en')[1], 'en')))
   then x:fail('FOFD1340: Only English is supported, with no calendar or place.')
   else x:format-date($value ! string(.), $picture)`,
];
const FLAGS = "$flags := ''";
const KEY = '$key := function($item) { $item }';

/** By name: the parameters, with `:=` before a default, and then the body. */
const DEFINITIONS: Record<string, string[]> = {
  matches: ['$text', '$pattern', FLAGS, 'x:matches'],
  replace: ['$text', '$pattern', '$replacement', FLAGS, 'x:replace'],
  'analyze-string': ['$text', '$pattern', FLAGS, 'x:analyze-string'],
  tokenize: [
    '$text',
    '$pattern := ()',
    FLAGS,
    `if (empty($pattern)) then x:tokenize(normalize-space($text), ' ', '') else x:tokenize($text, $pattern, $flags)`,
  ],
  'contains-token': [
    '$texts as xs:string*',
    '$token',
    "normalize-space($token) = $texts ! x:tokenize(normalize-space(.), ' ', '')",
  ],
  'normalize-unicode': ['$text', "$form := 'NFC'", 'x:normalize-unicode'],
  'escape-html-uri': ['$uri', 'x:escape-html-uri'],
  'resolve-uri': ['$relative', '$base', 'x:resolve-uri($relative, $base) ! xs:anyURI(.)'],
  'format-number': ['$value', '$picture', 'x:format-number'],
  'format-date': formatting('date'),
  'format-time': formatting('time'),
  'format-dateTime': formatting('dateTime'),
  sort: [
    '$items',
    '$collation := ()',
    KEY,
    codepoints(`let $all := array {$items} return x:sort-order(array { $items ! ${sortKey('.')} }) ! $all(.)`),
  ],
  'array:sort': [
    '$all as array(*)',
    '$collation := ()',
    KEY,
    codepoints(`array:join(x:sort-order(array { (1 to array:size($all)) ! ${sortKey('$all(.)')} }) ! [$all(.)])`),
  ],
  'distinct-values': [
    '$items',
    '$collation := ()',
    codepoints(`let $values := data($items) return
    if ($values instance of xs:untypedAtomic* or $values instance of xs:string* or $values instance of xs:numeric*)
    then let $all := array {$values} return x:first-positions($all) ! $all(.) else distinct-values($values)`),
  ],
  'for-each-pair': ['$first', '$second', '$action', 'array:for-each-pair(array {$first}, array {$second}, $action)?*'],
  id: ['$ids', '$node := .', 'x:id'],
  'element-with-id': ['$ids', '$node := .', 'x:id'],
  path: ['$node := .', 'x:path'],
  innermost: ['$nodes as node()*', 'x:innermost(array {$nodes})'],
  outermost: ['$nodes as node()*', 'x:outermost(array {$nodes})'],
  'in-scope-prefixes': ['$element', 'x:in-scope-prefixes'],
  'namespace-uri-for-prefix': ['$prefix', '$element', 'x:namespace-uri-for-prefix($prefix, $element) ! xs:anyURI(.)'],
  'resolve-QName': [
    '$name as xs:string?',
    '$element',
    "$name ! QName(x:namespace-uri-for-prefix(substring-before(., ':'), $element), .)",
  ],
  'parse-xml': ['$xml', 'x:parse-xml'],
  serialize: [
    '$items',
    `let $all := array { array:flatten($items) } return string-join((1 to array:size($all)) ! (
    if ($all(.) instance of node()) then x:serialize($all(.))
    else (if (. gt 1 and not($all(. - 1) instance of node())) then ' ' else '') || $all(.)))`,
  ],
  'default-collation': [`'${CODEPOINT_COLLATION}'`],
};

export interface Definition {
  parameters: { declaration: string; name: string; fallback?: string }[];
  body: string;
}

/** A body that is only a name passes the arguments on. */
export const DEFINED_FUNCTIONS = new Map(
  Object.entries(DEFINITIONS).map(([name, parts]): [string, Definition] => {
    const parameters = parts.slice(0, -1).map((parameter) => {
      const [declaration, fallback] = parameter.split(' := ');
      return { declaration, name: declaration.split(' ')[0], fallback };
    });
    const body = parts.at(-1)!;
    return [
      name,
      { parameters, body: /^x:[\w-]+$/.test(body) ? `${body}(${parameters.map((it) => it.name).join(', ')})` : body },
    ];
  }),
);

/** An expression for the function with its first `arity` parameters. Defaults are taken where it stands. */
export function inlineFunction({ parameters, body }: Definition, arity: number): string {
  const defaults = parameters.slice(arity).map(({ name, fallback }) => `let ${name} := ${fallback} return `);
  const declarations = parameters.slice(0, arity).map(({ declaration }) => declaration);
  return expand(`${defaults.join('')}function(${declarations.join(', ')}) { ${body} }`);
}
