import type { Path } from '../../model/errors.js';
import type { Body, Statement } from '../../model/program.js';
import type { StatementSettings } from '../keys/statement.js';
import type { BuildContext } from './context.js';

export interface StatementContext extends BuildContext {
  /** Where the statement is. */
  readonly path: Path;
  /** Builds a body that the statement has under these keys. */
  nested(statements: readonly StatementSettings[], ...keys: Path): Body;
}

/** A key that says what a statement does, such as `lock`. */
export interface Verb {
  /** The other keys that may stand beside it. */
  readonly modifiers?: readonly (keyof StatementSettings)[];
  /** Returns undefined after reporting a fault that leaves no statement. */
  build(statement: StatementSettings, context: StatementContext): Statement | undefined;
}

export type Verbs = Partial<Record<keyof StatementSettings, Verb>>;
