# A 1 ms tick releases the jobs, at the costs measured on the Olympus satellite.
# Try platform.tick.dispatch=idling, under which only a tick starts a job.
unit: us
horizon: 30ms
platform:
  preset: olympus
  tick: { period: 1ms }
tasks:
  - { name: gyro, wcet: 1ms, period: 5ms }
  - { name: attitude, wcet: 2ms, period: 10ms }
  - { name: telemetry, wcet: 5ms, period: 30ms }
