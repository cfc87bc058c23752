export const SHOP = `<shop xmlns:m="urn:m" name="Corner">
  <aisle id="a1">
    <item sku="1" status="active"><name>Kettle</name><price>25.10</price><m:tag>steel</m:tag></item>
    <item sku="2" status="retired"><name> Desk fan </name><date>2024-01-01</date></item>
  </aisle>
  <aisle id="a2"><item sku="3" status="active" note=""><name>Lamp</name><text>hand <b>woven</b> wool</text></item></aisle>
  <build.version>1.4</build.version>
</shop>`;
