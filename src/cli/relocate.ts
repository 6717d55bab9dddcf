import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { isModulePath } from '../input/keys/common.js';

/** Rewrites the paths that `file` names, for its copy at `out`. `given` holds the values of `--set`. */
export function relocation(
  file: string,
  out: string,
  given: readonly unknown[],
): (named: string) => string {
  return (named) => {
    if (out === '-' || isAbsolute(named)) return named;
    // A module that the command line names is found from the working directory.
    const folder = isModulePath(named) && given.includes(named) ? '.' : dirname(file);
    const path = relative(dirname(out), resolve(folder, named)).replaceAll(sep, '/');
    return path.startsWith('../') ? path : `./${path}`;
  };
}
