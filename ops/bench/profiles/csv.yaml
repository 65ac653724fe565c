parse:
  csv: { rows: 1000 }
map:
  lines:
    $each: =row
    order: =order
    date: =date(date, 'yyyyMMdd')
    ean: =ean
    description: =text
    amount: =number(quantity) * number(price)
render:
  json: { pretty: false }
