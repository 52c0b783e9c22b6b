// The types of what the HTTP API sends to the page, and of what the page's modules pass each other.
// Only the type check reads this file.

/** The figure that a study makes best. It is also a key of each step of its history. */
type Figure = 'radius' | 'count';

interface StudyStatus {
  name: string;
  state: string;
  note: string | null;
  figure: Figure;
  /** Whether a smaller figure is better. */
  seeksLeast: boolean;
  cover: boolean;
  n: number;
  radius: number | null;
  seconds: number;
  timeLimit: number | null;
  runLimit: number | null;
  runsFinished: number;
  runsActive: number;
  runsFailed: number;
  bestHits: number;
  improvedAt: number | null;
  improvedBy: number | null;
  improvedByRun: number | null;
}

interface Statistics {
  history: ({ seconds: number } & Record<Figure, number>)[];
  recent: number[];
}

interface StudyAnswer {
  answer: { headline: string; quality: string | null; yield: string | null; fits: boolean } | null;
  coordinates: string | null;
  formats: string[];
}

interface SweepView {
  name: string;
  state: string;
  note: string | null;
  running: boolean;
  counts: number[];
  rowsFinished: number;
  rows: { study: StudyStatus; density: number | null }[];
}

interface SiloLoad {
  name: string;
  busy: number;
  workers: number;
}

interface Layer<Path> {
  paths: Path[];
  circles: [x: number, y: number, radius: number][];
  clipped: boolean;
  fill: string | null;
  fillOpacity: number;
  stroke: string | null;
  strokeWidth: number;
}

/** A picture. Its paths come as SVG path data, and are painted as Path2D. */
interface Drawing<Path = string> {
  width: number;
  height: number;
  caption: string | null;
  unit: string | null;
  unitLength: number;
  clip: Path;
  layers: Layer<Path>[];
  legend: { from: number; to: number; colour: string }[];
  key: { fill: string; stroke: string; meaning: string }[];
}

interface Preview {
  problem: object;
  warnings: string[];
  coordinates: string | null;
  drawing: Drawing;
}

/** What the server makes of one uploaded file. */
interface FileSummary {
  name: string;
  kind: 'areas' | 'lines' | 'points' | 'table' | 'raster' | 'problem' | 'unreadable';
  error: string | null;
}

/** What the form for a new study asks for. */
interface StudyDraft {
  /** The problem, or the name of the file that holds it. */
  problem: object | string;
  /** The files that the problem names. */
  files?: File[];
  /** What is sent beside the problem when the study starts. */
  request?: Record<string, string | boolean | null>;
  /** The same request in a terminal: its command, its arguments and its output file. */
  command: 'solve' | 'sweep';
  arguments: string[];
  output: string;
  /** For each key of the problem, the field or its name beside which a refusal is shown. */
  fields: Record<string, string | HTMLElement | undefined>;
}

interface Point {
  x: number;
  y: number;
}
