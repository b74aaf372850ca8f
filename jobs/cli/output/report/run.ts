/** What the report says about the run that made it. Paths are given as they are, and the page shortens them. */
export interface Run {
  job: string;
  summary?: string;
  /** The SQL that the user gave. */
  query?: string;
  inputs: string[];
  /** The options that shape the result, as they would be typed: `--top 10`, `--ascending`. */
  options: string[];
  /** Missing where lines are not checked. */
  skipped?: { count: number; first: { file: string; line: number; reason: string }[] };
  /** What else a reader should know about how the input was read, a sentence each. */
  notes?: string[];
  madeAt: Date;
}
