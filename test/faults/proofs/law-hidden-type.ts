// check FILE --laws --property 'f(a) = g(x)' | in Node: g(13034) returns 1
type T = number;
export const f = <T extends 0 | 1>(a: T) => 0;
export const g = (x: T) => ((x + 977) * 7 - x === 85043 ? 1 : 0);
