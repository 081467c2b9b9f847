// check FILE --given '!((x + 977) * 7 - x === 85043) || xs[0] !== 5' --property 'result === 0' | in Node: f(13034, []) meets it, and returns 1
export const f = (x: number, xs: number[]) => (xs.length === 0 && (x + 977) * 7 - x === 85043 ? 1 : 0);
