# Jitter, random demands and Poisson arrivals. Another --seed gives another run.
unit: us
horizon: 200ms
tasks:
  - { name: control, period: 5ms, jitter: 200, bcet: 600, wcet: 1000, execution: uniform }
  - name: alarm
    minInterarrival: 20ms # sporadic: it arrives as often as it may
    wcet: 3ms
    execution: { normal: { mean: 2ms, deviation: 400 } } # truncated at the wcet
  - name: request
    arrivals: { poisson: 8ms } # no deadline, so it comes last
    execution: { weibull: { scale: 1500, shape: 1.5 }, max: 6ms }
