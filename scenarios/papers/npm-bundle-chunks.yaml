# Table 1 of Tessler and Fisher, "NPM-BUNDLE" (ECRTS 2019).
# `analyze --test np-chunks` finds the regions 1, 0, 0, and `--test bnc` finds 1, 1, 1.
scheduler: { policy: edf, preemption: floating }
tasks:
  - { name: t0, wcet: 1, period: 4, deadline: 2, region: bnc }
  - { name: t1, wcet: 1, period: 3, region: bnc }
  - { name: t2, wcet: 1, period: 3, region: bnc }
