# With deadlines beyond periods, deadline-monotonic order is no longer the best.
# Audsley's algorithm puts "long" first; --set scheduler.priorities=dm makes it miss.
scheduler: { priorities: opa }
tasks:
  - { name: short, wcet: 52, period: 100, deadline: 110 }
  - { name: long, wcet: 52, period: 140, deadline: 154 }
