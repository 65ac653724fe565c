# Try it: creel convert profiles/calculator.yaml samples/calculation.xml
name: calculator
description: A small web service, XML in and XML out.

sources:
  # POST /dw/Request/xml_calc. There is no sink, so the output goes to the caller alone.
  - http: { path: xml_calc }

parse:
  xml: {}

map:
  # Variables, read below as $a, $b and $op. A path into XML starts with the root element's name.
  $let:
    a: =number(Calculate.OP1)
    b: =number(Calculate.OP2)
    op: =Calculate.OPR
  RESULT: =if($op == '+', $a + $b, if($op == '-', $a - $b, if($op == '*', $a * $b, $a / $b)))

render:
  xml: {}
