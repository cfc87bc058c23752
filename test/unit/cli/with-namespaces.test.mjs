import { expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';

const SCHEMA = 'xmlns:s="http://www.w3.org/2001/XMLSchema';
const inRoot = (xml) => `<!DOCTYPE r [<!ENTITY e "E">]><r xmlns="urn:d" xmlns:a="urn:a" xmlns:b="urn:b">${xml}</r>`;

test.each([
  ['<a:x/>', '<a:x xmlns:a="urn:a"/>'],
  ['<x><y b:k="1"/></x>', '<x xmlns="urn:d" xmlns:b="urn:b"><y b:k="1"/></x>'],
  ['<a:x xmlns:a="urn:own"/>', '<a:x xmlns:a="urn:own"/>'],
  ['<a:x>b:Client</a:x>', '<a:x xmlns:a="urn:a" xmlns:b="urn:b">b:Client</a:x>'],
  ['<a:x test="count(//b:*)"/>', '<a:x xmlns:a="urn:a" xmlns:b="urn:b" test="count(//b:*)"/>'],
  ['<a:x a:Ignorable="b c"/>', '<a:x xmlns:a="urn:a" xmlns:b="urn:b" a:Ignorable="b c"/>'],
  ['<a:x type="b"/>', '<a:x xmlns:a="urn:a" type="b"/>'],
  [`<s:element ${SCHEMA}" type="T"/>`, `<s:element xmlns="urn:d" ${SCHEMA}" type="T"/>`],
  [`<s:element ${SCHEMA}" type="b:T"/>`, `<s:element xmlns:b="urn:b" ${SCHEMA}" type="b:T"/>`],
  [`<a:x ${SCHEMA}-instance" s:type="T"/>`, `<a:x xmlns="urn:d" xmlns:a="urn:a" ${SCHEMA}-instance" s:type="T"/>`],
  ['<a:x>&e;</a:x>', expect.stringMatching(/^<a:x [^>]*xmlns:a="urn:a"[^>]*>E<\/a:x>$/)],
])('%s stands alone', (xml, expected) => {
  expect(runXen(['query', '--xml', '--with-namespaces', '/*/*'], inRoot(xml)).stdout.trimEnd()).toEqual(expected);
});

test('it needs --xml', () => {
  const { status, stderr } = runXen(['query', '--with-namespaces', '/*'], '<r/>');
  expect([status, stderr]).toEqual([2, 'xen: --with-namespaces needs --xml.\n']);
});
