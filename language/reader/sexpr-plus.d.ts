declare module 'sexpr-plus' {
  interface Location {
    start: { offset: number };
    end: { offset: number };
  }
  export type Node =
    | { type: 'list'; content: Node[]; location: Location }
    | { type: 'atom' | 'string'; content: string; location: Location };

  const sexprPlus: { parse(text: string): Node[] };
  export default sexprPlus;
}
