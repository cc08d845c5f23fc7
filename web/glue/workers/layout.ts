// Graph layout, for web/draw.

import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";

/**
 * `gaps` are those between boxes, links and ranks. Each box is a width and a height; each link is
 * two boxes' indexes, and its label's width and height.
 *
 * The answer has a list of points for each box and then each link: a length, then x and y in turn.
 * The first point is the centre of the box or label, and the others are a link's route.
 */
export function layOut(across: boolean, gaps: Int32Array, boxes: Int32Array, links: Int32Array): Int32Array {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  const [nodesep = 0, edgesep = 0, ranksep = 0] = gaps;
  graph.setGraph({ rankdir: across ? "LR" : "TB", nodesep, edgesep, ranksep });

  // dagre writes its results into these.
  const labels: (NodeLabel | EdgeLabel)[] = [];
  for (let i = 0; i < boxes.length; i += 2) {
    const [width = 0, height = 0] = boxes.subarray(i);
    const label: NodeLabel = { width, height };
    graph.setNode(`n${String(i / 2)}`, label);
    labels.push(label);
  }
  for (let i = 0; i < links.length; i += 4) {
    const [from = 0, to = 0, width = 0, height = 0] = links.subarray(i);
    const label: EdgeLabel = { width, height, labelpos: "c" };
    graph.setEdge(`n${String(from)}`, `n${String(to)}`, label);
    labels.push(label);
  }
  layout(graph);

  return Int32Array.from(
    labels.flatMap((label) => {
      const points = [label, ...((label as EdgeLabel).points ?? [])];
      return [points.length, ...points.flatMap(({ x = 0, y = 0 }) => [x, y])];
    }),
  );
}
