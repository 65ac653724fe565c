/** For everything that can be reached from `start`, the set of those that it reaches and is reached from (Tarjan). */
export function findCircles<Vertex>(
  start: Vertex,
  next: (vertex: Vertex) => Iterable<Vertex>,
): Map<Vertex, ReadonlySet<Vertex>> {
  const circles = new Map<Vertex, ReadonlySet<Vertex>>();
  const depths = new Map<Vertex, number>();
  const open: Vertex[] = [];

  const visit = (vertex: Vertex): number => {
    const depth = open.push(vertex) - 1;
    depths.set(vertex, depth);
    let lowest = depth;
    for (const other of next(vertex)) {
      if (!circles.has(other)) lowest = Math.min(lowest, depths.get(other) ?? visit(other));
    }
    if (lowest === depth) {
      const circle = new Set(open.splice(depth));
      for (const member of circle) circles.set(member, circle);
    }
    return lowest;
  };

  visit(start);
  return circles;
}
