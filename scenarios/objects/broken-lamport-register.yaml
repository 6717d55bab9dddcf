# The reader is above the writer. If it preempts a write, it spins for ever. Pass --set
# objects.position.sleep=5 to let the writer finish.
horizon: 20000
objects:
  - { name: position, algorithm: lamport-register, capacity: 3 }
tasks:
  - name: control
    period: 47
    body:
      - invoke: position.read
  - name: encoder
    period: 101
    body:
      - invoke: position.write
