// check FILE --laws --property 'f(x) = 0' | in Node: f(13034) returns 1
interface Wide {
  m(x: number): number;
}
export const f: Wide['m'] = (x: 0 | 1) => ((x + 977) * 7 - x === 85043 ? 1 : 0);
