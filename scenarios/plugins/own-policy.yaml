# A policy from a module. A module is code, so pass --allow-plugins.
horizon: 24
scheduler: { policy: ./shortest-remaining.js }
tasks:
  - { name: long, wcet: 6, period: 24 }
  - { name: short, wcet: 2, period: 8, offset: 1 }
