# Without forwarding, a scan can hold a later update and miss an earlier one.
horizon: 20000
objects:
  - { name: sensors, algorithm: jayanti-snapshot, variant: no-forwarding }
tasks:
  - name: gyro
    period: 47
    body:
      - invoke: sensors.update
  - name: compass
    period: 71
    body:
      - invoke: sensors.update
  - name: control
    period: 101
    body:
      - invoke: sensors.scan
