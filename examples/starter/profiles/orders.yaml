# Try it: creel convert profiles/orders.yaml samples/order.edi
name: orders
description: EDIFACT orders to JSON.

sources:
  # Every ORDERS message that reaches the inbox folder or the inbound topic.
  - inbox: { edifact: { type: ORDERS } }
  # POST /dw/Request/orders. The caller gets the output as the answer.
  - http: { path: orders }

parse:
  edifact:
    # A loop gathers segments that belong together: each LIN, with the segments of these kinds that follow it.
    loops:
      line: { starts: LIN, holds: [PIA, IMD, QTY, DTM, PRI] }

# The output, field by field. A value that starts with = is an expression, and any other is fixed.
# "creel parse samples/order.edi" shows the segments that there are to pick from.
map:
  number: =BGM.2 # element 2 of the BGM segment
  date: =date(DTM['137'].1.2, 'yyyyMMdd') # the DTM whose first value is 137: element 1, component 2
  buyer: =NAD['BY'].2.1
  supplier: =NAD['SU'].2.1
  currency: =CUX.1.2 ?? 'EUR' # a default; without one, a missing value leaves its field out
  lines:
    $each: =line # one item for each loop; the paths below start inside it
    position: =number(LIN.1)
    ean: =LIN.3.1 # text stays text, so leading zeros are kept
    description: =IMD.3.4
    quantity: =number(QTY['21'].1.2)
    price: =number(PRI['AAA'].1.2)
  total: =sum(line, number(QTY['21'].1.2) * number(PRI['AAA'].1.2)) # exact decimals, never floats

render:
  json: { pretty: false }

sinks:
  # One file for each order, in the workspace's out/ folder.
  - file: { dir: out }
