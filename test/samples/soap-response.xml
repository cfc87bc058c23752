<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Header>
    <t:Trace xmlns:t="urn:example:trace" soap:mustUnderstand="0">7f3a9c</t:Trace>
  </soap:Header>
  <soap:Body>
    <GetOrderResponse xmlns="urn:example:orders">
      <Order id="1042" status="shipped">
        <Line sku="A-100" quantity="2" price="19.90"/>
        <Line sku="B-220" quantity="1" price="5.10"/>
        <Line sku="C-305" quantity="4" price="0.35"/>
        <Note><![CDATA[Leave at <door 3> & ring twice]]></Note>
      </Order>
    </GetOrderResponse>
  </soap:Body>
</soap:Envelope>
