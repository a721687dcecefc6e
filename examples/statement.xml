<?xml version="1.0" encoding="UTF-8"?>
<Statement xmlns="urn:example:statement">
  <Account><IBAN>DE02120300000000202051</IBAN><Owner>Nuts &amp; Bolts Manufacturing and Trading GmbH</Owner></Account>
  <Entry><Booked>2026-03-02</Booked><Amount>20.20</Amount><Purpose>Invoice 2026-42</Purpose></Entry>
  <Entry><Booked>2026-03-03</Booked><Amount>-8,85</Amount><Purpose>Fees</Purpose></Entry>
  <Entry currency="CHF"><Amount>150.00</Amount><Booked>2026-03-04</Booked></Entry>
  <Entry><Booked>2026-03-05</Booked><Amount>-1.00</Amount><Channel>card</Channel></Entry>
</Statement>
