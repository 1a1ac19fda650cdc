// What the page's scripts are checked against. Nothing here goes into the page.

/** Some columns of a CSV file, with each cell as it was written. */
type Table = { columns: string[]; rows: string[][] } | null;
type Row = Record<string, string>;

/** summary.json. */
interface Summary {
  lower_bound: number;
  currency?: string;
  lower_bound_certified: boolean;
  iterations: number;
  stop_reason: string;
  cyclic: boolean;
  measure: string;
  radius: number;
  weight?: number;
  tail?: number;
  gap_estimate?: number;
  gap_margin_95?: number;
  upper_bound?: number;
  certified_gap?: number;
  water_value_shift?: number;
  notes?: string[];
}

interface Training { summary: Summary; log: Table; settings: string; inflowFit: Table }
interface Simulation {
  about: Table;
  settings: string;
  costs: Table;
  summary: Table;
  cycles: Table;
  audit: Table;
  weekly: Table;
  extremes: Table;
  stations: Table;
  reservoirs: Table;
  missedLimits: Table;
  charts: Table;
  headFit: Table;
  shortage: Table;
  revenues: Table;
  owners: Table;
  prices: Table;
  capacityValues: Table;
  hours: Table;
  congestion: Table;
  hourlyCosts: Table;
  hourlyAudit: Table;
}
interface Outlook { about: Table; summary: Table; waterValues: Table; dispatch: Table; prices: Table }
interface RiskCurves { about: Table; curves: Table }
interface WaterValues { about: Table; national: Table; reservoirs: Table; weights: Table }

/** The command, if it is not empty, carries out the remedy with which the text ends. */
interface Warning { text: string; command: string }

interface Run {
  training: Training | null;
  simulation: Simulation | null;
  water: WaterValues | null;
  outlook: Outlook | null;
  curves: RiskCurves | null;
  warnings: Warning[];
  /** Each with this folder's config. */
  commands: Record<"simulate" | "water-values", string>;
}

interface PageData {
  title: string;
  /** The policy in the folder itself. */
  own: Run | null;
  sweep: Table;
  /** One for each row of the sweep. */
  runs: (Run | null)[];
  cases: Table;
  caseRuns: (Run | null)[];
}

type Point = { x: number; y: number };

/** A Chart.js dataset. One that is `unlisted` stays out of the legend. */
interface Dataset {
  label: string;
  data: (number | number[] | Point)[];
  unlisted?: boolean;
  [option: string]: unknown;
}

/** An axis title, and the unit that follows a value on hover. */
interface Axis { title: string; unit?: string; options?: object }

interface Plot {
  type: "line" | "bar" | "scatter";
  x: Axis;
  y: Axis;
  labels?: string[];
  datasets: Dataset[];
}

interface TooltipItem { dataset: Dataset; dataIndex: number; label: string }

/** The part of Chart.js that the page uses. */
declare class Chart {
  constructor(canvas: HTMLCanvasElement, config: object);
  static instances: Record<string, Chart>;
  static defaults: { color: string; font: { family: string } };
  canvas: HTMLCanvasElement;
  destroy(): void;
  isDatasetVisible(index: number): boolean;
  resize(): void;
}
