# Four threads on code that is three times the cache. Try each of serial, bundle and bundlep with
# --set scheduler.threads=…; round-robin also needs scheduler.threadSlice.
unit: cycles
horizon: 6000
scheduler: { policy: edf, preemption: none, threads: bundlep }
platform:
  instructionCache: { sets: 8, lineSize: 32, reload: 20 }
  overheads: { threadSwitch: 2, bundleSwitch: 10 }
tasks:
  - name: tiles
    period: 6000
    threads: 4
    body:
      - { compute: 80, code: [0, 256] }
      - branch: [[{ compute: 160, code: [256, 512] }, { compute: 80, code: [768, 1024] }], []]
        take: [0, 1] # threads 0 and 2 take the long arm
      - { compute: 80, code: [512, 768] }
