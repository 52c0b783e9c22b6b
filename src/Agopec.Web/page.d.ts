// The types of what the HTTP API sends to the page, and of what the page's modules pass each other.
// Only the type check reads this file.

/** The figure that a study makes best. */
type Figure = 'radius' | 'count' | 'size' | 'scale' | 'reached';

/** What the verifier measured. At most one of them is there. */
interface Measured {
  radius: number | null;
  size?: number;
  scale?: number;
  reached?: number;
}

interface StudyStatus extends Measured {
  name: string;
  state: string;
  note: string | null;
  figure: Figure;
  /** Whether a smaller figure is better. */
  seeksLeast: boolean;
  /** What is asked, in a few words. */
  asks: string;
  width: number | null;
  n: number;
  created: string;
  method: 'refined' | 'paper';
  independent: boolean;
  seed: number;
  target: number | null;
  silos: { name: string; runs: number; seconds: number }[];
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
  standing: 'first' | 'improving' | 'settled' | 'proved' | null;
}

interface Statistics {
  history: { seconds: number; best: number }[];
  runs: (Measured & { index: number; n: number; seconds: number; error: string | null })[];
  recent: number[];
}

interface StudyAnswer {
  answer: { headline: string; quality: string | null; yield: string | null; fits: boolean } | null;
  coordinates: string | null;
  formats: string[];
  question: string;
  use: 'sheet' | 'map' | 'research';
  /** How far the search has gone with the answer, in words. */
  standing: string | null;
  warnings: string[];
}

interface SweepView {
  name: string;
  state: string;
  note: string | null;
  running: boolean;
  counts: number[];
  rowsFinished: number;
  /** The counts that have ended their own runs. */
  rowsSearched: number;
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
  labels: { text: string; x: number; y: number; height: number; colour: string }[];
  /** Each centre's place in the picture, and then its coordinates. */
  centres: number[][];
  names: string[];
  /** Other places that can be pointed at, each like a centre. */
  marks: { meaning: string; place: number[] }[];
  legendTitle: string;
  legend: { from: number; to: number | null; colour: string }[];
  key: { fill: string; stroke: string; meaning: string }[];
}

interface Preview {
  /** How each table was read. */
  tables: string[];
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
  area: number;
  lacksPrj: boolean;
  columns: string[];
}

/** The headings that are chosen for a table's columns, by their roles. */
type Columns = Record<string, string> | null;

/** The form as the browser keeps it. */
interface SavedForm {
  /** When it was saved, in milliseconds. */
  saved: number;
  values: Record<string, string>;
  files: Record<string, File | undefined>;
  mapFiles: File[];
  layers: { file: string; role: string; setback: string | null; columns?: Columns }[];
  /** What the form showed when it started a study. */
  study: { created: string; command: string; warnings: string[] } | null;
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
