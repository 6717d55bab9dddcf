# The control task reads both sensors as they were at one instant, and nobody retries.
horizon: 20000
objects:
  - { name: sensors, algorithm: jayanti-snapshot }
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
