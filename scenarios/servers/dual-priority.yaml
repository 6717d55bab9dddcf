# Hard jobs run below soft work until they are promoted, as late as the analysis allows.
# Slack stealing needs no budget either: --set servers.soft.policy=slack-dynamic
horizon: 60
servers:
  - { name: soft, policy: dual-priority }
tasks:
  - { name: sensor, wcet: 2, period: 7 }
  - { name: control, wcet: 2, period: 10 }
  - { name: logger, wcet: 6, period: 30 }
  - { name: button, arrivals: [3, 15, 16], execution: [1, 4, 4], server: soft }
