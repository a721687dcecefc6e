<?xml version="1.0" encoding="UTF-8"?>
<!-- What the receiver of invoice.xsd's documents checks after the schema. -->
<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <ns prefix="i" uri="urn:example:invoice"/>
  <ns prefix="p" uri="urn:example:party"/>

  <pattern id="amounts">
    <rule context="i:Total">
      <let name="sum" value="sum(../i:Line/xs:decimal(i:Amount))"/>
      <assert id="TOTAL" test="xs:decimal(.) = $sum">
        The total is <value-of select="."/>, but the lines come to <value-of select="format-number($sum, '0.00')"/>.
      </assert>
    </rule>
    <rule context="i:Line/i:Amount">
      <assert id="CURRENCY" test="@currency = /i:Invoice/i:Total/@currency">A line must have the total's currency.</assert>
    </rule>
  </pattern>

  <pattern id="parties">
    <rule context="p:Party[@role = 'seller']">
      <assert id="VAT" flag="warning" test="p:VATID">A seller should have a VAT ID.</assert>
    </rule>
  </pattern>
</schema>
