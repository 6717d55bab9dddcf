export const LOCKS = ['none', 'npcs', 'pip', 'pcp', 'icpp', 'srp', 'omp'];

export function computing({ dice: { int, chance, maybe }, uses }) {
  if (uses.emptySteps && chance(0.3)) return { compute: 0 };
  const [compute, from] = [int(1, 6), 8 * int(0, 12)];
  return {
    compute,
    execution: maybe(0.3, () => ({ uniform: [uses.emptySteps ? 0 : 1, compute] })),
    code: uses.instructionCache ? [from, from + 8 * int(1, 4)] : undefined,
  };
}

export function randomBody(plan, depth = 0) {
  const { dice, uses, preemption, protocol } = plan;
  const { int, pick, chance, maybe } = dice;
  const access = () => ({ [pick(['read', 'write'])]: 8 * int(0, 10) });
  const section = (resource, inside) => [
    {
      lock: resource,
      timeout: maybe(LOCKS.includes(protocol) ? 0.1 : 0, () => int(0, 6)),
      readOnly: maybe(LOCKS.includes(protocol) ? 0 : 0.15, () => true),
      writes: maybe(protocol === 'par' ? 0.7 : 0, () => int(1, 3)),
    },
    ...inside,
    { unlock: resource },
  ];
  const critical = () => {
    const [outer, inner] = pick([
      ['a', 'b'],
      ['a', 'b'],
      ['b', 'a'],
    ]);
    const nested =
      LOCKS.includes(protocol) && chance(0.25) ? section(inner, [computing(plan)]) : [];
    return section(outer, [computing(plan), ...(uses.dataCache ? [access()] : []), ...nested]);
  };
  const pieces = [
    () => [computing(plan)],
    depth === 0 && (() => [{ loop: pick([2, [0, 2]]), body: randomBody(plan, 1) }]),
    depth === 0 && (() => [{ branch: [randomBody(plan, 1), randomBody(plan, 1)] }]),
    ...Array(uses.locks ? 3 : 0).fill(critical),
    ...Array(uses.objects ? 2 : 0).fill(() => [
      { invoke: pick(['queue.enqueue', 'queue.dequeue']) },
    ]),
    uses.suspension && (() => [{ suspend: int(1, 10) }]),
    uses.masks && (() => [{ mask: pick(['all', 'deferred', 1]), body: [computing(plan)] }]),
    uses.dataCache && (() => [access(), computing(plan), access()]),
    ...Array(uses.stackCache ? 2 : 0).fill(() => [{ call: pick(['outer', 'inner']) }]),
    ...Array(preemption === 'points' ? 2 : 0).fill(() => [
      { point: (uses.instructionCache || uses.blocks) && chance(0.5) ? 'cache' : int(0, 2) },
    ]),
  ].filter(Boolean);
  const parts = Array.from({ length: int(0, 3 - 2 * depth) }, () => pick(pieces)());
  return parts.toSpliced(int(0, parts.length), 0, [computing(plan)]).flat();
}
