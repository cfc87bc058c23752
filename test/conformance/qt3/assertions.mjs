// Decides whether an answer meets the assertion of a QT3 case.
import { isDeepStrictEqual } from 'node:util';
import { parseXmlDocument } from 'slimdom';
import { PASSED } from '../report.mjs';

const WRONG_CODE = 'wrong error code';
const WRONG_RESULT = 'wrong result';
const UNEXPECTED_ERROR = 'unexpected error';
/** From the best to the worst. `any-of` takes the best outcome of its operands, and `all-of` the worst. */
const OUTCOMES = [PASSED, WRONG_CODE, UNEXPECTED_ERROR, WRONG_RESULT];

const XMLNS = 'http://www.w3.org/2000/xmlns/';

/** A case may declare another default namespace for functions, or bind `fn` to its own. */
const FN = 'Q{http://www.w3.org/2005/xpath-functions}';

const isBoolean = (items, expected) =>
  items.length === 1 && items[0].kind === 'boolean' && items[0].value === `${expected}`;

const normalizeSpace = (text) =>
  text
    .split(/[ \t\r\n]+/)
    .filter(Boolean)
    .join(' ');

/** Reduces XML to plain data, in which quotes, references and the order of attributes make no difference. */
function comparable(xml, ignoresPrefixes) {
  const nameOf = (node) => `{${node.namespaceURI ?? ''}}${ignoresPrefixes ? node.localName : node.nodeName}`;
  function describe(node) {
    if (!node.attributes) return [node.nodeName, node.nodeValue];
    const attributes = node.attributes.filter(({ namespaceURI }) => namespaceURI !== XMLNS);
    return [nameOf(node), attributes.map((it) => `${nameOf(it)}=${it.value}`).sort(), node.childNodes.map(describe)];
  }
  const content = xml.replace(/^<\?xml\s.*?\?>/, '').trim();
  return describe(parseXmlDocument(`<fragment>${content}</fragment>`, { treatCDataAsText: true }).documentElement);
}

/** The suite writes these assertions in XPath, so the server evaluates them. */
const inXPath = (condition) => async (assertion, result) =>
  isBoolean(await result.evaluate(condition(assertion.text)), true);

const CHECKS = {
  'assert-true': (_, { items }) => isBoolean(items, true),
  'assert-false': (_, { items }) => isBoolean(items, false),
  'assert-empty': (_, { total }) => total === 0,
  'assert-count': async ({ text }, result) => (await result.evaluate(`${FN}count($result)`))[0].value === text.trim(),
  assert: inXPath((condition) => `${FN}boolean((${condition}))`),
  'assert-type': inXPath((type) => `$result instance of ${type}`),
  'assert-deep-eq': inXPath((expected) => `${FN}deep-equal($result, (${expected}))`),
  // Only deep-equal takes NaN as equal to itself, and only = casts an untyped result to the expected type.
  'assert-eq': inXPath(
    (expected) => `${FN}deep-equal($result, (${expected})) or (${FN}count($result) = 1 and $result = (${expected}))`,
  ),
  'assert-permutation': inXPath(
    (expected) => `
      let $expected := (${expected})
      return every $item in ($result, $expected)
        satisfies count($result[deep-equal(., $item)]) = count($expected[deep-equal(., $item)])`,
  ),
  async 'assert-string-value'(assertion, result) {
    const [{ value }] = await result.evaluate(`${FN}string-join($result ! ${FN}string(), ' ')`);
    const normalize = ['true', '1'].includes(assertion['normalize-space']) ? normalizeSpace : String;
    return normalize(value) === normalize(assertion.text);
  },
  async 'assert-xml'(assertion, result) {
    const [{ value }] = await result.evaluate(`${FN}serialize($result)`);
    const ignoresPrefixes = ['true', '1'].includes(assertion['ignore-prefixes']);
    return isDeepStrictEqual(comparable(value, ignoresPrefixes), comparable(assertion.text, ignoresPrefixes));
  },
};

/**
 * Gives the outcome of a case. `result` has either the query's `error` or its `items` and `total`, and
 * `evaluate(expression)` gives the items of an expression in which `$result` is the query's value.
 */
export async function judge(assertion, result) {
  const { kind, code, operands } = assertion;
  if (kind === 'any-of' || kind === 'all-of') {
    const ranks = [];
    for (const operand of operands) ranks.push(OUTCOMES.indexOf(await judge(operand, result)));
    return OUTCOMES[kind === 'any-of' ? Math.min(...ranks) : Math.max(...ranks)];
  }
  if (kind === 'error') {
    if (!result.error) return WRONG_RESULT;
    // A message has only the local part of a code such as Q{}USER9999.
    return code === '*' || result.error.message.includes(code.replace(/^Q\{.*\}/, '')) ? PASSED : WRONG_CODE;
  }
  if (result.error) return UNEXPECTED_ERROR;
  if (kind === 'not') {
    const outcome = await judge(operands[0], result);
    return { [PASSED]: WRONG_RESULT, [WRONG_RESULT]: PASSED }[outcome] ?? outcome;
  }
  if (!CHECKS[kind]) throw new Error(`The runner cannot check ${kind}.`);
  try {
    return (await CHECKS[kind](assertion, result)) ? PASSED : WRONG_RESULT;
  } catch (error) {
    if (!(error instanceof EvaluationError)) throw error;
    return UNEXPECTED_ERROR;
  }
}

/** `evaluate` throws this when the expression raises an error. Another operand of `any-of` may still hold. */
export class EvaluationError extends Error {}
