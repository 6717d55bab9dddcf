# A sensor signals a filter, whose results wait in a mailbox for a slower logger.
# With mailboxes.results.capacity=1 the filter has to wait for the logger.
horizon: 60
mailboxes:
  - { name: results, capacity: 3 }
tasks:
  - { name: sensor, period: 10, priority: 3, body: [{ compute: 1 }, { signal: measured }] }
  - {
      name: filter,
      releasedBy: measured,
      deadline: 8,
      priority: 2,
      body: [{ compute: 3 }, { send: results }],
    }
  - name: logger
    period: 30
    offset: 22
    priority: 1
    body: [{ loop: 3, body: [{ receive: results }, { compute: 2 }] }]
