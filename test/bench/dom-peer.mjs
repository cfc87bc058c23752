// Times a JavaScript engine, in the same way and with the same output as libxml2.py.
import { readFileSync } from 'node:fs';
import { DOMParser } from '@xmldom/xmldom';
import fontoxpath from 'fontoxpath';
import { parseXmlDocument } from 'slimdom';
import xpath from 'xpath';
import { timed } from './measure.mjs';

const PEERS = {
  xmldom: { parse: (text) => new DOMParser().parseFromString(text, 'text/xml'), run: xpath.select },
  slimdom: {
    parse: parseXmlDocument,
    run: (expression, document) => fontoxpath.evaluateXPathToNumber(expression, document),
  },
};

const [file, name] = process.argv.slice(2);
const { parse, run } = PEERS[name];
const before = process.memoryUsage.rss();
const { ms, answer: document } = await timed(() => parse(readFileSync(file, 'utf8').replace(/^\ufeff/, '')));
const memory = (process.memoryUsage.rss() - before) / 2 ** 20;
const queries = [];
for (const expression of JSON.parse(readFileSync(0, 'utf8')))
  queries.push(await timed(() => run(expression, document)));
console.log(JSON.stringify({ ms, memory, queries }));
