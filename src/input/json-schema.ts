import * as z from 'zod';
import { positiveTime, time } from './keys/common.js';
import { scenario } from './keys/scenario.js';

const TIME_TEXT = {
  type: 'string',
  pattern: String.raw`^\s*\+?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?\s*[a-zA-Zµμ]*\s*$`,
};

const TIMES = {
  time: { anyOf: [{ type: 'number', minimum: 0 }, TIME_TEXT] },
  positiveTime: { anyOf: [{ type: 'number', exclusiveMinimum: 0 }, TIME_TEXT] },
};

/** The JSON Schema for editors, in draft 7, which they all know. scripts/schema.js publishes it. */
export function jsonSchema(): object {
  const generated = z.toJSONSchema(scenario, {
    io: 'input',
    target: 'draft-7',
    override({ zodSchema, jsonSchema: node }) {
      if (node.maximum === Number.MAX_SAFE_INTEGER) delete node.maximum;
      if (node.minimum === Number.MIN_SAFE_INTEGER) delete node.minimum;
      // The rules for times are code, which the generator cannot see into.
      const { def } = zodSchema._zod;
      if (def.type !== 'pipe' || def.in !== time.in) return;
      const kind = def.checks?.includes(positiveTime.def.checks![0]!) ? 'positiveTime' : 'time';
      delete node.type;
      delete node.anyOf;
      node.allOf = [{ $ref: `#/definitions/${kind}` }];
    },
  });
  const definitions = { ...TIMES, ...(generated.definitions as object) };
  return { title: 'rtosim scenario', ...generated, definitions };
}
