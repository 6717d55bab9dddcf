/** The text of a source file and its imports, bundled for a browser by scripts/build.js. */
declare module '*?bundle' {
  const text: string;
  export default text;
}
