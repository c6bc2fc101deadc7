# Rules of a delivery firm, for --rules-file. See docs/own-rules.md.
rules:
  - code: SHOP_NEEDS_WINDOW
    when: job.dropoffTask.locationId.startsWith("shop")
    require: job.dropoffTask.attributes.exists(a, size(a.windows) > 0)
    path: dropoffTask.attributes
    message: a shop delivery has no window
    fix: add the shop's receiving hours

  - code: NOT_AN_ORDER_NUMBER
    require: job.id.matches("^order-[0-9]+$")
    path: id
    message: the id is not an order number, so the delivery could not be invoiced
    fix: use the order's number, as in order-1001

  - code: STOP_TOO_LONG
    require: job.dropoffTask.attributes.all(a, a.dimensionId != "time" || a.quantity <= 120)
    path: dropoffTask.attributes
    message: the dropoff takes more than two hours
    fix: give the time in minutes, or split the delivery

  - code: WINDOW_TOO_NARROW
    severity: warning
    require: job.dropoffTask.attributes.all(a, a.windows.all(w, w.end - w.start >= 30))
    path: dropoffTask.attributes
    message: a window is shorter than the half hour that drivers can keep to
    fix: agree a wider window with the customer

  - code: PICKUP_WITHOUT_WEIGHT
    severity: warning
    when: has(job.pickupTask)
    require: job.pickupTask.attributes.exists(a, a.dimensionId == "weight")
    path: pickupTask.attributes
    message: the pickup has no weight, so any vehicle may be sent
    fix: add the weight in kg
