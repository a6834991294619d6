// Finds a place for each box of a graph, from left to right, and a way for each edge.

import { Graph, layout } from "@dagrejs/dagre";

import { textWidth } from "#replay/dom.js";

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point & {width: number, height: number}} Room Its point is its middle.
 * @typedef {{from: number, to: number, label: string}} Edge
 * @typedef {Edge & Point & {path: string}} Route Its point is that of its label.
 */

const LOOP_HEIGHT = 22;

/**
 * @param {Map<number, {width: number, height: number}>} sizes the first box is the start
 * @param {Edge[]} edges
 */
export function arrange(sizes, edges) {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: "LR", nodesep: 18, edgesep: 6, ranksep: 80, marginx: 14, marginy: 14 });
  const headroom = (/** @type {number} */ box) =>
    edges.some((it) => it.from === box && it.to === box) ? LOOP_HEIGHT : 0;
  for (const [box, { width, height }] of sizes) graph.setNode(String(box), { width, height: height + headroom(box) });

  // Textbooks put a box as far to the right as it is from the start. So the edges that lead back are laid out in
  // reverse, or they would push their boxes further on.
  const distances = distancesFrom([...sizes.keys()][0], edges);
  const leadsBack = (/** @type {Edge} */ { from, to }) => Number(distances.get(from)) > Number(distances.get(to));
  const key = (/** @type {Edge} */ edge) => {
    const [left, right] = leadsBack(edge) ? [edge.to, edge.from] : [edge.from, edge.to];
    return { v: String(left), w: String(right), name: `${edge.from} ${edge.to}` };
  };
  const links = edges.filter(({ from, to }) => from !== to);
  for (const edge of links) graph.setEdge(key(edge), { width: textWidth(edge.label), height: 12, labelpos: "c" });
  layout(graph);

  /** @type {(box: number) => Room} */
  const roomOf = (box) => {
    const { x, y, width, height } = graph.node(String(box));
    return { x, y: y + headroom(box) / 2, width, height: height - headroom(box) };
  };
  const ways = links.map((edge) => {
    /** @type {Point & {points: Point[]}} */
    const { points, x, y } = graph.edge(key(edge));
    return { ...edge, x, y, points: leadsBack(edge) ? points.reverse() : points };
  });
  const rooms = new Map([...sizes.keys()].map((box) => [box, roomOf(box)]));
  for (const [box, room] of rooms) attach(ways, box, room);
  const loops = edges.filter(({ from, to }) => from === to).map((edge) => loop(edge, roomOf(edge.from)));
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    rooms,
    routes: [...ways.map((way) => ({ ...way, path: curveThrough(way.points) })), ...loops],
  };
}

/**
 * @param {number} start
 * @param {Edge[]} edges
 */
function distancesFrom(start, edges) {
  const distances = new Map([[start, 0]]);
  for (const [reached, distance] of distances) {
    for (const { from, to } of edges) {
      if (from === reached && !distances.has(to)) distances.set(to, distance + 1);
    }
  }
  return distances;
}

/**
 * Spreads the ends of a box's edges evenly down its left and right sides. Above and below it are other boxes.
 * @param {(Edge & {points: Point[]})[]} ways
 * @param {number} box
 * @param {Room} room
 */
function attach(ways, box, { x, y, width, height }) {
  const ends = ways
    .filter(({ from, to }) => from === box || to === box)
    .map(({ from, points }) => (from === box ? points.slice(0, 2) : points.slice(-2).reverse()))
    .sort(([, a], [, b]) => a.y - b.y);
  for (const side of [-1, 1]) {
    const onSide = ends.filter(([, next]) => Math.sign(next.x - x) === side);
    onSide.forEach(([end], index) => {
      end.x = x + (side * width) / 2;
      end.y = y - height / 2 + (height * (index + 1)) / (onSide.length + 1);
    });
  }
}

/**
 * The curve is level at each point.
 * @param {Point[]} points
 */
function curveThrough(points) {
  const stretches = points.slice(1).map((to, index) => {
    const middle = (points[index].x + to.x) / 2;
    return `C${middle} ${points[index].y} ${middle} ${to.y} ${to.x} ${to.y}`;
  });
  return `M${points[0].x} ${points[0].y} ${stretches.join(" ")}`;
}

/**
 * @param {Edge} edge
 * @param {Room} room
 * @returns {Route}
 */
function loop(edge, { x, y, height }) {
  const top = y - height / 2;
  const path = `M${x - 14} ${top} c-8 -${LOOP_HEIGHT + 4} 36 -${LOOP_HEIGHT + 4} 28 0`;
  return { ...edge, path, x, y: top - LOOP_HEIGHT + 3 };
}
