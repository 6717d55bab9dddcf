# A job as a program: it computes, suspends, loops, branches and calls.
horizon: 80
functions:
  filter: { body: [{ loop: [2, 4], body: [{ compute: 1 }] }] } # 2 to 4 passes, drawn for each call
tasks:
  - name: camera
    period: 20
    body:
      - compute: 2
      - suspend: 4 # waits for the device, and "background" runs meanwhile
      - branch: [[{ call: filter }], [{ compute: 1 }]]
        take: [0, 1] # without this, the arm is drawn
  - { name: background, wcet: 12, period: 40 }
