// seedrandom's own entry loads all seven of its generators, and Node's crypto.
declare module 'seedrandom/lib/alea.js' {
  export default function alea(seed: string): () => number;
}
