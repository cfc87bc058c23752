const range = (count) => Array.from({ length: count }, (_, at) => at);

/** Classes have to rebuild each of these exactly. */
export const EXACT = [
  '<login><user>ann</user><realm>a &amp;amp; "b" &lt;$${x}&gt;</realm></login>',
  '<a>1</a>',
  '<a/>',
  '<a xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><b xsi:nil="true"/></a>',
  '<order xmlns="urn:o" xmlns:c="urn:c" id="007" xml:lang="en"><c:paid>true</c:paid><line c:n="1"><qty>2</qty>' +
    '<price cur="EUR">19.90</price><due>2024-02-29</due></line><line c:n="2" gift="false"><qty>-3</qty><rate>0.0000001</rate>' +
    '<price cur="EUR">5</price><at>2024-03-01T10:00:00Z</at><seen>2024-03-01T10:00:00</seen><n>1</n><n>2</n></line></order>',
  '<times><a>2024-03-01T10:00:00.120Z</a><b>2024-03-01T10:00:00+00:00</b><c>2024-03-01T10:00:00.123456-05:30</c>' +
    '<d>2024-03-01T00:00:00.5</d><e>9007199254740993</e><f>12345678901234567890</f><g>0.12345678901234567890123456789012</g>' +
    '<h>2024-03-01T10:00:00.123Z</h><i>0001-01-01</i></times>',
  '<node id="r"><children><node id="a"><children><node id="b"/><node id="c"><children/></node></children></node></children></node>',
  '<expr><add><expr><n>1</n></expr><expr><neg><expr><n>2</n></expr></neg></expr></add></expr>',
  '<section><title>a</title><section><title>b</title><section><title>c</title></section></section><section/></section>',
  '<r class="a" name="b" first-name="c"><name>d</name><firstName>e</firstName><first_name>f</first_name><for>g</for>' +
    '<String><List>1</List><List>2</List></String><Document a="1"/><xml b="1"/><xml b="2"/><date>2024-01-01</date><r>1</r>' +
    '<toString>h</toString><read>i</read><cast><use>j</use><print>k</print></cast><properties><p>1</p><q>2</q></properties></r>',
  '<заказ><строка цена="1"><名前>a</名前></строка><строка цена="2"><名前>b</名前><Größe>3</Größe></строка><_1>x</_1><_>y</_>' +
    '<行><氏名 a="1"/></行><行/></заказ>',
  '<r><DefaultHandler a="1"/><StringWriter b="1"/><XmlWriter c="1"/><escapeText d="x"/><escapeText d="y"/><metaClass e="1"/>' +
    '<metaClass e="2"/><rate>1</rate><rate>1.5</rate><never>0001-01-01T00:00:00+01:00</never><i>-0.0</i><i>1.5</i></r>',
  '<s:Envelope xmlns:s="urn:s"><s:Header/><s:Body><get xmlns="urn:g"><billTo><a>1</a><b>x</b></billTo><shipTo><a>2</a><b>y</b></shipTo>' +
    '<plain xmlns=""><m:id xmlns:m="urn:m">3</m:id><id>4</id></plain></get></s:Body></s:Envelope>',
  '<r><p xmlns:x="urn:x"><who><x:a>1</x:a><b>2</b></who></p><q xmlns:x="urn:x" xmlns:y="urn:y"><who><x:a>3</x:a><b>4</b></who></q></r>',
  '<r><row><v> a\nb </v><w> </w><e/></row><row><v/><w>1</w></row><dependencies><dependency><g>a</g></dependency></dependencies></r>',
];

/** A function has to rebuild these exactly too. */
export const EXACT_AS_FUNCTION = [
  '<p>Dear <b>Ann</b>, and <b>Bob</b>!</p>',
  '<dict><key>a</key><true/><key>b</key><string>c</string><key>d</key><string>e</string></dict>',
];

/** Beyond what one record, or one method, can hold on the JVM. */
export const LARGE = [
  `<wide>${range(300)
    .map((at) => `<p${at}>${at}</p${at}>`)
    .join('')}</wide>`,
  `<rows>${range(700)
    .map((at) => `<row n="${at}"><v>${at}.5</v><w>x${at}</w></row>`)
    .join('')}</rows>`,
];
