# Try it: creel convert profiles/purchase-orders.yaml samples/purchase-order.x12
name: purchase-orders
description: X12 850 purchase orders to XML.

sources:
  - inbox: { x12: { type: '850' } }
  # POST /dw/Request/purchase-orders
  - http: { path: purchase-orders }

parse:
  x12:
    loops:
      party: { starts: N1, holds: [N2, N3, N4] }
      item: { starts: PO1, holds: [PID] }

# For XML, the one key at the top is the root element.
map:
  Order:
    '@number': =BEG.3 # an attribute; YAML needs the quotes
    Date: =date(BEG.5, 'yyyyMMdd')
    ShipTo:
      Name: =party['ST'].N1.2 # the party loop whose first value is ST
      City: =party['ST'].N4.1
    Item:
      $each: =item # one Item element for each loop
      '@line': =$index # counts from 1
      Sku: =PO1.7
      Text: =PID.5 # left out where an item has no PID
      Amount: =number(PO1.2) * number(PO1.4)

render:
  xml: {}

sinks:
  - file: { dir: out }
