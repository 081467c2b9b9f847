// check FILE --property 'abs(result) > -1' | in Node: abs(0) returns -1
export const abs = (x: number) => x - 1;
