import type { StackCacheModel } from '../../model/caches.js';
import type { FlowNode } from '../../model/stack-cache/flow-graph.js';
import type { Column, Row, Table } from '../../model/table.js';
import { pointCostsOf, restoreCost } from './point-costs.js';
import type { FunctionBounds, ProgramBounds } from './program-bounds.js';

function columns(type: Column['type'], titles: Readonly<Record<string, string>>): Column[] {
  return Object.entries(titles).map(([key, title]) => ({ key, title, type }));
}

const FUNCTIONS = [
  ...columns('text', { task: 'task', function: 'function' }),
  ...columns('count', {
    frame: 'frame',
    minDisplacement: 'd',
    maxDisplacement: 'D',
    entryOccupancy: 'Occ at entry',
    spillBound: 'spill',
    globalFill: 'FLG',
    globalGain: 'GSG',
  }),
];

const POINTS = [
  ...columns('text', { task: 'task', function: 'function' }),
  ...columns('count', { position: 'line' }),
  ...columns('text', { instruction: 'before' }),
  ...columns('count', {
    minOccupancy: 'mOcc',
    occupancy: 'Occ',
    deadArea: 'DA',
    restoreArea: 'RA',
    fillBound: 'fill',
    localFill: 'FL',
    siteGain: 'gain',
    localGain: 'LSG',
  }),
  ...columns('time', { saveCost: 'save', restoreCost: 'restore' }),
];

/** The paper numbers a function's heading 1 and its `sres` 2. */
const FIRST_LINE_AFTER_RESERVE = 3;

/** The static analyses of each task's program, by the task's name. */
export function stackTables(
  programs: ReadonlyMap<string, ProgramBounds>,
  settings: StackCacheModel,
): Table[] {
  const rows = (of: (program: ProgramBounds, bounds: FunctionBounds) => Row[]): Row[] =>
    [...programs].flatMap(([task, program]) =>
      program.functions
        .filter(({ routine }) => routine !== undefined)
        .flatMap((bounds) =>
          of(program, bounds).map((row) => ({ task, function: bounds.routine!.name, ...row })),
        ),
    );
  return [
    {
      key: 'stackFunctions',
      title: 'Stack cache by function, in blocks',
      columns: FUNCTIONS,
      rows: rows((program, bounds) => [functionRow(program, bounds)]),
    },
    {
      key: 'stackPoints',
      title: `Stack cache by program point, with the times of a preemption (${settings.mechanism})`,
      columns: POINTS,
      rows: rows((program, bounds) => pointRows(program, bounds, settings)),
    },
  ];
}

function functionRow(program: ProgramBounds, bounds: FunctionBounds): Row {
  const { frame, minDisplacement, maxDisplacement, globalFill, globalGain } = bounds;
  const entryOccupancy = bounds.occupancy.get(bounds.areas.graph[0]!);
  const spillBound = program.spillBound(bounds);
  return {
    frame,
    minDisplacement,
    maxDisplacement,
    entryOccupancy,
    spillBound,
    globalFill,
    globalGain,
  };
}

function pointRows(
  program: ProgramBounds,
  bounds: FunctionBounds,
  settings: StackCacheModel,
): Row[] {
  const isAlwaysResident = settings.mechanism === 'virtual' && settings.partitions === Infinity;
  return pointCostsOf(bounds, settings).map((cost, index) => {
    const { node } = cost;
    const { dead, restore } = bounds.areas.before(node);
    return {
      position: FIRST_LINE_AFTER_RESERVE + index,
      instruction: describe(node),
      minOccupancy: bounds.minOccupancy.get(node),
      occupancy: bounds.occupancy.get(node),
      deadArea: dead,
      restoreArea: restore,
      fillBound: node.kind === 'sens' ? program.fillBound(bounds, program.calleeOf(node)) : null,
      localFill: bounds.localFill.get(node),
      siteGain: node.kind === 'call' ? program.siteGain(bounds, node) : null,
      localGain: bounds.localGain.get(node),
      saveCost: isAlwaysResident ? 0 : cost.save,
      restoreCost: isAlwaysResident ? 0 : restoreCost(cost),
    };
  });
}

function describe({ kind, statement }: FlowNode): string {
  if (kind === 'call' && statement?.kind === 'call') return `call ${statement.callee.name}`;
  return statement !== undefined && 'slot' in statement ? `${kind} ${statement.slot}` : kind;
}
