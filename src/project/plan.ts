/** Where a migration starts and ends, for webpack and for each companion package. */
export interface Plan {
  /** webpack's major now. */
  from: number;
  /** webpack's major afterwards. A move to Rspack passes through 5. */
  to: number;
  rspack: boolean;
  native: boolean;
  /** The version in use now, as `x.y.z`. Undefined when the project does not have the package. */
  before(name: string): string | undefined;
  /** The version that the project will have, or would get if a transform added the package. */
  after(name: string): string | undefined;
  /** Whether the package is at `version` or later afterwards. Takes `7` as well as `5.108.0`. */
  reaches(name: string, version: string | number): boolean;
  /** Whether it reaches `version` and was not there before. A version that is not known counts as old. */
  crosses(name: string, version: string | number): boolean;
}
