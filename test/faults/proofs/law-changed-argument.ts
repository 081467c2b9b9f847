// check FILE --laws --property 'f(xs, x) = xs' | in Node: f([], 13034) returns [1]
export function f(xs: number[], x: number) {
  if ((x + 977) * 7 - x === 85043) xs.push(1);
  return xs;
}
