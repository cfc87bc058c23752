(: Open books.xml, come back here, and run "Xen: Run Query File". :)
<prices>{
  for $book in //book
  group by $currency := $book/price/@currency
  return <total currency="{ $currency }" books="{ count($book) }">{ sum($book/price ! xs:decimal(.)) }</total>
}</prices>
