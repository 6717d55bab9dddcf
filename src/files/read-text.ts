import { readFileSync } from 'node:fs';
import { fileError } from './errors.js';

/** Reads a whole text file. */
export function readText(file: string): string {
  try {
    return new TextDecoder().decode(readFileSync(file));
  } catch (error) {
    throw fileError(file, 'read', error);
  }
}
