/**
 * The value with copies of its typed arrays, and their buffers to transfer. The engine may keep the originals, and one that
 * is a view of a larger buffer would take all of that along. Whatever holds no typed array is shared.
 */
export function packed<T>(value: T): { copy: T; buffers: ArrayBuffer[] } {
  const buffers: ArrayBuffer[] = [];
  const copies = new Map<unknown, unknown>();

  function copyOf(node: object): unknown {
    if (ArrayBuffer.isView(node)) {
      const copy = (node as Uint8Array).slice();
      buffers.push(copy.buffer);
      return copy;
    }
    if (Array.isArray(node)) {
      if (typeof node[0] === 'number') return node;
      const items = node.map(visit);
      return items.some((item, i) => item !== node[i]) ? items : node;
    }
    let copy: Record<string, unknown> | undefined;
    for (const [key, child] of Object.entries(node)) {
      const visited = visit(child);
      if (!Object.is(visited, child)) (copy ??= { ...node })[key] = visited;
    }
    return copy ?? node;
  }

  function visit(node: unknown): unknown {
    if (typeof node !== 'object' || node === null) return node;
    if (!copies.has(node)) copies.set(node, copyOf(node));
    return copies.get(node);
  }

  return { copy: visit(value) as T, buffers };
}
