const WIDTH = 100;

/** JSON for people to read: what fits on a line stays on one. */
export function layOutJson(value: unknown, indent = ''): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const items = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => (isList ? '' : `${JSON.stringify(key)}: `) + layOutJson(item, inner));
  const [open, close] = isList ? '[]' : '{}';
  const line = items.join(', ');
  const areNumbers = isList && value.every((item) => typeof item === 'number');
  if (areNumbers || (indent.length + line.length <= WIDTH && !line.includes('\n')))
    return `${open}${line}${close}`;
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}
