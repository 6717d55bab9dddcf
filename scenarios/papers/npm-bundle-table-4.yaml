# Tessler and Fisher, "NPM-BUNDLE" (ECRTS 2019), table 4: 567,000 task sets.
# The table follows from the authors' tools and not from the text of §5.1. The three lines marked
# "tools" say where they differ. plots/table-4.csv has the counts in its column "total".
scenario:
  scheduler: { policy: edf, preemption: none }
generate:
  method: uunifast-drop-last # tools: n + 1 shares, the last of which is dropped
  periods: { uniform: [10, 1000] }
  rounding: up
  deadlines: { from: 0.5, to: 1, min: 10 } # tools: up to the period, not up to 1000
  threads:
    perTask: { min: 1 }
    growthFactor: { min: 0.1 }
vary:
  generate.threads.total, generate.threads.perTask.max:
    [[3, 2], [5, 2], [7, 3], [10, 4], [25, 8], [50, 16], [100, 32]]
  generate.utilization: { from: 0.1, to: 0.9, step: 0.1 }
  generate.threads.growthFactor.max: { from: 0.1, to: 0.9, step: 0.1 }
samples: 1000
tests: [tpj, tpj-single] # tools: tpj-single, whose DIVIDE makes one-thread parts only
columns:
  # The paper's s: with a task for each thread, the utilization is above 1.
  overloaded: analyze.oneThreadForm.0.overloaded
  # Its s^TPJ, by the tools' DIVIDE and by that of algorithm 4.
  savedBySingles: { all: [overloaded, schedulable.tpj-single] }
  savedByDivide: { all: [overloaded, schedulable.tpj] }
plots:
  table-4:
    title: Sets that are overloaded as single threads, and those of them that TPJ accepts
    x: generate.threads.total
    y: [overloaded, savedByDivide, savedBySingles]
