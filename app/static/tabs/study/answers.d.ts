// What the studies' routes answer. /docs describes each field.

export interface Run {
  seed: number;
  distortion: number | null;
  objective: number | null;
  iterations: number;
  status: "converged" | "limit" | "failed";
  minimum: number | null;
  curve: XY[];
}

export interface Minimum {
  distortion: number;
  objective: number;
  count: number;
  seed: number;
  centroids: (Place | null)[] | null;
  labels: number[] | null;
}

export interface Restarts {
  init: string;
  algorithm: string;
  runs: Run[];
  best: number | null;
  minima: Minimum[];
  rows: number[];
}

export interface StartRecord {
  init: string;
  objectives: number[];
  failed: number;
  mean_iterations: number | null;
  share_best: number;
  seed: number | null;
}

export interface ComparedStarts {
  algorithm: string;
  restarts: number;
  starts: StartRecord[];
}

export interface Measurement {
  columns: number;
  share_best: number;
  minima: number;
}

export interface Experiment {
  init: string;
  restarts: number;
  points: number;
  blobs: number;
  noise: Measurement[];
  separating: Measurement[];
}

export type Criterion = "elbow" | "silhouette" | "calinski_harabasz" | "davies_bouldin" | "gap";

export interface Score {
  k: number;
  distortion: number;
  silhouette: number | null;
  calinski_harabasz: number | null;
  davies_bouldin: number | null;
  gap: number | null;
  gap_error: number | null;
  centroids: Place[];
  labels: number[];
  silhouettes: number[] | null;
}

export interface Survey {
  scores: Score[];
  suggestions: Record<Criterion, number | null>;
  rows: number[];
  sampled: boolean;
}

/** What an algorithm's runs are ranked by. */
export type Cost = Pick<Method, "objective_name" | "objective_symbol" | "logarithmic">;
