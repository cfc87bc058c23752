// Real documents from Debian's packages. In a query, each value takes the place of % once, so no result is reused.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

const FILES = {
  'kanjidic2.xml': ['kanjidic-xml', '/usr/share/edict/kanjidic2.xml.gz'],
  'gl.xml': ['khronos-api', '/usr/share/khronos-api/gl.xml'],
};

export function realDocument(name, folder) {
  const [debianPackage, path] = FILES[name];
  if (!existsSync(path)) throw new Error(`${path} is missing. Install Debian's package ${debianPackage}.`);
  if (!path.endsWith('.gz')) return path;
  if (!existsSync(join(folder, name))) writeFileSync(join(folder, name), gunzipSync(readFileSync(path)));
  return join(folder, name);
}

export const fill = ([template, ...values]) => values.map((value) => template.replaceAll('%', value));

const GRADES = [1, 2, 3, 4, 5];
const READINGS = ['ja_on', 'ja_kun', 'pinyin', 'korean_r', 'vietnam'];
const WORDS = ['river', 'stone', 'light', 'horse', 'rain'];

export const KANJIDIC_QUERIES = [
  ['count(//%)', 'meaning', 'reading', 'variant', 'nanori', 'rad_value'],
  ['count(//@%)', 'm_lang', 'r_type', 'var_type', 'm_vol', 'dr_type'],
  ['count(/kanjidic2/character/%/*)', 'misc', 'codepoint', 'radical', 'query_code', 'dic_number'],
  ['count(/*/character[misc/jlpt = %])', ...GRADES],
  ["count(//reading[@r_type = '%'])", ...READINGS],
  ["count(//character[.//meaning[starts-with(., '%')]])", ...WORDS],
  ["count(//text()[contains(., '%')])", ...WORDS],
  ["count(//*[local-name() = '%'])", 'grade', 'freq', 'jlpt', 'literal', 'misc'],
  ["count(//meaning[not(@m_lang)][normalize-space() = '%']/ancestor::character)", ...WORDS],
  ['sum(//freq[. < %00])', ...GRADES],
  ['count(//meaning[%])', ...GRADES],
  ['count(//rmgroup/meaning[last() - %]/preceding-sibling::reading[1])', ...GRADES],
  ['count(//character[count(.//reading) > %])', ...GRADES],
  ['count(//grade[. = %] | //jlpt[. = %] | //nanori)', ...GRADES],
  ['count(//misc[grade = %][stroke_count = /kanjidic2/character[1]/misc/stroke_count])', ...GRADES],
  ['count(/kanjidic2/character[%000]/following-sibling::character[1]//*)', ...GRADES],
];

export const GL_QUERIES = [
  ['count(//%)', 'command', 'enum', 'param'],
  ["count(//command[proto/name = '%']/param)", 'glClear', 'glBegin', 'glViewport'],
  ["count(//enum[starts-with(@name, '%')])", 'GL_TEXTURE', 'GL_COLOR', 'GL_MAX'],
  ['count(/registry/commands/command[count(param) > %])', 2, 4, 6],
];

export const XPATH31_QUERIES = [
  'distinct-values(//reading/@r_type)',
  "//character[matches(literal, '^山$')]/misc/freq",
  'avg(//freq)',
  "string-join(//character[misc/grade = 1]/literal, '')",
];

/** One question in XPath, as a Xen path and in GPath, with the values for %. */
export const TWINS = [
  [
    '/kanjidic2/character/misc/%',
    '.character.misc.%',
    'k.character.misc.%',
    ['grade', 'freq', 'jlpt', 'variant', 'rad_name'],
  ],
  [
    "//reading[@r_type = '%']",
    "//reading[@r_type='%']",
    "k.'**'.findAll { it.name() == 'reading' && it.@r_type == '%' }",
    READINGS,
  ],
  [
    "/*/character/misc[grade = '%']",
    ".character.misc[grade='%']",
    "k.character.misc.findAll { it.grade == '%' }",
    GRADES,
  ],
  [
    "/*/character[reading_meaning/rmgroup/meaning = '%']",
    undefined,
    "k.character.findAll { c -> c.reading_meaning.rmgroup.meaning.any { it == '%' } }",
    WORDS,
  ],
  [
    "/*/character[dic_number/dic_ref[@dr_type = '%']]",
    undefined,
    "k.character.findAll { c -> c.dic_number.dic_ref.find { it.@dr_type == '%' } }",
    ['heisig', 'gakken', 'henshall', 'moro', 'crowley'],
  ],
];

export const SAXON_QUERIES = [
  "count(//meaning[matches(., 'ing$')])",
  'count(distinct-values(//meaning ! lower-case(.)))',
  'max(for $c in //character return count($c//reading))',
  "string-join(for $g in //grade group by $k := xs:integer($g) order by $k return count($g), ' ')",
];

export const RESHAPING = `<list>{
  for $c in //character
  return <kanji text="{$c/literal}" strokes="{$c/misc/stroke_count[1]}">{$c//meaning[not(@m_lang)]}</kanji>
}</list>`;
