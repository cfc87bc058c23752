import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { describe, expect, test } from 'vitest';
import manifest from '../../../package.json';

const wasm = readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm'));
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  async loadGrammar(scope) {
    const { path } = manifest.contributes.grammars.find(({ scopeName }) => scopeName === scope);
    return JSON.parse(readFileSync(path, 'utf8'));
  },
});

const SHORT_NAMES = {
  'entity.name.tag': 'tag',
  'entity.other.attribute-name': 'attr',
  'entity.name.function': 'fn',
  'string.regexp': 'regex',
  string: 'str',
  'constant.numeric': 'num',
  'keyword.control': 'word',
  'support.type.axis': 'axis',
  variable: 'var',
  comment: 'comment',
};

/** The text with each coloured token as ‹kind token›. */
async function colour(scope, text) {
  const grammar = await registry.loadGrammar(scope);
  let state = textmate.INITIAL;
  const lines = text.split('\n').map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => {
      const kind = Object.keys(SHORT_NAMES).find((name) => scopes.at(-1).startsWith(name));
      const token = line.slice(startIndex, endIndex);
      return kind ? `‹${SHORT_NAMES[kind]} ${token}›` : token;
    });
  });
  return lines.map((tokens) => tokens.join('')).join('\n');
}

const check = (scope) => async (marked) => expect(await colour(scope, marked.replace(/‹\w+ |›/g, ''))).toBe(marked);

describe('paths', () => {
  test.each([
    '/‹tag r›/‹tag a›[‹num 2›]/‹attr @k›',
    "//‹tag soap:Body›/‹tag *›[‹fn local-name›()=‹str 'a/b'›]/‹attr @xml:lang›",
    ".‹tag properties›.‹tag 'maven.compiler.source'›",
    "‹tag r›.‹tag a›[-‹num 1›].‹attr @'x-y'›",
    '‹axis following-sibling::›‹tag p:*›[‹attr @a› ‹word and› ‹tag b› ‹word div› ‹num 1.5›]',
    '/‹tag div›/‹tag or›/‹tag it›/‹tag h1›/‹tag 漢字›',
    "‹tag a›[.=‹str 'C:\\'›]/‹tag b›",
    "‹tag r›.‹fn find› { ‹var it›.‹attr @a› == ‹str 'it\\'s'› && ‹var it› =~ ‹regex /a\\/b/› }",
    '‹word for› ‹var $b› ‹word in› //‹tag b› ‹word return› ‹fn map:size›(‹var $b›) ‹comment (: why :)›',
    '‹tag a›[‹attr @b›=‹str "unfinished›',
  ])('%s', check('source.xen-path'));
});

describe('sheets', () => {
  test.each([
    "‹comment # it's a note›\n‹word source:› ‹str data/**/*.xml›\n//‹tag source:x›[.=‹str '#1'›]",
    "‹tag a›[‹attr @b›=‹str 'open›\n‹fn count›(//‹tag c›)",
  ])('%s', check('source.xen-sheet'));
});
