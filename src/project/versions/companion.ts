/** Package names, each with a range. */
export type Ranges = Record<string, string>;

export interface Peers {
  /** Packages that are never moved for this one's sake: the release is passed over if the project's is out of range. */
  fits?: Ranges;
  /** Packages that are added, or moved into range, along with it. */
  needs?: Ranges;
  /** Like `needs`, but only moved, never added. */
  lifts?: Ranges;
  /** The oldest Node that its own dependencies accept, which matters where the installer insists on that. */
  strictNode?: string;
}

/** A version, the webpack versions to choose it for, and the oldest Node that it runs on. */
export type Release = [version: string, webpack: string, node?: string, peers?: Peers];

export interface Companion {
  /** Newest first. */
  releases: Release[];
  /**
   * The versions that can stay, by webpack's major afterwards. With no range for 5, those of the
   * chosen release's major can; with none for an earlier major, all can.
   */
  keep?: Partial<Record<number, string>>;
}

export type Companions = Record<string, Companion>;

/** For a package that does not care which webpack runs, and is chosen only when something adds it. */
export const independent = (version: string, node?: string, peers?: Peers): Companion => ({
  keep: { 5: '*' },
  releases: [[version, '*', node, peers]],
});

/** For a package with one release to move to. */
export const since = (keep: string, ...release: Release): Companion => ({ keep: { 5: keep }, releases: [release] });
