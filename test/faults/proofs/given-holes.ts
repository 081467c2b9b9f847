// check FILE --given 'xs.every(() => false)' --property 'result === 0' | in Node: f(new Array(1)) meets it, and returns 1
export const f = (xs: number[]) => xs.length;
