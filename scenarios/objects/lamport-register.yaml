# A handler writes a position of three words. The reader tries again if a write came between.
horizon: 20000
objects:
  - { name: position, algorithm: lamport-register, capacity: 3 }
interrupts:
  - name: encoder
    period: 47
    body:
      - invoke: position.write
tasks:
  - name: control
    period: 101
    body:
      - invoke: position.read
      - invoke: position.read
