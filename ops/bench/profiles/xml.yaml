parse:
  xml: { records: Orders.Order }
map:
  number: =Order.@number
  date: =date(Order.Date, 'yyyyMMdd')
  buyer: =Order.Buyer
  lines:
    $each: =Order.Line
    ean: =Ean
    description: =Text
    quantity: =number(Quantity)
    price: =number(Price)
  total: =sum(Order.Line, number(Quantity) * number(Price))
render:
  json: { pretty: false }
