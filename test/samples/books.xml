<?xml version="1.0" encoding="UTF-8"?>
<!--
  Point at a tag for its path; select XML for builder code.
  Run "Xen: Query Path" from the palette and try:
    //book[price < 10]/title
    .book[0].author
    library.book.findAll { it.@lang == 'en' }*.title
    distinct-values(//@lang)
-->
<library name="Town Library">
  <book id="b1" lang="en" year="1818">
    <title>Frankenstein</title>
    <author>Mary Shelley</author>
    <price currency="EUR">7.50</price>
  </book>
  <book id="b2" lang="fr" year="1870">
    <title>Vingt mille lieues sous les mers</title>
    <author>Jules Verne</author>
    <price currency="EUR">12.00</price>
  </book>
  <book id="b3" lang="en" year="1895">
    <title>The Time Machine</title>
    <author>H. G. Wells</author>
    <price currency="GBP">5.99</price>
  </book>
  <book id="b4" lang="de" year="1915">
    <title>Die Verwandlung</title>
    <author>Franz Kafka</author>
    <price currency="EUR">4.80</price>
  </book>
  <book id="b5" lang="en" year="1813">
    <title>Pride &amp; Prejudice</title>
    <author>Jane Austen</author>
    <price currency="GBP">10.25</price>
  </book>
</library>
