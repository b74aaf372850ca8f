/**
 * Dagre lays out each stage's steps from top to bottom, and then the stages from left to right. Lengths are in
 * sixteenths of the page's font size.
 */

import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from '@dagrejs/dagre';
import type { JobPlan, PlanStage, PlanStep } from '../../../job-plan.js';

export interface Box extends Point {
  width: number;
  height: number;
}

export interface Drawing {
  width: number;
  height: number;
  stages: (Box & { stage: PlanStage })[];
  steps: (Box & { step: PlanStep; stage: PlanStage })[];
  edges: { path: string; from: PlanStep; to: PlanStep }[];
}

const STEP = { width: 184, height: 44 };
const PADDING = 12;
const HEADING = 44;
const GAP = 56;

type Dagre = Graph<GraphLabel, NodeLabel, EdgeLabel>;

export function layOut({ stages }: JobPlan): Drawing {
  const insides = stages.map(({ steps }) =>
    arranged(
      { rankdir: 'TB', ranksep: 16, nodesep: 12, edgesep: 12 },
      steps.map(({ id, inputs }) => ({ id, inputs, ...STEP })),
    ),
  );
  const whole = arranged(
    { rankdir: 'LR', ranksep: GAP, nodesep: 16, edgesep: 16 },
    stages.map(({ id, parents }, place) => {
      const { width = 0, height = 0 } = insides[place].graph();
      return { id, inputs: parents, width: width + 2 * PADDING, height: height + HEADING + PADDING };
    }),
  );
  const { width = 0, height = 0 } = whole.graph();
  // Dagre puts a join's first input lowest. Upside down, it is on top, and the two shuffles do not cross.
  for (const node of whole.nodes().map((name) => whole.node(name))) node.y = height - (node.y ?? 0);
  for (const point of whole.edges().flatMap((edge) => whole.edge(edge).points ?? [])) point.y = height - point.y;
  const drawing: Drawing = { width, height, stages: [], steps: [], edges: [] };
  const placed = new Map<number, Drawing['steps'][number]>();
  const frames = new Map(stages.map(({ id }) => [id, boxOf(whole, id)]));
  stages.forEach((stage, place) => {
    const frame = frames.get(stage.id) as Box;
    const shift = <P extends Point>(at: P): P => ({ ...at, x: at.x + frame.x + PADDING, y: at.y + frame.y + HEADING });
    drawing.stages.push({ ...frame, stage });
    for (const step of stage.steps) {
      const to = { ...shift(boxOf(insides[place], step.id)), step, stage };
      placed.set(step.id, to);
      drawing.steps.push(to);
      for (const from of [...new Set(step.inputs)].flatMap((input) => placed.get(input) ?? [])) {
        const path =
          from.stage === stage
            ? downwards(from, bends(insides[place], from.step.id, step.id).map(shift), to)
            : across(from, frames.get(from.stage.id) as Box, bends(whole, from.stage.id, stage.id), frame, to);
        drawing.edges.push({ path, from: from.step, to: step });
      }
    }
  });
  return drawing;
}

function arranged(
  options: GraphLabel,
  nodes: { id: number; inputs: number[]; width: number; height: number }[],
): Dagre {
  const graph: Dagre = new Graph();
  graph.setGraph(options);
  for (const { id, width, height } of nodes) graph.setNode(`n${id}`, { width, height });
  for (const { id, inputs } of nodes) {
    for (const input of inputs) if (graph.hasNode(`n${input}`)) graph.setEdge(`n${input}`, `n${id}`, {});
  }
  layout(graph);
  return graph;
}

function boxOf(graph: Dagre, id: number): Box {
  const { x = 0, y = 0, width, height } = graph.node(`n${id}`);
  return { x: x - width / 2, y: y - height / 2, width, height };
}

/** The points by which a long edge goes round other nodes. One between neighbours has none. */
function bends(graph: Dagre, from: number, to: number): Point[] {
  const points = graph.edge(`n${from}`, `n${to}`)?.points ?? [];
  return points.length > 3 ? points.slice(1, -1) : [];
}

function downwards(from: Box, via: Point[], to: Box): string {
  const start = { x: from.x + from.width / 2, y: from.y + from.height };
  return curve([start, ...via, { x: to.x + to.width / 2, y: to.y }], 'y');
}

/** A shuffle leaves a step by its right side. It enters by the left, or from above if another step is in the way. */
function across(from: Box, fromFrame: Box, via: Point[], toFrame: Box, to: Box): string {
  const y = from.y + from.height / 2;
  const leaving = [from.x + from.width, fromFrame.x + fromFrame.width].map((x) => ({ x, y }));
  if (to.x - toFrame.x < STEP.width) {
    const entering = [toFrame.x, to.x].map((x) => ({ x, y: to.y + to.height / 2 }));
    return curve([...leaving, ...via, ...entering], 'x');
  }
  const over = to.y - 7;
  const middle = to.x + to.width / 2;
  return `${curve([...leaving, ...via, { x: toFrame.x, y: over }], 'x')}H${middle - 7}q7 0 7 7`;
}

function curve(points: Point[], along: 'x' | 'y'): string {
  const parts = points.map(({ x, y }, place) => {
    if (place === 0) return `M${x} ${y}`;
    const last = points[place - 1];
    const half = (last[along] + points[place][along]) / 2;
    return along === 'x' ? `C${half} ${last.y} ${half} ${y} ${x} ${y}` : `C${last.x} ${half} ${x} ${half} ${x} ${y}`;
  });
  return parts.join('');
}
