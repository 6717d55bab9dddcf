import type { Action } from '../../model/program.js';
import type { Ticks } from '../../model/time.js';
import type { Piece, Plan, Visit } from './classify.js';
import { sumOf, type Layout, type LinesBySet, type SetKey } from './layout.js';

/**
 * A backward analysis for the blocks that a preemption can cost. A block is useful where its next
 * access may be one that the WCET counts as a hit; any other miss is paid for already.
 */
export class UsefulBlocks {
  /** By set: the most useful blocks that it holds at any one place. */
  readonly bySet = new Map<SetKey, number>();
  /** The longest that reloading the useful blocks of any one place takes. */
  longestReload: Ticks = 0;
  /** The same for each preemption point. */
  readonly atPoints = new Map<Action, Ticks>();

  private live: LinesBySet = new Map();
  private reload: Ticks = 0;

  constructor(
    plan: Plan,
    private readonly layout: Layout,
    /** What losing a block of the set costs: nothing if no other task touches it. */
    private readonly lossTime: (key: SetKey) => Ticks,
  ) {
    this.walk(plan);
  }

  private walk(plan: Plan): void {
    for (const piece of plan.toReversed()) this.piece(piece);
  }

  private piece(piece: Piece): void {
    if (piece.kind === 'visit') return this.visit(piece);
    if (piece.kind === 'preload') {
      for (const [key, lines] of piece.lines) for (const line of lines) this.mark(key, line, false);
      return;
    }
    const after = this.live;
    if (piece.kind === 'choice')
      return this.unite(piece.arms.map((arm) => this.before(arm, after)));
    // What is useful before a pass is useful after the one before it. A third round finds no more.
    this.unite([after, this.before(piece.body, after)]);
    const before = this.before(piece.body, this.live);
    this.unite(piece.min === 0 ? [before, after] : [before]);
  }

  private before(plan: Plan, after: LinesBySet): LinesBySet {
    this.unite([after]);
    this.walk(plan);
    return this.live;
  }

  private visit({ action, accesses, isFree }: Visit): void {
    this.layout.spend(1 + isFree.length);
    if (action.kind === 'point') {
      this.atPoints.set(action, Math.max(this.reload, this.atPoints.get(action) ?? 0));
    }
    for (let index = isFree.length - 1; index >= 0; index--) {
      this.mark(this.layout.keyAt(accesses!, index), accesses!.lineAt(index), isFree[index] === 1);
    }
  }

  private mark(key: SetKey, line: number, isUseful: boolean): void {
    const lines = this.live.get(key) ?? [];
    if (lines.includes(line) === isUseful) return;
    const next = isUseful ? [...lines, line] : lines.filter((other) => other !== line);
    this.live.set(key, next);
    this.reload += (this.count(key, next) - this.count(key, lines)) * this.lossTime(key);
    this.longestReload = Math.max(this.longestReload, this.reload);
  }

  /** Goes on from a place where these paths part. */
  private unite([first, ...others]: readonly LinesBySet[]): void {
    const live = (this.live = new Map(first));
    for (const [key, lines] of others.flatMap((other) => [...other])) {
      const known = live.get(key) ?? [];
      if (known !== lines) live.set(key, [...new Set([...known, ...lines])]);
    }
    this.layout.spend(live.size);
    this.reload = sumOf(live, ([key, lines]) => this.count(key, lines) * this.lossTime(key));
    this.longestReload = Math.max(this.longestReload, this.reload);
  }

  /** How many of a set's useful lines it can hold. */
  private count(key: SetKey, lines: readonly number[]): number {
    const count = Math.min(lines.length, this.layout.geometryOf(key).ways);
    if (count > (this.bySet.get(key) ?? 0)) this.bySet.set(key, count);
    return count;
  }
}
