# A server from a module. A module is code, so pass --allow-plugins.
horizon: 60
servers:
  - { name: soft, policy: ./token-bucket.js, budget: 2, period: 10, options: { periods: 3 } }
tasks:
  - { name: control, wcet: 6, period: 20 }
  - { name: burst, arrivals: [25], wcet: 9, server: soft }
