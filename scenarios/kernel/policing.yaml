# A source that bursts and a task that overruns, both kept from harming "control".
horizon: 60
tasks:
  - name: button
    arrivals: [0, 3, 4, 40] # released at 0, 10, 20 and 40
    minInterarrival: 10
    enforceInterarrival: true
    wcet: 2
    priority: 3
  - name: parser
    period: 20
    execution: [4, 15]
    budget: 4
    onOverrun: demote # or report, or abort
    priority: 2
  - { name: control, wcet: 8, period: 20, priority: 1 }
