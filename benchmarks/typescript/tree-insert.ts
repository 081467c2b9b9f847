type Tree = { left: Tree; key: number; right: Tree } | null;

export function insert(tree: Tree, key: number): Tree {
  if (tree === null) return { left: null, key, right: null };
  if (key < tree.key) return { ...tree, left: insert(tree.left, key) };
  if (key > tree.key) return { ...tree, right: insert(tree.right, key) };
  return tree;
}
