# An urgent client calls a server of the lowest priority. A direct switch answers it at once;
# with platform.calls.switch=full it waits for "middle".
horizon: 10
platform:
  calls: { switch: direct, queueing: lazy }
tasks:
  - {
      name: client,
      period: 10,
      priority: 3,
      body: [{ compute: 1 }, { request: files }, { compute: 1 }],
    }
  - { name: middle, period: 10, priority: 2, wcet: 4 }
  - { name: file-server, releasedBy: files, priority: 1, wcet: 2 }
