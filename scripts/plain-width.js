// Stands in for string-width in the bundle. yargs lays out its help on every start, the help has no
// wide characters, and setting up a Unicode segmenter took a fifth of a small run.
export default function plainWidth(text) {
  return text.length;
}
