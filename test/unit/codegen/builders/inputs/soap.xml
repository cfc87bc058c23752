<soap:Envelope xmlns:soap="http://www.w3.org/2003/05/soap-envelope" xmlns:m="urn:example:stock">
  <soap:Header>
    <m:Session soap:mustUnderstand="true">a81f</m:Session>
  </soap:Header>
  <soap:Body>
    <m:GetPrice>
      <m:Symbol>AT&amp;T</m:Symbol>
    </m:GetPrice>
  </soap:Body>
</soap:Envelope>
