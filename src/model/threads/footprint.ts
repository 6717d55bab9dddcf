import { accessesOf } from '../accesses.js';
import { Access, type CacheGeometry, type CacheModel } from '../caches.js';
import type { Body, Routine, Statement } from '../program.js';

/** Lines that fit in the instruction cache together, so that none can evict another. */
export class Footprint {
  readonly lines = new Set<number>();
  private readonly waysTaken = new Map<number, number>();

  constructor(private readonly cache: CacheGeometry | undefined) {}

  /** Returns false, and changes nothing, if the line's set is full. */
  add(line: number): boolean {
    if (this.lines.has(line)) return true;
    const set = line % this.cache!.sets;
    const taken = this.waysTaken.get(set) ?? 0;
    if (taken === this.cache!.ways) return false;
    this.waysTaken.set(set, taken + 1);
    this.lines.add(line);
    return true;
  }

  /** Adds all of the other's lines, or none if they do not fit. Undefined never fits. */
  merge(other: Footprint | undefined): boolean {
    if (other === undefined) return false;
    const fresh = [...other.lines].filter((line) => !this.lines.has(line));
    const refused = fresh.findIndex((line) => !this.add(line));
    for (const line of fresh.slice(0, Math.max(refused, 0))) {
      const set = line % this.cache!.sets;
      this.waysTaken.set(set, this.waysTaken.get(set)! - 1);
      this.lines.delete(line);
    }
    return refused < 0;
  }
}

/** Finds the lines that code can fetch on any path, or undefined if they conflict. */
export class Footprints {
  private readonly known = new Map<Statement | Routine, Footprint | undefined>();

  constructor(private readonly caches: CacheModel) {}

  ofBody(body: Body): Footprint | undefined {
    const footprint = new Footprint(this.caches.instruction);
    return body.every((statement) => footprint.merge(this.of(statement))) ? footprint : undefined;
  }

  of(statement: Statement): Footprint | undefined {
    const key = statement.kind === 'call' ? statement.callee : statement;
    if (!this.known.has(key)) this.known.set(key, this.find(statement));
    return this.known.get(key);
  }

  private find(statement: Statement): Footprint | undefined {
    if (statement.kind === 'call') return this.ofBody(statement.callee.body);
    if (statement.kind === 'branch') return this.ofBody(statement.arms.flat());
    if (statement.kind === 'loop') return this.ofBody(statement.max === 0 ? [] : statement.body);
    const footprint = new Footprint(this.caches.instruction);
    const accesses = statement.kind === 'compute' ? accessesOf(statement, this.caches) : undefined;
    for (let index = 0; accesses !== undefined && index < accesses.count; index++) {
      const isFetch = accesses.kindAt(index) === Access.fetch;
      if (isFetch && !footprint.add(accesses.lineAt(index))) return undefined;
    }
    return footprint;
  }
}
