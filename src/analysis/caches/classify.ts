import { accessesOf, type Accesses } from '../../model/accesses.js';
import { statementsOf, type Action, type Body, type Loop } from '../../model/program.js';
import type { Statement } from '../../model/program.js';
import type { Ticks } from '../../model/time.js';
import { largestOf, sumOf, type Layout, type LinesBySet, type SetKey } from './layout.js';
import { MustCache } from './must-cache.js';

/** One pass through a statement, with the accesses for which the WCET counts no miss. */
export interface Visit {
  readonly kind: 'visit';
  readonly action: Action;
  readonly accesses: Accesses | undefined;
  readonly isFree: Uint8Array;
  readonly stall: Ticks;
  /** Also with the misses that a `preload` pays for. */
  readonly largestStall: Ticks;
}

/** A body with its calls inlined and the first pass of each loop set apart. */
export type Plan = readonly Piece[];
export type Piece =
  | Visit
  | { readonly kind: 'choice'; readonly arms: readonly Plan[] }
  | { readonly kind: 'repeat'; readonly min: number; readonly max: number; readonly body: Plan }
  /** Pays once, before a loop, for lines that the loop can never evict. */
  | { readonly kind: 'preload'; readonly lines: LinesBySet; readonly stall: Ticks };

/** A statement costs as much memory and time as some hundred accesses. */
const STATEMENT_WORK = 200;
const NO_ACCESSES = new Uint8Array(0);

/** Finds the accesses that cannot miss in a job that is left alone: a must analysis for LRU. */
export class Classifier {
  private state = new MustCache();
  /** The sets whose lines an enclosing loop has paid for. */
  private preloaded: ReadonlySet<SetKey> = new Set();

  constructor(
    private readonly layout: Layout,
    private readonly missTime: (key: SetKey) => Ticks,
  ) {}

  /** Appends a body's pieces. */
  plan(body: Body, pieces: Piece[] = []): Piece[] {
    for (const statement of body) {
      this.layout.spend(STATEMENT_WORK);
      if (statement.kind === 'call') this.plan(statement.callee.body, pieces);
      else if (statement.kind === 'loop') this.loop(statement, pieces);
      else if (statement.kind !== 'branch') pieces.push(this.visit(statement));
      else pieces.push(this.choice(statement.arms.map((arm) => () => this.plan(arm))));
    }
    return pieces;
  }

  private visit(action: Action): Visit {
    const { layout, state, preloaded } = this;
    const accesses = accessesOf(action, layout.caches);
    layout.spend(accesses?.count ?? 0);
    const isFree = accesses === undefined ? NO_ACCESSES : new Uint8Array(accesses.count).fill(1);
    let [stall, largestStall] = [0, 0];
    for (let index = 0; index < isFree.length; index++) {
      const key = layout.keyAt(accesses!, index);
      if (state.access(key, accesses!.lineAt(index), layout.geometryOf(key).ways)) continue;
      largestStall += this.missTime(key);
      if (preloaded.has(key)) continue;
      stall += this.missTime(key);
      isFree[index] = 0;
    }
    return { kind: 'visit', action, accesses, isFree, stall, largestStall };
  }

  private choice(ways: readonly (() => Plan)[]): Piece {
    const before = this.state;
    let after: MustCache | undefined;
    const arms = ways.map((take) => {
      this.startFrom(before);
      const arm = take();
      after?.join(this.state);
      after ??= this.state;
      return arm;
    });
    this.state = after!;
    return { kind: 'choice', arms };
  }

  private loop(loop: Loop, pieces: Piece[]): void {
    if (loop.max === 0) return;
    const outer = this.preloaded;
    const passes = (into: Piece[] = []): Plan => {
      this.plan(loop.body, into).push(...this.laterPasses(loop));
      return into;
    };
    pieces.push(...this.preload(loop));
    if (loop.min > 0) passes(pieces);
    else pieces.push(this.choice([passes, () => []]));
    this.preloaded = outer;
  }

  /** One classification for all passes but the first, from what holds at the start of each. */
  private laterPasses({ min, max, body: statements }: Loop): Piece[] {
    if (max === 1) return [];
    const invariant = this.state;
    let body: Plan;
    do {
      this.startFrom(invariant);
      body = this.plan(statements);
    } while (invariant.join(this.state));
    if (min <= 1) this.state = invariant;
    return [{ kind: 'repeat', min: Math.max(0, min - 1), max: max - 1, body }];
  }

  /**
   * A line on only some paths through a loop is never sure to be cached. Yet it misses once at most
   * if all the loop's lines in its set fit there together.
   */
  private preload({ max, body }: Loop): Piece[] {
    const { layout, state, preloaded } = this;
    const isChoice = (statement: Statement): boolean =>
      statement.kind === 'branch' || (statement.kind === 'loop' && statement.min === 0);
    if (max === 1 || !statementsOf(body).some(isChoice)) return [];
    const fitting = [...layout.linesOf(body).lines].filter(
      ([key, lines]) =>
        lines.length <= layout.geometryOf(key).ways &&
        !preloaded.has(key) &&
        !lines.every((line) => state.holds(key, line)),
    );
    this.preloaded = new Set([...preloaded, ...fitting.map(([key]) => key)]);
    const stall = sumOf(fitting, ([key, lines]) => lines.length * this.missTime(key));
    return [{ kind: 'preload', lines: new Map(fitting), stall }];
  }

  private startFrom(state: MustCache): void {
    this.layout.spend(state.size);
    this.state = state.copy();
  }
}

/** The most that a job which is left alone can stall. */
export function stallOf(plan: Plan): Ticks {
  return sumOf(plan, (piece) => {
    if (piece.kind === 'choice') return largestOf(piece.arms, stallOf);
    return piece.kind === 'repeat' ? piece.max * stallOf(piece.body) : piece.stall;
  });
}

export function visitsOf(plan: Plan): Visit[] {
  return plan.flatMap((piece) => {
    if (piece.kind === 'choice') return piece.arms.flatMap(visitsOf);
    if (piece.kind === 'repeat') return visitsOf(piece.body);
    return piece.kind === 'visit' ? piece : [];
  });
}
