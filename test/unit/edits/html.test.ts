import { expect, test } from 'vitest';
import { edited } from '../../support/fixtures';

const set = (value) => ({ kind: 'setValue', value });
const attribute = (name, value) => ({ kind: 'setAttribute', name, value });
const append = (xml) => ({ kind: 'append', xml });
const REMOVE = { kind: 'remove' };
const LIST = '<ul>\n  <li>a\n  <li>b\n</ul>';
const edit = (page, path, operation) => edited(page, path, operation, { html: true });

test.each([
  ['<UL><li id=a>a<li>b</UL>', '//li', attribute('ID', 'x y'), '<UL><li id="x y">a<li ID="x y">b</UL>'],
  ["<input required a='>' a='>'>", '//@required', set('r'), "<input required=\"r\" a='>' a='>'>"],
  ["<p a=1 a='>'>x", '//p', set('<'), "<p a=1 a='>'>&lt;"],
  ['<ul><li>a<li>b</ul>', '//li[1]', REMOVE, '<ul><li>b</ul>'],
  ['<input a b=1 c>', '//@b', REMOVE, '<input a c>'],
  ['<B>a</b>', '//b', { kind: 'rename', name: 'strong' }, '<strong>a</strong>'],
  ['<img src=x a="1"/>', '//@a', REMOVE, '<img src=x />'],
  ['<a href=x title="t"class=c>', '//@title', REMOVE, '<a href=x class=c>'],
  ['<a title="t"class=c>', '//@title', set('u'), '<a title="u"class=c>'],
  ['<a href=>', '//a', attribute('b', '1'), '<a href="" b="1">'],
  ['<a href=>', '//@href', set('1'), '<a href="1">'],
  ['<p>a\n<p>b', '//p[1]', { kind: 'rename', name: 'div' }, '<div>a</div>\n<p>b'],
  ['<body><p>a</body>', '//body', append('<script src=a></script>'), '<body><p>a</p><script src=a></script></body>'],
  [LIST, '//ul', append('<li>c</li>'), '<ul>\n  <li>a\n  <li>b\n  <li>c</li>\n</ul>'],
  [LIST, '//li[1]', { kind: 'insertAfter', xml: '<!--c-->' }, '<ul>\n  <li>a</li>\n  <!--c-->\n  <li>b\n</ul>'],
  [LIST, '//li[1]', { kind: 'replace', xml: '<li>c</li>' }, '<ul>\n  <li>c</li>\n  <li>b\n</ul>'],
  ['<p>a<div>b</div>c', '//div', REMOVE, '<p>a</p>c'],
  [LIST, '//li[2]', REMOVE, '<ul>\n  <li>a\n</ul>'],
  ['<head></head>', '//head/script', { ...set('a<b'), ensure: true }, '<head><script>a<b</script></head>'],
  ['<script>a</script>', '//script', set('a < b && c'), '<script>a < b && c</script>'],
  ['<pre>a</pre>', '//pre', set('\nb'), '<pre>\n\nb</pre>'],
  ['<div></div>', '//div', append('<span/><br/>'), '<div><span></span><br/></div>'],
  ['<div></div>', '//div', append('a<br>b'), '<div>a<br>b</div>'],
  ['<ul></ul>', '//ul', { kind: 'create', path: 'li[2]' }, '<ul><li></li><li></li></ul>'],
  ['<svg><g/></svg>', "//*[name()='g']", append('<a/>'), '<svg><g><a></a></g></svg>'],
  [
    '<table><tr><td>a</table>',
    '//tr',
    { kind: 'insertAfter', xml: '<tr><td>b</td></tr>' },
    '<table><tr><td>a<tr><td>b</td></tr></table>',
  ],
  [
    '<body>\n  <p>a</p>\n</body>\n</html>\n',
    '//body',
    append('<hr/>'),
    '<body>\n  <p>a</p>\n  <hr/>\n</body>\n</html>\n',
  ],
  [
    '<head></head>',
    "//head/meta[@name='a']/@content",
    { ...set('1'), ensure: true },
    '<head><meta name="a" content="1"/></head>',
  ],
])('in %j, %s takes %j', (page, path, operation, expected) => {
  expect(edit(page, path, operation)).toBe(expected);
});

test.each([
  ['<table><tr><td>a</table>', '//tbody', attribute('a', '1'), 'implies it'],
  ['<p><b>a<p>b', '//p[2]/b', REMOVE, 'implies it'],
  ['<br>', '//br', set('a'), 'holds nothing'],
  ['<script></script>', '//script', set('</SCRIPT>'), 'cannot hold'],
  ['<p>a</p>', '//p', append('<div>b</div>'), 'nested'],
  ['<a href=x class=y>t</a>', '//@class', { kind: 'rename', name: 'HREF' }, 'two attributes'],
  ['<table><tr><td>a</td></tr></table>', '//tr', set('x'), 'nested'],
  ['<table><tr><td>a</td></tr></table>', '//tr', append('x'), 'nested'],
  ['<p>a</p>', '//p', append('<b>x</b><div>y</div>'), 'nested'],
  ['<p><!--c-->', '//comment()', set('>x'), 'cannot start'],
  ['<b>a<p>b</b>c</p>', '/html/body/b', REMOVE, 'nested'],
  ['<table><tr><td>a</td></tr></table>', '//table', append('<p>b</p>'), 'nested'],
  ['<div></div><p>a</p>', '//div', append('<!--'), 'nested'],
])('in %j, %s refuses %j', (page, path, operation, reason) => {
  expect(() => edit(page, path, operation)).toThrow(reason);
});
