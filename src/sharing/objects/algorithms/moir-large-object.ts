import type { Steps, Word } from '../memory.js';
import type { ObjectCall, ObjectCode, ObjectContext, ObjectResult } from '../port.js';
import { forEveryOperation, sequentialOf, type Store } from '../sequential.js';

interface Named<Value> {
  readonly name: string;
  readonly words: readonly Word<Value>[];
}
type Block = Named<number>;

/** Leaves the sequential code when what it has read may be stale. */
const STALE = new Error('the object changed');

/**
 * Moir's lock-free construction for large objects (1996, §5.1). The object is a bank of pointers to
 * blocks, and a call copies only the blocks that it writes.
 */
export function moirLargeObject(context: ObjectContext): ObjectCode {
  const { memory, callers, blockSize, variant } = context;
  const sequential = sequentialOf(context);
  let made = 0;
  const blocks = (length: number): Block[] =>
    Array.from({ length }, () => {
      const name = `block${made++}`;
      return { name, words: memory.words(name, blockSize, 0) };
    });
  const initial = blocks(Math.ceil(sequential.size / blockSize));
  const bank = longVariable(context, initial);
  const spares = Array.from({ length: callers }, () =>
    blocks(Math.min(initial.length, sequential.writes)),
  );

  function storeFor(view: Block[], own: readonly Block[], displaced: Block[]): Store {
    return {
      *read(index) {
        const value = yield* view[Math.floor(index / blockSize)]!.words[index % blockSize]!.read();
        if (variant !== 'no-validation' && !(yield* bank.vl())) throw STALE;
        return value;
      },
      *write(index, value) {
        const place = Math.floor(index / blockSize);
        const old = view[place]!;
        if (!own.includes(old)) {
          const copy = (view[place] = own[displaced.push(old) - 1]!);
          for (const [at, word] of old.words.entries())
            yield* copy.words[at]!.write(yield* word.read());
        }
        yield* view[place]!.words[index % blockSize]!.write(value);
      },
    };
  }

  function* attempt(call: ObjectCall): Steps<ObjectResult | undefined> {
    const view = yield* bank.weakLl();
    if (view === undefined) return undefined;
    const own = spares[call.caller]!;
    const displaced: Block[] = [];
    const result = yield* sequential.run(storeFor(view, own, displaced), call);
    if (!(yield* displaced.length === 0 ? bank.vl() : bank.sc(call.caller, view))) return undefined;
    own.splice(0, displaced.length, ...displaced);
    return result;
  }

  return forEveryOperation(context, function* (call) {
    for (; ; memory.retry()) {
      try {
        const result = yield* attempt(call);
        if (result !== undefined) return result;
      } catch (error) {
        if (error !== STALE) throw error;
      }
    }
  });
}

interface LongVariable<Value> {
  /** Undefined if a store-conditional is already bound to fail. */
  weakLl(): Steps<Value[] | undefined>;
  vl(): Steps<boolean>;
  sc(caller: number, values: readonly Value[]): Steps<boolean>;
}

/** LL/SC on many words (§4.2): each caller fills its two buffers in turn, and one word says which counts. */
function longVariable<Value>(
  { memory, callers, variant }: ObjectContext,
  initial: readonly Value[],
): LongVariable<Value> {
  const buffer = (name: string): Named<Value> => ({
    name,
    words: initial.map((value, at) => memory.word(`${name}[${at}]`, value)),
  });
  const pairs = Array.from({ length: callers }, (_, caller) => [
    buffer(`bank${caller}a`),
    buffer(`bank${caller}b`),
  ]);
  const current = memory.word('bank', pairs[0]![0]!);
  return {
    vl: () => current.vl(),
    *weakLl() {
      const values = [];
      for (const word of (yield* current.ll()).words) values.push(yield* word.read());
      return (yield* current.vl()) ? values : undefined;
    },
    *sc(caller, values) {
      const pair = pairs[caller]!;
      for (const [at, value] of values.entries()) yield* pair[1]!.words[at]!.write(value);
      const succeeded = yield* current.sc(pair[1]!);
      // Turning after a spurious failure too, as published, aims the next attempt at the live buffer.
      if (succeeded || variant === 'as-published') pair.reverse();
      return succeeded;
    },
  };
}
