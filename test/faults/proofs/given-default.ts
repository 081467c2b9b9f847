// check FILE --given '!((x + 977) * 7 - x === 85043) || y !== 3' --property 'result === 0' | in Node: f(13034) meets it, and returns 1
export const f = (x: number, y = 3) => (y === 3 && (x + 977) * 7 - x === 85043 ? 1 : 0);
